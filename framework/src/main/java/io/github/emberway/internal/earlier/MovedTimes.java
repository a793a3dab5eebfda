package io.github.emberway.internal.earlier;

import com.google.common.collect.Range;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.UndoneRun;
import io.github.emberway.internal.loss.Tally;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Notices a step that uses a document's time, where that is the time of one of Emberway's own
 * writes. It goes by the spans in which Emberway has written, so a write that the application made
 * in such a span counts too. Not thread-safe.
 */
final class MovedTimes {
  /** Texts of one instant differ in how they write its fraction. */
  private static final int UP_TO_THE_SECOND = "2000-01-01T00:00:00".length();

  private enum Time {
    CREATED("createTime"),
    UPDATED("updateTime");

    final String variable;

    Time(String variable) {
      this.variable = variable;
    }

    Instant of(Document document) {
      return Values.instant(this == CREATED ? document.getCreateTime() : document.getUpdateTime());
    }
  }

  /** {@code mayHaveSet} is false where it is known that this writer has not set that time. */
  private record Span(String writer, Range<Instant> when, BiPredicate<Time, Document> mayHaveSet) {}

  private final List<Span> spans = new ArrayList<>();
  private final Supplier<List<UndoneRun>> undone;

  MovedTimes(List<HistoryRecord> applied, Supplier<List<UndoneRun>> undone) {
    this.undone = undone;
    for (HistoryRecord record : applied) {
      Instant end = record.last().finishedAt();
      if (end != null && record.last().counts().written() > 0) {
        span(record.identity().label(), record.startedAt(), end, (time, any) -> true)
            .forEach(spans::add);
      }
    }
  }

  /** For a step that has ended, in this run or before it. */
  void add(Step step, SavedStep done) {
    if (done.counts().written() > 0) {
      span(
              "the step at " + step.label(),
              done.began(),
              done.lastStored(),
              (time, document) ->
                  step.editor().createsDocuments()
                      || (time == Time.UPDATED && step.selection().reaches(document.getName())))
          .forEach(spans::add);
    }
  }

  Watch watching(Step step) {
    return new Watch(
        step.editor(),
        Stream.concat(spans.stream(), undone.get().stream().flatMap(MovedTimes::spanOf)).toList());
  }

  private static Stream<Span> spanOf(UndoneRun run) {
    return run.wasRestarted()
        ? span("a run that was restarted", run.began(), run.undoEnded(), (time, any) -> true)
        : span("an undo", run.undoBegan(), run.undoEnded(), (time, any) -> true);
  }

  private static Stream<Span> span(
      String writer, Instant from, Instant until, BiPredicate<Time, Document> mayHaveSet) {
    return until.isBefore(from)
        ? Stream.empty()
        : Stream.of(new Span(writer, Range.closed(from, until), mayHaveSet));
  }

  /** For one step. Thread-safe. */
  static final class Watch implements BatchHooks {
    private final List<Span> spans;
    private final List<Time> read;
    private final boolean isCode;
    private final Map<Time, Tally> found = new EnumMap<>(Time.class);

    private Watch(Editor editor, List<Span> spans) {
      this.spans = spans;
      this.read =
          Stream.of(Time.values()).filter(one -> editor.readsVariable(one.variable)).toList();
      this.isCode = editor.origins() == null;
    }

    @Override
    public void counted(Batch batch) {
      for (Time time : read) {
        batch
            .documents()
            .forEach(one -> spanOf(time, one).ifPresent(span -> note(time, one, span)));
      }
      if (isCode && !spans.isEmpty()) {
        batch.changes().forEach(this::see);
      }
    }

    synchronized Stream<String> warnings() {
      return List.copyOf(found.entrySet()).stream()
          .flatMap(
              one ->
                  one.getValue()
                      .warning(
                          some ->
                              "It reads "
                                  + one.getKey().variable
                                  + " of "
                                  + some
                                  + ". If Emberway has written those, the time from before is"
                                  + " gone. Store such a time in a field before any other step"
                                  + " writes the document, or leave those out."));
    }

    /** That code has read a time shows only in what it stores. */
    private void see(Change change) {
      Document from = change.cause();
      for (Time time : Time.values()) {
        Optional<Span> span = spanOf(time, from);
        if (span.isPresent() && stores(change, time.of(from))) {
          note(time, from, span.get());
          return;
        }
      }
    }

    private static boolean stores(Change change, Instant time) {
      Map<String, Value> after = change.after();
      Predicate<Value> isThatTime = value -> tells(value, time);
      return after != null
          && Values.anyLeaf(after.values(), isThatTime)
          && !Values.anyLeaf(change.cause().getFieldsMap().values(), isThatTime);
    }

    private static boolean tells(Value value, Instant time) {
      return switch (value.getValueTypeCase()) {
        case TIMESTAMP_VALUE ->
            Values.instant(value.getTimestampValue()).toEpochMilli() == time.toEpochMilli();
        case INTEGER_VALUE ->
            value.getIntegerValue() == time.toEpochMilli()
                || value.getIntegerValue() == time.getEpochSecond();
        case STRING_VALUE ->
            value.getStringValue().length() > UP_TO_THE_SECOND
                && value.getStringValue().charAt(4) == '-'
                && value.getStringValue().regionMatches(0, time.toString(), 0, UP_TO_THE_SECOND);
        default -> false;
      };
    }

    private Optional<Span> spanOf(Time time, Document document) {
      Instant at = time.of(document);
      return Writes.exists(document)
          ? spans.stream()
              .filter(span -> span.when().contains(at) && span.mayHaveSet().test(time, document))
              .findFirst()
          : Optional.empty();
    }

    private synchronized void note(Time time, Document document, Span span) {
      found
          .computeIfAbsent(time, any -> new Tally())
          .add(document.getName(), ", where it is the time of " + Text.safe(span.writer()));
    }
  }
}
