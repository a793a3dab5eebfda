package io.github.emberway.internal.planreport;

import static java.util.Objects.requireNonNull;

import io.github.emberway.Result;
import io.github.emberway.internal.text.Terminal;
import io.github.emberway.internal.text.Text;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;

/** A plan for the console. The verdict comes last, where a terminal leaves it in view. */
public final class PlanText {
  private static final int SHAPES_SHOWN = 3;
  private static final int LINES_SHOWN = 6;
  private static final int FIELDS_SHOWN = 20;
  private static final String BOLD = "1";
  private static final String DIM = "2";
  private static final String RED = "31";
  private static final String GREEN = "32";
  private static final String YELLOW = "33";

  private final PlanReport report;
  private final PlanFindings plan;
  private final boolean colour;
  private final StringJoiner out = new StringJoiner("\n");

  PlanText(PlanReport report, boolean colour) {
    this.report = report;
    this.plan = report.plan();
    this.colour = colour;
  }

  /** Any result's text, with colour if it is a plan and a person is watching. */
  public static String forConsole(Result result) {
    boolean colour =
        Terminal.isInteractive() && System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
    return result instanceof PlanReport report
        ? new PlanText(report, colour).render()
        : result.toText();
  }

  String render() {
    for (MigrationEffect migration : plan.migrations()) {
      line(
          BOLD,
          migration.script()
              + (migration.reversible() && plan.of().equals("migrate") ? " (reversible)" : ""));
      migration.steps().forEach(this::step);
      out.add("");
    }
    report.warnings().forEach(warning -> line(YELLOW, "Warning: " + warning));
    plan.errors().forEach(error -> line(RED, "Error: " + error));
    report.notes().forEach(note -> line("", note));
    if (!plan.migrations().isEmpty()) {
      line("", "In all: " + report.counts(plan.documents()) + ".");
      line("", "Billed: " + report.cost(plan.billed(), plan.rampSeconds()) + ".");
      line("", "This plan cost: " + report.ownCost() + ".");
    }
    line(
        BOLD + ";" + (report.isSuccess() ? GREEN : RED),
        report.headline() + ". This was a dry run, and nothing was written.");
    return out.toString();
  }

  private void step(StepEffect step) {
    line("", "  " + PlanReport.title(step) + ": " + report.summary(step));
    if (step.indexes() != null) {
      step.indexLines().forEach(change -> line("", "    " + change));
      return;
    }
    line(DIM, "    billed: " + report.cost(step.billed(), step.rampSeconds()));
    step.fields().stream()
        .limit(FIELDS_SHOWN)
        .forEach(field -> line("", "    " + field.field() + ": " + report.fates(field)));
    for (StepEffect.Shape shape : step.shapes().stream().limit(SHAPES_SHOWN).toList()) {
      StepEffect.Sample sample = shape.samples().get(0);
      String whole =
          Set.of("created", "deleted", "moved away").contains(shape.description())
              ? " " + shape.description()
              : "";
      line(DIM, "    " + plan.show(shape.documents()) + whole + " like " + sample.path());
      sample.inputs().stream()
          .limit(LINES_SHOWN)
          .forEach(
              input ->
                  line(
                      "",
                      "        "
                          + sample.nameOf(input)
                          + ": "
                          + requireNonNull(input.before()).display(true)));
      for (StepEffect.Line field : sample.fields().stream().limit(LINES_SHOWN).toList()) {
        Optional.ofNullable(field.before())
            .ifPresent(value -> line(RED, "      - " + field.field() + ": " + value.display(true)));
        Optional.ofNullable(field.after())
            .ifPresent(
                value -> line(GREEN, "      + " + field.field() + ": " + value.display(true)));
      }
    }
    if (step.shapes().size() > SHAPES_SHOWN || step.fields().size() > FIELDS_SHOWN) {
      line(DIM, "    ... and more; the HTML and JSON reports have it all");
    }
    for (StepEffect.Unchanged group : step.unchanged()) {
      line(
          DIM,
          "    "
              + plan.show(group.documents())
              + " "
              + group.reason()
              + ", like "
              + group.examples().get(0).describeInputs(true));
    }
    for (StepEffect.Failure failure : step.failures()) {
      line(
          step.error() == null ? YELLOW : RED,
          "    " + plan.show(failure.documents()) + " left out: " + failure.cause());
      line(DIM, "      such as " + String.join(", ", failure.examples()));
    }
  }

  private void line(String style, String text) {
    out.add(
        colour && !style.isEmpty()
            ? "\033[" + style + "m" + Text.safe(text) + "\033[0m"
            : Text.safe(text));
  }
}
