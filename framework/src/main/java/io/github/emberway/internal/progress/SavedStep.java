package io.github.emberway.internal.progress;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;

/**
 * The stored state of a step that has begun.
 *
 * @param number its place in the migration, from 1
 * @param token ties its ranges to it, so that the leftovers of a discarded try are never used
 * @param total its estimated number of documents, or 0; only known while it is unfinished
 * @param began when it was stored, which is before any of its writes
 * @param lastStored as of its reading. For one that was done by then, that is after all of its
 *     writes
 * @param oldValues the {@link OwnWrites#digest} by which it has kept old values; empty for none
 */
public record SavedStep(
    int number,
    Fingerprint fingerprint,
    String token,
    boolean done,
    Counts counts,
    long total,
    Instant began,
    Instant lastStored,
    String oldValues) {
  /** Keeps the numbers of a step's further passes apart from those of other steps. */
  public static final int MOST_STEPS = 100_000;

  public static SavedStep from(Document document) {
    StoredFields stored = StoredFields.open(document);
    return new SavedStep(
        (int) stored.number("step"),
        new Fingerprint(
            stored.text("shape"),
            stored.text("meaning"),
            Objects.toString(stored.optionalText("condition"), ""),
            new Fingerprint.Caller(
                Objects.toString(stored.optionalText("code"), ""),
                Objects.toString(stored.optionalText("place"), ""))),
        stored.text("token"),
        stored.flag("done"),
        Counts.from(stored),
        0,
        Values.instant(document.getCreateTime()),
        Values.instant(document.getUpdateTime()),
        Objects.toString(stored.optionalText("oldValues"), ""));
  }

  /** A step that has no ranges, and counts no documents. */
  public static SavedStep ofIndexes(int number, Fingerprint fingerprint, boolean done) {
    return new SavedStep(
        number,
        fingerprint,
        ProgressStore.token(),
        done,
        Counts.NONE,
        0,
        Instant.EPOCH,
        Instant.EPOCH,
        "");
  }

  public static Counts sum(List<SavedStep> steps) {
    return Counts.sum(steps.stream().map(SavedStep::counts));
  }

  public SavedStep withFingerprint(Fingerprint edited) {
    return new SavedStep(number, edited, token, done, counts, total, began, lastStored, oldValues);
  }

  SavedStep ended() {
    return new SavedStep(
        number, fingerprint, token, true, counts, total, began, lastStored, oldValues);
  }

  public SavedStep withProgress(List<Checkpoint> ranges, boolean finished) {
    LongSummaryStatistics totals = ranges.stream().mapToLong(Checkpoint::total).summaryStatistics();
    Counts sum = Counts.sum(ranges.stream().map(Checkpoint::counts));
    return new SavedStep(
        number,
        fingerprint,
        token,
        finished,
        sum,
        ranges.stream().anyMatch(Checkpoint::listed)
            ? totals.getSum()
            : Math.max(0, totals.getMax()),
        began,
        lastStored,
        oldValues);
  }

  Map<String, Value> fields() {
    Map<String, Value> fields = StoredFields.newFields();
    fields.putAll((done ? counts : Counts.NONE).toFields());
    fields.putAll(
        Map.of(
            "step",
            Values.of(number),
            "shape",
            Values.of(fingerprint.shape()),
            "meaning",
            Values.of(fingerprint.meaning()),
            "token",
            Values.of(token),
            "done",
            Values.of(done)));
    if (!fingerprint.condition().isEmpty()) {
      fields.put("condition", Values.of(fingerprint.condition()));
    }
    if (!fingerprint.caller().equals(Fingerprint.Caller.UNKNOWN)) {
      fields.put("code", Values.of(fingerprint.caller().code()));
      fields.put("place", Values.of(fingerprint.caller().place()));
    }
    if (!oldValues.isEmpty()) {
      fields.put("oldValues", Values.of(oldValues));
    }
    return fields;
  }
}
