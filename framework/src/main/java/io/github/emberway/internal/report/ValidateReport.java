package io.github.emberway.internal.report;

import io.github.emberway.MigrationInfo;
import io.github.emberway.ValidateResult;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.text.Text;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The result of {@code validate}. {@code target} is null if it ran offline. */
public record ValidateReport(
    @Nullable Target target, int files, List<MigrationInfo> pending, List<String> warnings)
    implements ValidateResult {
  @Override
  public String toText() {
    return MigrationListText.withWarnings(
        List.of(
            "Valid: "
                + Text.count(files, "migration")
                + (target == null
                    ? ", not compared with any database."
                    : ", " + Text.number(pending.size()) + " to run.")),
        warnings);
  }

  @Override
  public String toJson() {
    Map<String, @Nullable Object> json = Json.success("validate", target, warnings);
    json.put("migrations", files);
    json.put("pending", target == null ? null : pending.size());
    return Json.write(json);
  }
}
