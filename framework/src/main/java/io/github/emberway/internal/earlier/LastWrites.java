package io.github.emberway.internal.earlier;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.history.UndoneRun;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Tells when the application last wrote a document, if that was after a run began that was undone
 * or restarted. A write of this run moves that time, so it is kept for the steps that follow.
 * Thread-safe once it is made.
 */
final class LastWrites implements BatchHooks {
  private static final int MOST_KEPT = 10_000;

  private final Supplier<List<UndoneRun>> undone;
  private final RangeSet<Instant> ownTimes = TreeRangeSet.create();
  private final Map<String, Instant> kept = new ConcurrentHashMap<>();

  /** {@code ownTimes} are those in which migrations have run, or are running now. */
  LastWrites(Supplier<List<UndoneRun>> undone, List<Range<Instant>> ownTimes) {
    this.undone = undone;
    this.ownTimes.addAll(ownTimes);
  }

  Optional<Instant> of(Document document) {
    if (!Writes.exists(document)) {
      return Optional.empty();
    }
    Instant time = Values.instant(document.getUpdateTime());
    return ownTimes.contains(time)
        ? Optional.ofNullable(kept.get(document.getName()))
        : Optional.of(time).filter(this::isOfInterest);
  }

  @Override
  public void counted(Batch batch) {
    if (!undone.get().isEmpty() && kept.size() < MOST_KEPT) {
      for (Change change : batch.changes()) {
        of(change.before())
            .or(() -> of(change.cause()))
            .ifPresent(time -> kept.put(change.name(), time));
      }
    }
  }

  private boolean isOfInterest(Instant time) {
    return undone.get().stream().anyMatch(one -> time.isAfter(one.began()))
        && undone.get().stream().noneMatch(one -> one.wasBeingUndoneAt(time));
  }
}
