package io.github.emberway.internal.inspect;

import static io.github.emberway.internal.report.Html.each;
import static io.github.emberway.internal.report.Html.tag;
import static io.github.emberway.internal.report.Html.text;

import io.github.emberway.InspectResult;
import io.github.emberway.internal.report.Html;
import io.github.emberway.internal.report.Json;
import io.github.emberway.internal.report.MigrationListText;
import io.github.emberway.internal.report.Table;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The collections and the indexes of a database. */
public record DatabaseReport(
    Target target, Map<String, OptionalLong> collections, List<Row> rows, List<String> warnings)
    implements InspectResult, InspectPage {
  /** {@code pending} is whether the migration that declares it has yet to be applied. */
  public record Row(
      String collectionGroup,
      String description,
      InspectResult.IndexStatus state,
      Optional<String> declaredBy,
      boolean pending)
      implements InspectResult.IndexInfo {}

  private record Counted(String path, @Nullable Long documents) {}

  @Override
  public List<InspectResult.IndexInfo> indexes() {
    return List.copyOf(rows);
  }

  @Override
  public String toText() {
    Table counts = new Table("Collection", ">Documents");
    collections.forEach((id, count) -> counts.add(id, describe(count)));
    List<String> lines =
        new ArrayList<>(
            collections.isEmpty() ? List.of("The database has no collections.") : counts.lines());
    Table indexes = new Table("State", "Declared by", "What");
    rows.forEach(row -> indexes.add(state(row), declaredBy(row), row.description()));
    lines.add("");
    lines.addAll(
        rows.isEmpty()
            ? List.of("No index, exemption or TTL policy is declared or was found.")
            : indexes.lines());
    collections.keySet().stream()
        .filter(id -> id.matches("[A-Za-z][\\w-]*"))
        .findFirst()
        .ifPresent(
            id ->
                lines.add("For the fields of a collection, inspect its path, such as " + id + "."));
    return MigrationListText.withWarnings(lines, warnings);
  }

  @Override
  public String toHtml() {
    long most = collections.values().stream().mapToLong(count -> count.orElse(0)).max().orElse(0);
    return Html.page(
        "Emberway inspect",
        tag(
                "header",
                text("p class=eyebrow", "Emberway inspect")
                    + text("h1", Text.count(collections.size(), "collection"))
                    + text("p class=quiet", "In " + target + "."))
            + Html.notices("warning", "Warnings", warnings)
            + tag(
                "div class=card",
                text("h3", "Documents")
                    + tag(
                        "div class=fields",
                        each(
                            collections.entrySet(),
                            one ->
                                text("code", one.getKey())
                                    + Html.bar(Map.of("usual", one.getValue().orElse(0)), most)
                                    + text("span class=quiet", describe(one.getValue())))))
            + (rows.isEmpty()
                ? ""
                : tag(
                    "div class=card",
                    text("h3", "Indexes")
                        + tag(
                            "ul",
                            each(
                                rows,
                                row ->
                                    text(
                                        "li",
                                        row.description()
                                            + ": "
                                            + state(row)
                                            + " "
                                            + declaredBy(row)))))));
  }

  private static String describe(OptionalLong count) {
    return count.isPresent() ? Text.number(count.getAsLong()) : "not counted";
  }

  private static String state(Row row) {
    return row.state().name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  private static String declaredBy(Row row) {
    return row.declaredBy().orElse("") + (row.pending() ? " (pending)" : "");
  }

  @Override
  public String toJson() {
    Map<String, @Nullable Object> json = Json.success("inspect", target, warnings);
    json.put(
        "collections",
        collections.entrySet().stream()
            .map(
                one ->
                    new Counted(
                        one.getKey(),
                        one.getValue().isPresent()
                            ? Long.valueOf(one.getValue().getAsLong())
                            : null))
            .toList());
    json.put("indexes", rows.stream().map(DatabaseReport::json).toList());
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
