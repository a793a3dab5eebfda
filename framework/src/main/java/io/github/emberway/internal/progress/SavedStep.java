package io.github.emberway.internal.progress;

import com.google.common.collect.Comparators;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.step.OwnWrites;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The stored state of a step that has begun.
 *
 * @param number its place in the migration, from 1
 * @param token ties its ranges to it, so that the leftovers of a discarded try are never used
 * @param total its estimated number of documents, or 0; only known while it is unfinished
 * @param began when it was stored, which is before any of its writes
 * @param lastStored of it or one of its ranges, as of their reading. No write of its was later by
 *     then
 * @param oldValues the {@link OwnWrites#digest} by which it has kept old values; empty for none
 * @param edit null unless repair has accepted an edit of it after it had written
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
    String oldValues,
    @Nullable Edit edit) {
  /**
   * What is known of the step that has made the earlier writes.
   *
   * @param condition its {@link Fingerprint#condition}
   * @param choices its {@link Fingerprint#choices}
   * @param lastWrite the time of the last commit before the latest edit
   */
  public record Edit(String condition, Fingerprint.Choices choices, Instant lastWrite) {}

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
            Fingerprint.Choices.from(stored.optionalTexts("choices")),
            new Fingerprint.Caller(
                Objects.toString(stored.optionalText("code"), ""),
                Objects.toString(stored.optionalText("place"), ""),
                Objects.toString(stored.optionalText("uses"), ""),
                Objects.toString(stored.optionalText("captured"), ""))),
        stored.text("token"),
        stored.flag("done"),
        Counts.from(stored),
        0,
        Values.instant(document.getCreateTime()),
        Values.instant(document.getUpdateTime()),
        Objects.toString(stored.optionalText("oldValues"), ""),
        stored.isSet("editedAfter")
            ? new Edit(
                stored.text("firstCondition"),
                Fingerprint.Choices.from(stored.optionalTexts("firstChoices")),
                stored.time("editedAfter"))
            : null);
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
        "",
        null);
  }

  public static Counts sum(List<SavedStep> steps) {
    return Counts.sum(steps.stream().map(SavedStep::counts));
  }

  /** False if it began with other lookups, or under release 0.1.0, which kept nothing. */
  public boolean hasOldValuesFor(OwnWrites own) {
    return oldValues.equals(own.digest());
  }

  /** With the fingerprint that it has after an edit. */
  SavedStep edited(Fingerprint edited) {
    Edit made =
        counts.written() == 0
            ? null
            : edit == null
                ? new Edit(fingerprint.condition(), fingerprint.choices(), lastStored)
                : new Edit(edit.condition(), edit.choices(), lastStored);
    return new SavedStep(
        number, edited, token, done, counts, total, began, lastStored, oldValues, made);
  }

  SavedStep ended() {
    return new SavedStep(
        number, fingerprint, token, true, counts, total, began, lastStored, oldValues, edit);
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
        ranges.stream()
            .map(range -> Values.instant(range.version()))
            .reduce(lastStored, Comparators::max),
        oldValues,
        edit);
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
    if (!fingerprint.choices().equals(Fingerprint.Choices.UNKNOWN)) {
      fields.put("choices", Values.strings(fingerprint.choices().stored()));
    }
    if (!fingerprint.caller().equals(Fingerprint.Caller.UNKNOWN)) {
      fields.put("code", Values.of(fingerprint.caller().code()));
      fields.put("place", Values.of(fingerprint.caller().place()));
      fields.put("uses", Values.of(fingerprint.caller().uses()));
    }
    if (!fingerprint.caller().captured().isEmpty()) {
      fields.put("captured", Values.of(fingerprint.caller().captured()));
    }
    if (!oldValues.isEmpty()) {
      fields.put("oldValues", Values.of(oldValues));
    }
    if (edit != null) {
      fields.put("firstCondition", Values.of(edit.condition()));
      fields.put("firstChoices", Values.strings(edit.choices().stored()));
      fields.put("editedAfter", Values.of(edit.lastWrite()));
    }
    return fields;
  }
}
