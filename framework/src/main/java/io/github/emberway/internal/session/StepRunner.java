package io.github.emberway.internal.session;

import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.indexrun.AdminCalls;
import io.github.emberway.internal.indexrun.IndexRun;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.warning.WarningReads;
import org.jspecify.annotations.Nullable;

/** Where a migration's steps run. Unless a method is overridden, that is here and for real. */
public interface StepRunner {
  StepRunner HERE = new StepRunner() {};

  /** The steps that follow belong to this migration. */
  default void begin(Session session, HistoryRecord record) {}

  default SavedStep run(
      Engine engine, int number, Step step, @Nullable SavedStep earlier, BatchHooks hooks) {
    return engine.run(number, step, earlier, hooks);
  }

  /** The indexes as the next step would find them. None on an emulator that has no Admin API. */
  default IndexState indexes(Session session, StopRequest stop, String label) {
    return AdminCalls.of(session.rpc(), session.target(), stop, label)
        .map(AdminCalls::list)
        .orElse(IndexState.EMPTY);
  }

  default void changeIndexes(IndexRun run, int number, IndexStep step) {
    run.apply(number, step);
  }

  /** If so, the session's clients lead to a sandbox. */
  default boolean isPlan() {
    return false;
  }

  /** The reads behind warnings. */
  default WarningReads probe(Session session) {
    return new WarningReads(session.rpc(), session.rpc());
  }

  /** Hears of a warning about a step of the migration that began last. Its own code is step 0. */
  default void warn(int step, String warning) {}
}
