package io.github.emberway.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.html.HtmlEscapers;
import io.github.emberway.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan as one page, with no script and no other file. All text goes through {@link #escape}. */
final class PlanHtml {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      """;

  private final PlanReport report;
  private final PlanFindings plan;

  PlanHtml(PlanReport report) {
    this.report = report;
    this.plan = report.plan();
  }

  static String escape(String text) {
    return HtmlEscapers.htmlEscaper().escape(Text.safe(text));
  }

  String render() {
    String header =
        text("p class=eyebrow", "Emberway dry run")
            + text("h1 class=" + (report.isSuccess() ? "good" : "bad"), report.headline())
            + text(
                "p class=quiet",
                "For "
                    + report.target()
                    + ". Nothing was written. This plan cost: "
                    + report.ownCost()
                    + ". "
                    + String.join(" ", report.notes()));
    String summary =
        plan.migrations().isEmpty()
            ? ""
            : tiles()
                + notices("error", "Errors", plan.errors())
                + notices("warning", "Warnings", report.warnings())
                + overview();
    return HEAD
        + text("title", "Emberway plan: " + report.headline())
        + tag("style", style())
        + tag(
            "main",
            tag("header", header)
                + summary
                + IntStream.range(0, plan.migrations().size())
                    .mapToObj(this::migration)
                    .collect(joining()))
        + "</html>";
  }

  private String tiles() {
    StepEffect.Documents all = plan.documents();
    Map<String, String> tiles =
        ImmutableMap.of(
            "changed",
            plan.show(all.changed()),
            "created",
            plan.show(all.created()),
            "deleted",
            plan.show(all.deleted()),
            "cannot be migrated",
            plan.show(all.failed()),
            plan.billed().operations(),
            plan.billed().dollars(),
            "at the least, by the ramp",
            PlanReport.time(plan.rampSeconds()));
    return tag(
        "div class=tiles",
        each(
            tiles.entrySet(),
            tile -> tag("div", text("b", tile.getValue()) + text("span", tile.getKey()))));
  }

  private static String notices(String kind, String title, List<String> items) {
    return items.isEmpty()
        ? ""
        : tag(
            "div class='notice " + kind + "'",
            text("b", title) + tag("ul", each(items, item -> text("li", item))));
  }

  private String overview() {
    String rows =
        IntStream.range(0, plan.migrations().size())
            .mapToObj(
                index ->
                    each(
                        plan.migrations().get(index).steps(),
                        step -> {
                          StepEffect.Documents counts = step.documents();
                          return tag(
                              "tr",
                              tag(
                                      "td",
                                      text(
                                              "a href=#m" + index,
                                              plan.migrations().get(index).script())
                                          + text(
                                              "small", step.operation() + " on " + step.source()))
                                  + each(
                                      List.of(
                                          counts.read(),
                                          counts.changed(),
                                          counts.created(),
                                          counts.deleted(),
                                          counts.failed()),
                                      count ->
                                          text(
                                              count == 0 ? "td class=zero" : "td",
                                              plan.show(count))));
                        }))
            .collect(joining());
    return tag(
        "div class='card scroll'",
        tag(
            "table class=overview",
            tag(
                    "tr",
                    each(
                        List.of("Step", "Read", "Changed", "Created", "Deleted", "Failed"),
                        heading -> text("th", heading)))
                + rows));
  }

  private String migration(int index) {
    MigrationEffect migration = plan.migrations().get(index);
    String heading =
        tag(
                "h2",
                escape(migration.description())
                    + (migration.reversible() ? text("span class=badge", "reversible") : ""))
            + text("p class='quiet file'", migration.script());
    return tag(
        "section id=m" + index,
        heading
            + notices("error", "It would stop", Stream.ofNullable(migration.error()).toList())
            + each(migration.steps(), this::step));
  }

  private String step(StepEffect step) {
    long most =
        Math.max(
            step.documents().read(),
            step.fields().stream().mapToLong(StepEffect.Field::total).max().orElse(1));
    String failures =
        each(
            step.failures(),
            failure ->
                tag(
                    "div class='notice " + (step.error() == null ? "warning" : "error") + "'",
                    text("b", plan.show(failure.documents()) + " left out")
                        + text("p", failure.cause())
                        + text("p class=file", String.join(", ", failure.examples()))));
    String shapes =
        IntStream.range(0, step.shapes().size())
            .mapToObj(index -> shape(step.shapes().get(index), index < 3))
            .collect(joining());
    return tag(
        "div class=card",
        text("h3", PlanReport.title(step))
            + text("p", report.summary(step))
            + (step.indexes() != null
                ? tag("ul", each(step.indexLines(), change -> text("li", change)))
                : text(
                    "p class=quiet", "Billed: " + report.cost(step.billed(), step.rampSeconds())))
            + notices("error", "It would stop", Stream.ofNullable(step.error()).toList())
            + notices(
                "warning",
                "Warnings",
                step.warnings().stream()
                    .filter(warning -> !warning.endsWith("would be skipped."))
                    .toList())
            + failures
            + (step.fields().isEmpty()
                ? ""
                : tag("div class=fields", each(step.fields(), field -> bar(field, most))))
            + shapes
            + (step.otherShapes() == 0
                ? ""
                : text(
                    "p class=quiet",
                    plan.show(step.otherShapes()) + " more change in other ways.")));
  }

  private String bar(StepEffect.Field field, long most) {
    Map<String, Long> parts =
        ImmutableMap.of(
            "added",
            field.added(),
            "changed",
            field.changed(),
            "retyped",
            field.changedType(),
            "removed",
            field.removed());
    String bar =
        each(
            Maps.filterValues(parts, count -> count > 0).entrySet(),
            part ->
                tag(
                    String.format(
                        Locale.ROOT,
                        "i class=%s style='width:%.2f%%'",
                        part.getKey(),
                        100.0 * part.getValue() / most),
                    ""));
    return text("code", field.field())
        + tag("span class=bar aria-hidden=true", bar)
        + text("span class=quiet", report.fates(field));
  }

  private String shape(StepEffect.Shape shape, boolean open) {
    String samples =
        each(
            shape.samples(),
            sample ->
                tag("tr", text("th colspan=3 class=path", sample.path()))
                    + each(
                        sample.inputs(),
                        line ->
                            tag(
                                "tr",
                                text("th class=same", line.field())
                                    + side("same", line.before())
                                    + side("same", line.after())))
                    + each(
                        sample.fields(),
                        line ->
                            tag(
                                "tr",
                                text("th", line.field())
                                    + side("before", line.before())
                                    + side("after", line.after()))));
    String columns =
        tag("tr class=sides", text("th", "") + text("th", "Before") + text("th", "After"));
    return tag(
        open ? "details open" : "details",
        tag(
                "summary",
                text("b", plan.show(shape.documents()) + " ×") + " " + escape(shape.description()))
            + tag("table class=diff", columns + samples));
  }

  private static String side(String side, StepEffect.@Nullable Shown value) {
    return value == null
        ? text("td class=absent", "absent")
        : text("td class=" + side, value.display(true));
  }

  private static <T> String each(Collection<T> items, Function<T, String> html) {
    return items.stream().map(html).collect(joining());
  }

  private static String text(String opening, String text) {
    return tag(opening, escape(text));
  }

  /** {@code opening} is a tag's name with its attributes, and never holds users' text. */
  private static String tag(String opening, String html) {
    return "<" + opening + ">" + html + "</" + opening.replaceFirst(" .*", "") + ">";
  }

  private static String style() {
    try (InputStream in = requireNonNull(PlanHtml.class.getResourceAsStream("plan.css"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
