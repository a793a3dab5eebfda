package io.github.emberway.internal.report;

import io.github.emberway.InspectResult;
import io.github.emberway.internal.rpc.Target;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The result of {@code inspect}. */
public record InspectReport(Target target, List<Row> rows, List<String> warnings)
    implements InspectResult {
  /** {@code pending} is whether the migration that declares it has yet to be applied. */
  public record Row(
      String collectionGroup,
      String description,
      InspectResult.IndexStatus state,
      Optional<String> declaredBy,
      boolean pending)
      implements InspectResult.IndexInfo {}

  @Override
  public List<InspectResult.IndexInfo> indexes() {
    return List.copyOf(rows);
  }

  @Override
  public String toText() {
    Table table = new Table("State", "Declared by", "What");
    rows.forEach(
        row ->
            table.add(
                row.state().name().toLowerCase(Locale.ROOT).replace('_', ' '),
                row.declaredBy().orElse("") + (row.pending() ? " (pending)" : ""),
                row.description()));
    return MigrationListText.withWarnings(
        rows.isEmpty()
            ? List.of("No index, exemption or TTL policy is declared or was found.")
            : table.lines(),
        warnings);
  }

  @Override
  public String toJson() {
    Map<String, @Nullable Object> json = Json.success("inspect", target, warnings);
    json.put("indexes", rows.stream().map(InspectReport::json).toList());
    return Json.write(json);
  }

  private static Map<String, @Nullable Object> json(Row row) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("collectionGroup", row.collectionGroup());
    json.put("description", row.description());
    json.put("state", row.state());
    json.put("declaredBy", row.declaredBy().orElse(null));
    json.put("pending", row.pending());
    return json;
  }
}
