package io.github.emberway.internal.earlier;

import com.google.common.base.Suppliers;
import com.google.common.collect.Range;
import com.google.common.collect.Streams;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.UndoneRun;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one run knows of earlier runs, and of its own steps so far. Not thread-safe. */
public final class EarlierWork {
  final FinishedSteps finished = new FinishedSteps();
  final EditedSteps edited = new EditedSteps();
  final SplitMarkers splitMarkers = new SplitMarkers();
  final Backups backups = new Backups();
  final WritesInBetween inBetween;
  final LastWrites lastWrites;
  final MovedTimes movedTimes;
  private final RepeatedMigrations repeated = new RepeatedMigrations();
  private final Supplier<List<UndoneRun>> undone;

  /**
   * For a run that begins {@code now}.
   *
   * @param records all that the history has, in the order in which they ran
   */
  public EarlierWork(
      History history,
      List<HistoryRecord> records,
      Predicate<HistoryRecord> hasAFile,
      Instant now) {
    this.undone = Suppliers.memoize(() -> UndoneRun.all(history));
    this.inBetween = new WritesInBetween(now);
    this.lastWrites = new LastWrites(undone, ownTimes(records, now));
    List<HistoryRecord> applied = records.stream().filter(HistoryRecord::isApplied).toList();
    this.movedTimes = new MovedTimes(applied, undone);
    for (HistoryRecord record : applied) {
      Instant finishedAt = record.last().finishedAt();
      if (finishedAt != null) {
        inBetween.wrote(record.startedAt(), finishedAt, record.hasJournal());
      }
    }
    // One whose file is gone has a warning of its own.
    applied.stream().filter(hasAFile).forEach(repeated::applied);
    // Only the latest, since each costs a query.
    Streams.findLast(applied.stream().filter(record -> record.identity().version() != null))
        .filter(record -> record.last().counts().written() > 0)
        .ifPresent(
            record -> edited.add(record.identity().label(), history.progressStore(record).steps()));
  }

  /** For each migration of the run. {@code lastError} is what stopped its previous run. */
  public MigrationWatch begin(HistoryRecord record, @Nullable String lastError) {
    finished.begin(lastError);
    return new MigrationWatch(
        this,
        new UndoneDocuments(record, undone, lastWrites),
        record,
        repeated.why(record).orElse(null));
  }

  public void applied(HistoryRecord record) {
    repeated.applied(record);
  }

  /** One that is part-done counts as running ever since it began. */
  private static List<Range<Instant>> ownTimes(List<HistoryRecord> records, Instant now) {
    List<Range<Instant>> times = new ArrayList<>(List.of(Range.atLeast(now)));
    for (HistoryRecord record : records) {
      Instant end = record.isApplied() ? record.last().finishedAt() : now;
      if (end != null && end.isAfter(record.startedAt())) {
        times.add(Range.closed(record.startedAt(), end));
      }
    }
    return times;
  }
}
