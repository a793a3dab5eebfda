package io.github.emberway.internal.earlier;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.progress.PathHashes;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;

/**
 * Finds the documents that the application has written between an earlier step that can be undone
 * and this run. The write of a later step moves the time that shows this. Not thread-safe.
 */
final class WritesInBetween {
  private static final int MOST_OF_A_STEP = 5_000;

  private final RangeSet<Instant> ownTimes = TreeRangeSet.create();

  private final Instant runBegan;

  WritesInBetween(Instant runBegan) {
    this.runBegan = runBegan;
  }

  /** Takes the time in which a step or a migration of an earlier run has written, in order. */
  void wrote(Instant from, Instant until, boolean hasJournal) {
    // What comes before the first journal is of no interest.
    if ((hasJournal || !ownTimes.isEmpty()) && !until.isBefore(from)) {
      ownTimes.add(Range.closed(from, until));
    }
  }

  /** For a step that comes after those so far. It adds the documents to {@code found}. */
  BatchHooks watching(PathHashes found) {
    if (ownTimes.isEmpty() || runBegan.isBefore(ownTimes.span().lowerEndpoint())) {
      return BatchHooks.NONE;
    }
    ImmutableRangeSet<Instant> others =
        ImmutableRangeSet.copyOf(ownTimes)
            .complement()
            .subRangeSet(Range.closed(ownTimes.span().lowerEndpoint(), runBegan));
    return new BatchHooks() {
      @Override
      public void counted(Batch batch) {
        for (Change change : batch.changes()) {
          if (found.size() < MOST_OF_A_STEP
              && Writes.exists(change.before())
              && others.contains(Values.instant(change.before().getUpdateTime()))) {
            found.add(Names.relative(change.name()));
          }
        }
      }
    };
  }
}
