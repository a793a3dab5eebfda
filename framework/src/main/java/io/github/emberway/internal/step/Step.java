package io.github.emberway.internal.step;

import com.google.common.collect.Sets;
import io.github.emberway.internal.value.FieldName;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One pass over some documents.
 *
 * @param label where the step stands, such as "V4__prices.yaml:3"
 * @param summary the names of its operations
 * @param reads the top-level fields that the editor reads or writes, or null for all
 */
public record Step(
    String label,
    String summary,
    Selection selection,
    Editor editor,
    @Nullable Set<FieldName> reads,
    Fingerprint fingerprint,
    Tuning tuning,
    OnError onError)
    implements MigrationStep {
  /**
   * Whether the first document to reach a target wins while the others are skipped. Such a step
   * goes through its documents in order, so that the winner is always the same.
   */
  public boolean needsOrder() {
    return onError.skip() && editor.targetsMayCollide();
  }

  public Step inOrderIfNeeded() {
    return needsOrder() ? withTuning(tuning.forStep(0, 1, 0)) : this;
  }

  public Step withTuning(Tuning pace) {
    return new Step(label, summary, selection, editor, reads, fingerprint, pace, onError);
  }

  /** The same step, reading whole documents. */
  public Step inFull() {
    return new Step(label, summary, selection, editor, null, fingerprint, tuning, onError);
  }

  /** The same step, reading these top-level fields too. */
  public Step alsoReading(Set<FieldName> fields) {
    return reads == null || fields.isEmpty()
        ? this
        : new Step(
            label,
            summary,
            selection,
            editor,
            new TreeSet<>(Sets.union(reads, fields)),
            fingerprint,
            tuning,
            onError);
  }

  /** The same step, whose failure ends with this sentence. */
  public Step withAdvice(String advice) {
    return withOnError(
        new OnError(onError.skip(), onError.maxErrors(), onError.remedy() + " " + advice));
  }

  public Step withOnError(OnError atError) {
    return new Step(label, summary, selection, editor, reads, fingerprint, tuning, atError);
  }
}
