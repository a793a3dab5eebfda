package io.github.emberway.internal.report;

import io.github.emberway.InfoResult;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationState;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The result of {@code info}. */
public record InfoReport(
    Target target,
    List<MigrationInfo> migrations,
    List<MigrationInfo> pending,
    Optional<String> version,
    RunReport run,
    List<String> warnings)
    implements InfoResult {
  @Override
  public String toText() {
    List<String> lines =
        new ArrayList<>(
            migrations.isEmpty()
                ? List.of("There are no migrations yet.")
                : MigrationListText.lines(migrations));
    lines.add("");
    lines.addAll(run.lines());
    long unready =
        migrations.stream()
            .map(MigrationInfo::state)
            .filter(Set.of(MigrationState.UNFINISHED, MigrationState.BROKEN)::contains)
            .count();
    if (unready > 0) {
      lines.add(
          "migrate refuses until "
              + (unready == 1 ? "1 file is" : Text.count(unready, "file") + " are")
              + " mended.");
    }
    lines.add(
        MigrationListText.version(version)
            + (pending.isEmpty()
                ? " Nothing is pending."
                : " " + Text.count(pending.size(), "migration") + " to run."));
    return MigrationListText.withWarnings(lines, warnings);
  }

  @Override
  public String toJson() {
    Map<String, @Nullable Object> json = Json.success("info", target, warnings);
    json.put("version", version.orElse(null));
    json.put("pending", pending.size());
    json.put("migrations", Json.migrations(migrations));
    json.put("run", run.json());
    return Json.write(json);
  }
}
