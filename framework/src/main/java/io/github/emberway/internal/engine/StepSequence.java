package io.github.emberway.internal.engine;

import com.google.common.collect.Maps;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Runs a migration's steps as they are asked for, matching each with its saved progress. */
public final class StepSequence {
  private final Engine engine;
  private final Map<Integer, SavedStep> saved;
  private final IntFunction<BatchHooks> watchers;
  private final String remedy;
  private final Thread thread = Thread.currentThread();
  private final List<SavedStep> finished = new ArrayList<>();
  private volatile @Nullable RuntimeException failure;

  /**
   * Starts at step 1.
   *
   * @param watchers gives the hooks for the step with a number
   * @param remedy what to tell the user if the steps are not the ones that were saved
   */
  public StepSequence(
      Engine engine, List<SavedStep> saved, IntFunction<BatchHooks> watchers, String remedy) {
    this.engine = engine;
    this.saved = Maps.uniqueIndex(saved, SavedStep::number);
    this.watchers = watchers;
    this.remedy = remedy;
  }

  public Engine engine() {
    return engine;
  }

  public SavedStep next(Step step, BatchHooks hooks) {
    throwIfFailed();
    try {
      if (!Thread.currentThread().equals(thread)) {
        throw new EmberwayException(
            ErrorCode.CALLBACK_FAILED,
            step.label()
                + ": a step was started from another thread, or from within another step. Steps"
                + " must run one after another, on the migration's own thread.");
      }
      int number = finished.size() + 1;
      SavedStep earlier = saved.get(number);
      if (earlier != null && !earlier.fingerprint().shape().equals(step.fingerprint().shape())) {
        throw new EmberwayException(
            ErrorCode.PROGRESS_MISMATCH,
            step.label()
                + ": step "
                + number
                + " is not the step that began in an earlier run: its query or its operation"
                + " differs. "
                + remedy);
      }
      SavedStep done = engine.run(number, step, earlier, watchers.apply(number).and(hooks));
      finished.add(done);
      return done;
    } catch (RuntimeException e) {
      failure = e;
      throw e;
    }
  }

  /**
   * A step that failed fails the whole, even if the code that asked for it caught the exception.
   */
  public void throwIfFailed() {
    RuntimeException earlier = failure;
    if (earlier != null) {
      throw earlier;
    }
  }

  /** Checks that no saved step was left out, and returns all the steps. */
  public List<SavedStep> finish(String label) {
    throwIfFailed();
    if (finished.size() < saved.size()) {
      throw new EmberwayException(
          ErrorCode.PROGRESS_MISMATCH,
          label
              + " asked for "
              + Text.count(finished.size(), "step")
              + ", and an earlier run began "
              + saved.size()
              + ". "
              + remedy);
    }
    engine.ledger().tidy(engine.fence());
    return List.copyOf(finished);
  }
}
