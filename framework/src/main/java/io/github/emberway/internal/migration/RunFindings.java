package io.github.emberway.internal.migration;

import static java.util.Objects.requireNonNull;

import io.github.emberway.EmberwayException;
import io.github.emberway.internal.earlier.EarlierWork;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.loss.Lineage;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.warning.EarlierSteps;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What one run has to report so far, and what its steps know of those before them. Not thread-safe.
 */
final class RunFindings {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  private final List<String> warnings = new ArrayList<>();
  private final List<String> drops = new ArrayList<>();
  private final EarlierSteps earlierSteps = new EarlierSteps();
  private @Nullable EarlierWork earlierWork;
  private Lineage lineage = new Lineage(List::of);

  /**
   * Learns what the migrations that are applied have skipped and derived, which steps were edited,
   * and which runs were undone.
   */
  void recall(Session session, History.Contents contents, Instant now) {
    List<HistoryRecord> records =
        contents.records().stream().sorted(Comparator.comparingLong(HistoryRecord::rank)).toList();
    List<HistoryRecord> applied = records.stream().filter(HistoryRecord::isApplied).toList();
    for (HistoryRecord record : applied) {
      if (record.last().counts().skipped() > 0) {
        ProgressStore progressStore = session.history().progressStore(record);
        progressStore.skips(progressStore.steps()).forEach(earlierSteps::skipped);
      }
    }
    earlierWork =
        new EarlierWork(
            session.history(),
            records,
            record -> session.catalog().find(record.id()).isPresent(),
            now);
    lineage =
        new Lineage(
            () -> applied.stream().flatMap(record -> passesOf(session, record).stream()).toList());
  }

  List<String> warnings() {
    return warnings;
  }

  /** One sentence for each kind of thing that a step has deleted, overwritten or dropped. */
  List<String> drops() {
    return drops;
  }

  EarlierSteps earlierSteps() {
    return earlierSteps;
  }

  /** Only after {@link #recall}. */
  EarlierWork earlierWork() {
    return requireNonNull(earlierWork);
  }

  Lineage lineage() {
    return lineage;
  }

  /** A file that is applied must not stop a run, even if it could not run today. */
  private static List<Lineage.Pass> passesOf(Session session, HistoryRecord record) {
    try {
      return session
          .catalog()
          .find(record.id())
          .map(MigrationCatalog.Item::spec)
          .map(spec -> spec.passes(session.environment(record)))
          .orElse(List.of());
    } catch (EmberwayException e) {
      LOG.debug("What {} has derived is not known.", record.identity().label());
      return List.of();
    }
  }
}
