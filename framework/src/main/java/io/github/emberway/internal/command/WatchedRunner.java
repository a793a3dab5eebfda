package io.github.emberway.internal.command;

import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.engine.SavedStep;
import io.github.emberway.internal.engine.StepRunner;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.warning.StepWarnings;
import io.github.emberway.internal.warning.StepWatch;
import io.github.emberway.internal.warning.TwoStepMove;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a migration's steps, and passes on the warnings about them. */
final class WatchedRunner implements StepRunner {
  private final Session session;
  private final StepRunner runner;
  private final Consumer<String> warn;
  private final TwoStepMove moves = new TwoStepMove();
  private final Set<String> skipped;
  private final Map<Integer, StepWarnings> finished = new TreeMap<>();

  WatchedRunner(Session session, StepRunner runner, Consumer<String> warn, Set<String> skipped) {
    this.session = session;
    this.skipped = skipped;
    this.runner = runner;
    this.warn = warn;
  }

  @Override
  public SavedStep run(
      Engine engine, int number, Step step, @Nullable SavedStep earlier, BatchHooks hooks) {
    moves
        .warningFor(step)
        .filter(one -> earlier == null || !earlier.done())
        .ifPresent(one -> tell(number, step, one));
    StepWatch watch = new StepWatch(step, skipped);
    SavedStep done = runner.run(engine, number, step, earlier, hooks.and(watch));
    StepWarnings warnings =
        new StepWarnings(step, done.counts(), watch, session.driver().probe(session));
    if (earlier == null || !earlier.done()) {
      warnings.atItsEnd(engine.stretches(step, null)).forEach(one -> tell(number, step, one));
    }
    if (step.onError().skip()) {
      engine.ledger().skips(List.of(done)).forEach(skip -> skipped.add(skip.path()));
    }
    finished.put(number, warnings);
    return done;
  }

  void afterTheLastStep() {
    finished.forEach(
        (number, warnings) ->
            warnings.atTheMigrationsEnd().ifPresent(one -> tell(number, warnings.step(), one)));
  }

  private void tell(int number, Step step, String warning) {
    warn.accept(Text.safe(step.label() + ": " + warning));
    session.driver().warn(number, Text.safe(warning));
  }
}
