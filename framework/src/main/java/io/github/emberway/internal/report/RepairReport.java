package io.github.emberway.internal.report;

import io.github.emberway.RepairResult;
import io.github.emberway.internal.rpc.Target;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The result of {@code repair}. */
public record RepairReport(Target target, List<String> changes, List<String> warnings)
    implements RepairResult {
  @Override
  public String toText() {
    return MigrationListText.withWarnings(
        changes.isEmpty() ? List.of("Nothing to repair.") : changes, warnings);
  }

  @Override
  public String toJson() {
    Map<String, @Nullable Object> json = Json.success("repair", target, warnings);
    json.put("changes", changes);
    return Json.write(json);
  }
}
