package io.github.emberway.internal.migration;

import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.warning.StepWarnings;
import io.github.emberway.internal.warning.StepWatch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gathers what there is to say about one migration's steps, and passes it on. */
public final class MigrationWarnings {
  private record Ended(int number, StepWarnings warnings) {}

  private final Session session;
  private final Consumer<String> warn;
  private final List<Ended> ended = new ArrayList<>();

  public MigrationWarnings(Session session, Consumer<String> warn) {
    this.session = session;
    this.warn = warn;
  }

  /** Keeps the step for {@link #afterTheLastStep}, and returns what can be said of it. */
  public StepWarnings stepEnded(int number, Step step, Counts counts, StepWatch watch) {
    StepWarnings warnings = new StepWarnings(step, counts, watch, session.runner().probe(session));
    ended.add(new Ended(number, warnings));
    return warnings;
  }

  public void afterTheLastStep() {
    for (Ended one : ended) {
      one.warnings()
          .atTheMigrationsEnd()
          .ifPresent(text -> tell(one.number(), one.warnings().step().label(), text));
    }
  }

  public void tell(int number, String label, String warning) {
    warn.accept(Text.safe(label + ": " + warning));
    session.runner().warn(number, Text.safe(warning));
  }
}
