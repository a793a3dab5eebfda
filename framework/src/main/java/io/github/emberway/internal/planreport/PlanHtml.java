package io.github.emberway.internal.planreport;

import static io.github.emberway.internal.report.Html.each;
import static io.github.emberway.internal.report.Html.escape;
import static io.github.emberway.internal.report.Html.notices;
import static io.github.emberway.internal.report.Html.tag;
import static io.github.emberway.internal.report.Html.text;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableMap;
import io.github.emberway.internal.report.Html;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan as one page, with no script and no other file. */
final class PlanHtml {
  private final PlanReport report;
  private final PlanFindings plan;

  PlanHtml(PlanReport report) {
    this.report = report;
    this.plan = report.plan();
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
                    + ".");
    String notes = notices("warning", "About this plan", report.notes());
    String body =
        plan.migrations().isEmpty()
            ? notes + notices("warning", "Warnings", report.warnings())
            : verdict()
                + notes
                + tiles()
                + notices("warning", "Warnings", report.otherWarnings())
                + overview();
    return Html.page(
        "Emberway plan: " + report.headline(),
        tag("header", header)
            + body
            + IntStream.range(0, plan.migrations().size())
                .mapToObj(this::migration)
                .collect(joining()));
  }

  private String verdict() {
    return tag(
        "div class='card verdict'",
        each(
            Verdict.of(plan),
            answer ->
                text("b", answer.question())
                    + tag(
                        "div",
                        text("b class=" + (answer.isReassuring() ? "good" : "bad"), answer.text())
                            + (answer.details().isEmpty()
                                ? ""
                                : tag(
                                    "ul", each(answer.details(), detail -> text("li", detail)))))));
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
    String effect =
        (text("p", report.summary(step))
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
                    "p class=quiet", plan.show(step.otherShapes()) + " more change in other ways."))
            + each(step.unchanged(), this::unchanged));
    return tag(
        "div class=card",
        text("h3", PlanReport.title(step))
            + (step.yaml() == null
                ? effect
                : tag("div class=beside", Html.lines(step.yaml()) + tag("div", effect))));
  }

  private String unchanged(StepEffect.Unchanged group) {
    return tag(
        "details open",
        tag(
                "summary",
                text("b", plan.show(group.documents()) + " ×") + " " + escape(group.reason()))
            + tag(
                "ul class=file",
                each(group.examples(), example -> text("li", example.describeInputs(true)))));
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
    return text("code", field.field())
        + Html.bar(parts, most)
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
                                text("th class=same", sample.nameOf(line))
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
}
