package io.github.emberway.internal.migration;

import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.warning.StepWarnings;
import io.github.emberway.internal.warning.StepWatch;
import io.github.emberway.internal.warning.TtlWarning;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Gathers what there is to say about one migration's steps, and passes it on. */
public final class MigrationWarnings {
  private record Ended(int number, String label, Supplier<Optional<String>> lastWord) {}

  private final Session session;
  private final Consumer<String> warn;
  private final List<Ended> ended = new ArrayList<>();

  public MigrationWarnings(Session session, Consumer<String> warn) {
    this.session = session;
    this.warn = warn;
  }

  /** Keeps the step for {@link #afterTheLastStep}, and returns what can be said of it. */
  public StepWarnings stepEnded(int number, Step step, SavedStep done, StepWatch watch) {
    StepWarnings warnings =
        new StepWarnings(step, done.counts(), done.began(), watch, session.runner().probe(session));
    ended.add(new Ended(number, step.label(), warnings::atTheMigrationsEnd));
    return warnings;
  }

  /** Keeps the step's TTL policies for {@link #afterTheLastStep}. */
  void stepEnded(int number, IndexStep step) {
    for (IndexChange change : step.changes()) {
      if (change instanceof IndexChange.SetField set && set.startsTtl()) {
        ended.add(
            new Ended(
                number,
                step.label(),
                () -> TtlWarning.about(set.setting(), session.runner().probe(session))));
      }
    }
  }

  public void afterTheLastStep() {
    ended.forEach(
        one -> one.lastWord().get().ifPresent(text -> tell(one.number(), one.label(), text)));
  }

  public void tell(int number, String label, String warning) {
    warn.accept(Text.safe(label + ": " + warning));
    session.runner().warn(number, Text.safe(warning));
  }
}
