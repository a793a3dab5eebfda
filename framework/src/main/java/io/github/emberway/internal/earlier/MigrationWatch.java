package io.github.emberway.internal.earlier;

import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.engine.StepSequence;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.progress.KeptPaths;
import io.github.emberway.internal.progress.PathHashes;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.Step;
import java.time.Instant;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts all the watches of this package around each step of one migration. Not thread-safe. */
public final class MigrationWatch {
  private static final String STARTS_AGAIN =
      "After a repair, a repeatable migration goes over the documents that are done again.";

  private final EarlierWork work;
  private final UndoneDocuments undone;
  private final boolean isRepeatable;
  private final Instant began;
  private final @Nullable String whyItRepeats;
  private final ResumeWarnings resumed = new ResumeWarnings();
  private final ChainedSteps chained = new ChainedSteps();

  MigrationWatch(
      EarlierWork work,
      UndoneDocuments undone,
      HistoryRecord record,
      @Nullable String whyItRepeats) {
    this.work = work;
    this.undone = undone;
    this.isRepeatable = record.identity().version() == null;
    this.began = record.startedAt();
    this.whyItRepeats = whyItRepeats;
  }

  /** {@code run} is given the step, with advice for its failures, and the hooks to run it with. */
  public SavedStep around(
      Step step,
      StepSequence.Place place,
      Engine engine,
      Consumer<String> warn,
      BiFunction<Step, BatchHooks, SavedStep> run) {
    SavedStep earlier = place.earlier();
    resumed.warnOf(step, place, warn);
    SplitMarkers.Watch markers = work.splitMarkers.watching(step);
    PathHashes hidden = new PathHashes();
    StandingTargets standing = new StandingTargets(step.fingerprint(), began, new PathHashes());
    Backups.Watch backups = work.backups.watching(step);
    UndoneDocuments.OfAStep undoneOfIt = undone.of(step.fingerprint());
    RerunWatch rerun = new RerunWatch(undoneOfIt, step);
    PassedOver passedOver = new PassedOver(step, earlier);
    MovedTimes.Watch times = work.movedTimes.watching(step);
    HalfUndone halfUndone = new HalfUndone(undoneOfIt);
    BatchHooks hooks =
        work.finished
            .watchingForAFix(earlier, warn)
            .and(work.edited.watching(step, warn))
            .and(passedOver)
            .and(whyItRepeats == null ? BatchHooks.NONE : new RepeatWatch(step, whyItRepeats, warn))
            .and(
                engine.keepsJournal()
                    ? work.inBetween.watching(hidden).and(standing).and(markers)
                    : BatchHooks.NONE)
            .and(chained.watching(step, warn))
            .and(backups)
            .and(rerun)
            .and(halfUndone)
            .and(times)
            .and(work.lastWrites);
    Step reading = step.alsoReading(chained.needs(step));
    SavedStep done;
    try {
      done =
          run.apply(
              work.finished.withAdvice(isRepeatable ? reading.withAdvice(STARTS_AGAIN) : reading),
              hooks);
    } finally {
      passedOver.warning().ifPresent(warn);
      rerun.warning().ifPresent(warn);
      halfUndone.warnings().forEach(warn);
      times.warnings().forEach(warn);
      if (engine.keepsJournal()) {
        markers.end().ifPresent(warn);
      }
    }
    backups.warning().ifPresent(warn);
    keep(engine, KeptPaths.DOUBTED, rerun.doubted());
    hidden.addAll(standing.found());
    keep(engine, KeptPaths.HIDDEN, hidden);
    if (earlier != null && earlier.done()) {
      work.inBetween.wrote(earlier.began(), earlier.lastStored(), engine.keepsJournal());
    }
    chained.add(step, earlier);
    work.finished.add(step, done);
    work.edited.add(step, done);
    work.movedTimes.add(step, done);
    return done;
  }

  private static void keep(Engine engine, KeptPaths kind, PathHashes paths) {
    if (paths.size() > 0 && engine.keepsJournal()) {
      engine.guardedWriter().commit(List.of(engine.progressStore().keep(kind, paths)));
    }
  }
}
