package io.github.emberway.internal.undo;

import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.UndoneRun;
import io.github.emberway.internal.journal.Journal;
import io.github.emberway.internal.progress.KeptPaths;
import io.github.emberway.internal.progress.PathHashes;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * The documents that the application had written since a migration. Undo's own write moves the time
 * that shows this, and the next run needs to know it. Thread-safe.
 */
final class HiddenWrites {
  /** Leaves room for the fields that the undo of earlier steps puts back in those documents. */
  private static final int FULL = 20_000;

  private final PathHashes all = new PathHashes();

  /** Begins with what the migration's own writes have hidden, and the undo of any later one. */
  HiddenWrites(History history, HistoryRecord record) {
    all.addAll(history.progressStore(record).kept(KeptPaths.HIDDEN));
    UndoneRun.all(history).stream()
        .filter(one -> one.undoBegan().isAfter(record.startedAt()))
        .forEach(one -> all.addAll(one.hidden()));
  }

  /** As {@link UndoneRun#hidden} has them. */
  PathHashes all() {
    return all;
  }

  /** For the undo of these entries of a journal. */
  BatchHooks watching(List<Journal.Entry> entries, Predicate<Instant> duringAnUndo) {
    Set<Instant> own = entries.stream().map(Journal.Entry::time).collect(Collectors.toSet());
    Predicate<Instant> isAnothers = time -> !own.contains(time) && !duringAnUndo.test(time);
    return new BatchHooks() {
      @Override
      public void counted(Batch batch) {
        batch.changes().stream()
            .filter(change -> change.after() != null && Writes.exists(change.before()))
            .forEach(change -> see(change, isAnothers));
      }
    };
  }

  private void see(Change change, Predicate<Instant> isAnothers) {
    String path = Names.relative(change.name());
    if (all.size() < FULL && isAnothers.test(Values.instant(change.before().getUpdateTime()))) {
      all.add(path);
    }
    if (all.has(path)) {
      change.fields().forEach(field -> all.add(UndoneRun.field(path, field.name())));
    }
  }
}
