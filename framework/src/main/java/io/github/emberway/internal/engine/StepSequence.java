package io.github.emberway.internal.engine;

import com.google.common.collect.Maps;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.step.MigrationStep;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Numbers a migration's steps as they are asked for, and matches each with its saved progress. */
public final class StepSequence {
  private static final Logger LOG = LoggerFactory.getLogger(StepSequence.class);

  /** {@code earlier} is null if the step has not begun. */
  public record Place(int number, @Nullable SavedStep earlier) {}

  private final Engine engine;
  private final Map<Integer, SavedStep> saved;

  private final String remedy;
  private final Thread thread = Thread.currentThread();
  private final List<SavedStep> finished = new ArrayList<>();
  private volatile @Nullable RuntimeException failure;

  /**
   * Starts at step 1.
   *
   * @param remedy what to tell the user if the steps are not the ones that were saved
   */
  public StepSequence(Engine engine, List<SavedStep> saved, String remedy) {
    this.engine = engine;
    this.saved = Maps.uniqueIndex(saved, SavedStep::number);

    this.remedy = remedy;
  }

  public Engine engine() {
    return engine;
  }

  public boolean isOnItsThread() {
    return Thread.currentThread().equals(thread);
  }

  /** The caller runs the step, and then calls {@link #finished} or {@link #fail}. */
  public Place next(MigrationStep step) {
    throwIfFailed();
    if (!isOnItsThread()) {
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
              + " is not the step that began in an earlier run: its query, its operation or its"
              + " name differs. "
              + remedy);
    }
    if (earlier != null
        && earlier.counts().read() > 0
        && step.fingerprint().caller().isElsewhereThan(earlier.fingerprint().caller())) {
      throw new EmberwayException(
          ErrorCode.PROGRESS_MISMATCH,
          step.label()
              + ": step "
              + number
              + " is not the step that began in an earlier run: the same code asked for that one"
              + " from another line. "
              + remedy);
    }
    if (earlier != null
        && step instanceof IndexStep
        && !earlier.fingerprint().equals(step.fingerprint())) {
      // Java code now asks for other indexes, and such a step can safely run again.
      return new Place(number, null);
    }
    if (earlier != null && earlier.done()) {
      LOG.info("{}: step {} finished in an earlier run, and is skipped.", step.label(), number);
    }
    return new Place(number, earlier);
  }

  public SavedStep finished(SavedStep done) {
    finished.add(done);
    return done;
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
    engine.progressStore().tidy(engine.guardedWriter());
    return List.copyOf(finished);
  }

  /** Fails the whole, from any thread, and returns the reason. */
  public RuntimeException fail(RuntimeException reason) {
    failure = reason;
    return reason;
  }
}
