package io.github.emberway.internal.planreport;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.github.emberway.internal.report.Html;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plan for a pull-request comment. Users' text only ever stands in code spans and code blocks.
 */
final class PlanMarkdown {
  /** GitHub takes 65,536 characters. */
  private static final int BUDGET = 60_000;

  private static final int ITEMS_SHOWN = 30;
  private static final int SHAPES_SHOWN = 5;

  private final PlanReport report;
  private final PlanFindings plan;
  private final StringBuilder out = new StringBuilder();
  private boolean cut;

  PlanMarkdown(PlanReport report) {
    this.report = report;
    this.plan = report.plan();
  }

  String render() {
    add(
        "### Emberway plan: "
            + report.headline()
            + "\n\nFor "
            + code(report.target().toString())
            + ". Nothing was written.\n\n");
    if (!plan.migrations().isEmpty()) {
      Verdict.of(plan)
          .forEach(
              answer -> list("**" + answer.question() + "** " + answer.text(), answer.details()));
    }
    // Never cut: a plan of an export or of a sample must say so.
    report.notes().forEach(note -> out.append(code(Text.shorten(note, 800))).append("\n\n"));
    if (plan.migrations().isEmpty()) {
      return out.toString();
    }
    add(
        "**In all:** "
            + plain(report.counts(plan.documents()))
            + ". **Billed:** "
            + plain(report.cost(plan.billed(), plan.rampSeconds()))
            + ". **This plan cost:** "
            + plain(report.ownCost())
            + ".\n\n");
    if (!report.otherWarnings().isEmpty()) {
      list("**Warnings**", report.otherWarnings());
    }
    add(
        """
        | Migration | Step | Read | Matched | Changed | Created | Deleted | Failed |
        |---|---|--:|--:|--:|--:|--:|--:|
        """);
    plan.migrations()
        .forEach(migration -> migration.steps().forEach(step -> add(row(migration, step))));
    add("\n");
    plan.migrations()
        .forEach(migration -> migration.steps().forEach(step -> add(details(migration, step))));
    return out
        + (cut ? "\nThe rest does not fit a comment. The HTML report has it all.\n" : "")
        + (report.markdownShowsValues()
            ? ""
            : "\nStored values are masked; only their types are shown.");
  }

  private void list(String title, List<String> items) {
    add(title + "\n\n");
    if (!items.isEmpty()) {
      add(
          items.stream()
                  .limit(ITEMS_SHOWN)
                  .map(item -> "- " + code(Text.shorten(item, 600)) + "\n")
                  .collect(joining())
              + (items.size() > ITEMS_SHOWN
                  ? "- and " + (items.size() - ITEMS_SHOWN) + " more\n"
                  : "")
              + "\n");
    }
  }

  private String row(MigrationEffect migration, StepEffect step) {
    StepEffect.Documents documents = step.documents();
    Stream<String> counts =
        Stream.of(
                documents.read(),
                documents.matched(),
                documents.changed(),
                documents.created(),
                documents.deleted(),
                documents.failed())
            .map(count -> plain(plan.show(count)));
    // Within a table, even a code span ends at a bar.
    return Stream.concat(
            Stream.of(migration.script(), step.operation() + " on " + step.source())
                .map(text -> code(text).replace("|", "\\|")),
            counts)
        .collect(joining(" | ", "| ", " |\n"));
  }

  private String details(MigrationEffect migration, StepEffect step) {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "# " + PlanReport.title(step),
                "# "
                    + (step.indexes() != null
                        ? report.summary(step)
                        : report.cost(step.billed(), step.rampSeconds()))));
    step.indexLines()
        .forEach(
            change ->
                lines.add(
                    (change.startsWith("create") ? "+ " : change.startsWith("drop") ? "- " : "! ")
                        + change));
    step.fields().stream()
        .limit(ITEMS_SHOWN)
        .forEach(field -> lines.add("  " + field.field() + ": " + report.fates(field)));
    step.shapes().stream().limit(SHAPES_SHOWN).forEach(shape -> addSample(shape, lines));
    step.failures().stream()
        .limit(ITEMS_SHOWN)
        .forEach(
            failure ->
                lines.addAll(
                    List.of(
                        "",
                        "! " + plan.show(failure.documents()) + " left out: " + failure.cause(),
                        "!   such as " + String.join(", ", failure.examples()))));
    for (StepEffect.Unchanged group : step.unchanged()) {
      lines.addAll(List.of("", "# " + plan.show(group.documents()) + " " + group.reason()));
      group
          .examples()
          .forEach(
              example -> lines.add("#   " + example.describeInputs(report.markdownShowsValues())));
    }
    // No line starts with a backtick, so none can close the block.
    return "<details><summary><code>"
        + Html.escape(migration.script())
        + "</code>, "
        + (step.number() == 0 ? "outside any step" : "step " + step.number())
        + "</summary>\n\n"
        + source(step.yaml())
        + "```diff\n"
        + lines.stream().map(Text::safe).collect(joining("\n"))
        + "\n```\n\n</details>\n";
  }

  private void addSample(StepEffect.Shape shape, List<String> lines) {
    StepEffect.Sample sample = shape.samples().get(0);
    lines.addAll(
        List.of(
            "",
            "@@ "
                + plan.show(shape.documents())
                + " like "
                + sample.path()
                + ": "
                + shape.description()
                + " @@"));
    sample
        .inputs()
        .forEach(
            input ->
                lines.add(
                    "  "
                        + sample.nameOf(input)
                        + ": "
                        + requireNonNull(input.before()).display(report.markdownShowsValues())));
    for (StepEffect.Line field : sample.fields()) {
      Optional.ofNullable(field.before())
          .ifPresent(
              value ->
                  lines.add(
                      "- " + field.field() + ": " + value.display(report.markdownShowsValues())));
      Optional.ofNullable(field.after())
          .ifPresent(
              value ->
                  lines.add(
                      "+ " + field.field() + ": " + value.display(report.markdownShowsValues())));
    }
  }

  /**
   * The migration is in the pull request anyway, so it is shown also where stored values are not.
   */
  private static String source(@Nullable String yaml) {
    if (yaml == null) {
      return "";
    }
    String fence = "`".repeat(Math.max(3, longestRun(yaml) + 1));
    return fence
        + "yaml\n"
        + yaml.lines().map(Text::safe).collect(joining("\n"))
        + "\n"
        + fence
        + "\n\n";
  }

  /** Once one part is left out, so is all that follows. */
  private void add(String part) {
    cut |= out.length() + part.length() > BUDGET;
    out.append(cut ? "" : part);
  }

  /**
   * Our own words, in which a tilde would strike text through and a dollar would start a formula.
   */
  private static String plain(String text) {
    return text.replace("~", "\\~").replace("$", "\\$");
  }

  private static String code(String text) {
    String safe = Text.safe(text);
    int longestRun = longestRun(safe);
    String fence = "`".repeat(longestRun + 1);
    return longestRun == 0 ? fence + safe + fence : fence + " " + safe + " " + fence;
  }

  private static int longestRun(String text) {
    return Pattern.compile("`+")
        .matcher(text)
        .results()
        .mapToInt(run -> run.group().length())
        .max()
        .orElse(0);
  }
}
