package io.github.emberway.internal.earlier;

import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What may differ between a step that an earlier run has begun, and the same step now. */
public record ResumeWarnings(Step step, SavedStep earlier) {
  public static Optional<String> of(Step step, @Nullable SavedStep earlier) {
    if (earlier == null || earlier.counts().read() == 0) {
      return Optional.empty();
    }
    ResumeWarnings all = new ResumeWarnings(step, earlier);
    return earlier.done() ? all.lostState().or(all::otherValues) : all.otherValues();
  }

  /** A function that has written nothing was probably there to gather something in memory too. */
  private Optional<String> lostState() {
    return step.editor().mayGather()
            || (earlier.counts().written() == 0 && step.editor().originsForUndo() == null)
        ? Optional.of(
            "It finished in an earlier run, and its code is not called again. If that code gathers"
                + " values for a later step, they are missing now. Read such values through"
                + " context.firestore(), which reads on every run.")
        : Optional.empty();
  }

  /** An edited class has a warning of its own. */
  private Optional<String> otherValues() {
    Fingerprint.Caller now = step.fingerprint().caller();
    Fingerprint.Caller before = earlier.fingerprint().caller();
    return now.capturesOtherValuesThan(before) && !now.isEditedSince(before)
        ? Optional.of(
            "Its function or predicate uses a variable that had another value when the step began,"
                + " as a random id, the clock or a total would. The "
                + Text.count(earlier.counts().read(), "document")
                + " done before went by the earlier value."
                + (earlier.done()
                    ? " The step has finished, and does not run with the new one."
                    : ""))
        : Optional.empty();
  }
}
