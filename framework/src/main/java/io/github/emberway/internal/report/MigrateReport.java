package io.github.emberway.internal.report;

import io.github.emberway.MigrateResult;
import io.github.emberway.MigrationInfo;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The result of {@code migrate}. {@code drops} are sentences on what its steps have taken away. */
public record MigrateReport(
    Target target,
    List<MigrationInfo> applied,
    Optional<String> version,
    List<String> warnings,
    List<String> drops)
    implements MigrateResult {
  @Override
  public String toText() {
    List<String> lines = new ArrayList<>();
    for (MigrationInfo one : applied) {
      lines.add(
          Text.safe(one.script())
              + ": "
              + Text.number(one.documentsRead())
              + " read, "
              + Text.number(one.documentsWritten())
              + " written"
              + (one.documentsSkipped() == 0
                  ? ""
                  : ", " + Text.number(one.documentsSkipped()) + " skipped")
              + " in "
              + Text.duration(one.duration()));
      lines.addAll(MigrationListText.details(one));
    }
    lines.addAll(drops);
    lines.add(
        (applied.isEmpty()
                ? "Nothing to migrate. "
                : "Applied " + Text.count(applied.size(), "migration") + ". ")
            + MigrationListText.version(version));
    return MigrationListText.withWarnings(lines, warnings);
  }

  @Override
  public String toJson() {
    Map<String, @Nullable Object> json = Json.success("migrate", target, warnings);
    json.put("version", version.orElse(null));
    json.put("applied", Json.migrations(applied));
    json.put("drops", drops);
    return Json.write(json);
  }
}
