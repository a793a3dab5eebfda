package io.github.emberway.internal.earlier;

import io.github.emberway.internal.engine.StepSequence;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * What may differ between the steps of one migration that an earlier run has begun, and the same
 * steps now. Not thread-safe.
 */
final class ResumeWarnings {
  private static final String OTHER_VALUE =
      "Its function or predicate uses a variable that had another value when the step began";

  private final Map<Fingerprint, Integer> begunEarlier = new HashMap<>();
  private final Set<Integer> toldOfLookalikes = new HashSet<>();
  private boolean toldOfAnEdit;

  /** Whether one of the steps so far has, in an earlier run. */
  private boolean hasWritten;

  /** Takes each step, in order. */
  void warnOf(Step step, StepSequence.Place place, Consumer<String> warn) {
    lookalike(step.fingerprint()).ifPresent(warn);
    SavedStep earlier = place.earlier();
    if (earlier != null && earlier.counts().read() > 0) {
      begunEarlier.putIfAbsent(step.fingerprint(), place.number());
      editedClass(step, earlier).ifPresent(warn);
      lostState(step, earlier).or(() -> otherValues(step, earlier)).ifPresent(warn);
    } else if (earlier != null && hasWritten && capturesOtherValues(step, earlier)) {
      warn.accept(
          OTHER_VALUE
              + ". If the code reads that from documents which a finished step has changed, it now"
              + " gets their new shape.");
    }
    hasWritten |= earlier != null && earlier.counts().written() > 0;
  }

  /** Only of Java code's steps is the meaning not known, so that one could pass for another. */
  private Optional<String> lookalike(Fingerprint step) {
    Integer other = begunEarlier.get(step);
    return other != null && !step.hasAKnownMeaning() && toldOfLookalikes.add(other)
        ? Optional.of(
            "It looks the same as step "
                + other
                + ", which began in an earlier run. If you have added or moved a step since, or"
                + " your code loops over a list that has changed or in an order that varies, as"
                + " that of Set.of does, each may have been taken for the other. Give each a name"
                + " with withName before its first run.")
        : Optional.empty();
  }

  private Optional<String> editedClass(Step step, SavedStep earlier) {
    if (toldOfAnEdit
        || !step.fingerprint().caller().isEditedSince(earlier.fingerprint().caller())) {
      return Optional.empty();
    }
    toldOfAnEdit = true;
    return Optional.of(
        "Its class has changed since step "
            + earlier.number()
            + " began, or a value, a class or a resource that it uses has. This is taken for"
            + " that step. It does not run on the "
            + Text.count(earlier.counts().read(), "document")
            + " that the earlier code has done. If the step is now to do something else,"
            + " those documents still need that. If its work has moved to a later step, that"
            + " does it to them a second time.");
  }

  /** A function that has written nothing was probably there to gather something in memory too. */
  private static Optional<String> lostState(Step step, SavedStep earlier) {
    return earlier.done()
            && (step.editor().mayGather()
                || (earlier.counts().written() == 0 && step.editor().originsForUndo() == null))
        ? Optional.of(
            "It finished in an earlier run, and its code is not called again. If that code gathers"
                + " values for a later step, they are missing now. Read such values through"
                + " context.firestore(), which reads on every run.")
        : Optional.empty();
  }

  /** An edited class has a warning of its own. */
  private static boolean capturesOtherValues(Step step, SavedStep earlier) {
    Fingerprint.Caller now = step.fingerprint().caller();
    Fingerprint.Caller before = earlier.fingerprint().caller();
    return now.capturesOtherValuesThan(before) && !now.isEditedSince(before);
  }

  private static Optional<String> otherValues(Step step, SavedStep earlier) {
    return capturesOtherValues(step, earlier)
        ? Optional.of(
            OTHER_VALUE
                + ", as a random id, the clock or a total would. The "
                + Text.count(earlier.counts().read(), "document")
                + " done before went by the earlier value."
                + (earlier.done()
                    ? " The step has finished, and does not run with the new one."
                    : ""))
        : Optional.empty();
  }
}
