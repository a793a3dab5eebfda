package io.github.emberway.internal.inspect;

import static io.github.emberway.internal.report.Html.each;
import static io.github.emberway.internal.report.Html.tag;
import static io.github.emberway.internal.report.Html.text;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.github.emberway.internal.report.Html;
import io.github.emberway.internal.report.Json;
import io.github.emberway.internal.report.MigrationListText;
import io.github.emberway.internal.report.Table;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a collection holds.
 *
 * @param sampling what qualifies it, if not every document was read
 * @param asked how many documents were asked for their subcollections
 */
record FieldsReport(
    Target target,
    String path,
    long documents,
    OptionalLong total,
    Optional<String> sampling,
    List<FieldLine> fields,
    List<FieldProfile.Lookalikes> lookalikes,
    List<SubcollectionFinder.Subcollection> subcollections,
    int asked,
    List<String> warnings)
    implements InspectPage {

  @Override
  public String toText() {
    List<String> lines = new ArrayList<>(List.of(Text.safe(headline())));
    sampling.ifPresent(lines::add);
    if (!fields.isEmpty()) {
      Table table = new Table("Field", "Types", ">Missing", ">Null");
      fields.forEach(
          line ->
              table.add(
                  line.field(),
                  line.describeTypes(),
                  line.percent(line.missing()),
                  line.percent(line.nulls())));
      lines.add("");
      lines.addAll(table.lines());
    }
    findings()
        .forEach(
            (title, items) -> {
              lines.addAll(List.of("", title));
              items.forEach(item -> lines.add("  " + Text.safe(item)));
            });
    return MigrationListText.withWarnings(lines, warnings);
  }

  @Override
  public String toJson() {
    Map<String, @Nullable Object> json = Json.success("inspect", target, warnings);
    json.putAll(
        ImmutableMap.of("path", path, "documentsRead", documents, "sampled", sampling.isPresent()));
    json.put(
        "documents",
        sampling.isEmpty()
            ? Long.valueOf(documents)
            : total.isPresent() ? Long.valueOf(total.getAsLong()) : null);
    json.put("sampling", sampling.orElse(null));
    json.putAll(
        ImmutableMap.of(
            "fields",
            fields,
            "lookalikes",
            lookalikes,
            "subcollections",
            subcollections,
            "askedForSubcollections",
            asked));
    return Json.write(json);
  }

  @Override
  public String toHtml() {
    String legend =
        tag(
            "div class='legend quiet'",
            each(
                ImmutableMap.of(
                        "usual",
                        "its usual type",
                        "second",
                        "a second type",
                        "others",
                        "further types",
                        "null",
                        "null",
                        "missing",
                        "missing")
                    .entrySet(),
                part -> tag("span", tag("i class=" + part.getKey(), "") + part.getValue())));
    return Html.page(
        "Emberway inspect: " + path,
        tag(
                "header",
                text("p class=eyebrow", "Emberway inspect")
                    + text("h1", headline())
                    + text(
                        "p class=quiet",
                        "In " + target + ". " + sampling.orElse("Every document was read.")))
            + Html.notices("warning", "Warnings", warnings)
            + (fields.isEmpty()
                ? ""
                : tag(
                    "div class=card",
                    legend + tag("div class=fields", each(fields, FieldsReport::row))))
            + each(
                findings().entrySet(),
                section ->
                    tag(
                        "div class=card",
                        text("h3", section.getKey())
                            + tag("ul", each(section.getValue(), item -> text("li", item))))));
  }

  private static String row(FieldLine line) {
    List<Long> counts = Lists.transform(line.types(), FieldLine.Type::count);
    Map<String, Long> parts =
        ImmutableMap.of(
            "usual",
            counts.isEmpty() ? 0L : counts.get(0),
            "second",
            counts.size() < 2 ? 0L : counts.get(1),
            "others",
            counts.stream().skip(2).mapToLong(Long::longValue).sum(),
            "null",
            line.nulls());
    String shares =
        Stream.of(
                line.describeTypes(),
                line.nulls() == 0 ? "" : "null " + line.percent(line.nulls()),
                line.missing() == 0 ? "" : "missing " + line.percent(line.missing()))
            .filter(part -> !part.isEmpty())
            .collect(joining(", "));
    return text("code", line.field())
        + Html.bar(parts, line.of())
        + text(line.mixed() ? "span class=bad" : "span class=quiet", shares);
  }

  private String headline() {
    return path
        + ": "
        + (sampling.isPresent() && total.isPresent()
            ? Text.number(documents) + " of " + Text.count(total.getAsLong(), "document")
            : Text.count(documents, "document"));
  }

  private Map<String, List<String>> findings() {
    return Maps.filterValues(
        ImmutableMap.of(
            "Mixed types",
            fields.stream()
                .flatMap(line -> line.rareTypes().stream().map(rare -> line.field() + ": " + rare))
                .toList(),
            "Names that look alike",
            lookalikes.stream()
                .map(
                    pair ->
                        pair.field()
                            + " (in "
                            + Text.number(pair.count())
                            + ") and "
                            + pair.other()
                            + " (in "
                            + Text.number(pair.otherCount())
                            + ")")
                .toList(),
            "Subcollections"
                + (asked < documents || sampling.isPresent()
                    ? " of the " + Text.count(asked, "document") + " that were asked"
                    : ""),
            subcollections.stream()
                .map(
                    one ->
                        one.id()
                            + ": under "
                            + Text.count(one.under(), "document")
                            + ", as in "
                            + one.example())
                .toList()),
        items -> !items.isEmpty());
  }
}
