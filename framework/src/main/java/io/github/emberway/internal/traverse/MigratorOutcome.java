package io.github.emberway.internal.traverse;

import io.github.emberway.SkippedDocument;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.traverse.MigratorResult;
import java.util.List;

/** The result of a migrator's operation. */
public record MigratorOutcome(
    long readDocCount,
    long matchedDocCount,
    long migratedDocCount,
    long skippedDocCount,
    List<SkippedDocument> skipped)
    implements MigratorResult {
  public static MigratorOutcome of(SavedStep step, ProgressStore progressStore) {
    Counts counts = step.counts();
    return new MigratorOutcome(
        counts.read(),
        counts.matched(),
        counts.written(),
        counts.skipped(),
        List.copyOf(progressStore.skips(List.of(step))));
  }
}
