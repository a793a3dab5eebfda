package io.github.emberway.internal.migration;

import com.google.common.base.Suppliers;
import com.google.common.collect.Streams;
import io.github.emberway.EmberwayException;
import io.github.emberway.internal.earlier.Backups;
import io.github.emberway.internal.earlier.EditedSteps;
import io.github.emberway.internal.earlier.FinishedSteps;
import io.github.emberway.internal.earlier.RepeatedMigrations;
import io.github.emberway.internal.earlier.SplitMarkers;
import io.github.emberway.internal.earlier.UndoneDocuments;
import io.github.emberway.internal.earlier.WritesInBetween;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.UndoneRun;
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
import java.util.function.Supplier;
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
  private final FinishedSteps finished = new FinishedSteps();
  private final EditedSteps edited = new EditedSteps();
  private final SplitMarkers splitMarkers = new SplitMarkers();
  private final RepeatedMigrations repeated = new RepeatedMigrations();
  private final Backups backups = new Backups();
  private final WritesInBetween inBetween = new WritesInBetween();
  private Supplier<List<UndoneRun>> undone = List::of;
  private Lineage lineage = new Lineage(List::of);

  /**
   * Learns what the migrations that are applied have skipped and derived, which steps were edited,
   * and which runs were undone.
   */
  void recall(Session session, History.Contents contents) {
    List<HistoryRecord> applied =
        contents.records().stream()
            .filter(HistoryRecord::isApplied)
            .sorted(Comparator.comparingLong(HistoryRecord::rank))
            .toList();
    for (HistoryRecord record : applied) {
      Instant finished = record.last().finishedAt();
      if (finished != null) {
        inBetween.wrote(record.startedAt(), finished, record.hasJournal());
      }
      if (record.last().counts().skipped() > 0) {
        ProgressStore progressStore = session.history().progressStore(record);
        progressStore.skips(progressStore.steps()).forEach(earlierSteps::skipped);
      }
    }
    // One whose file is gone has a warning of its own.
    applied.stream()
        .filter(record -> session.catalog().find(record.id()).isPresent())
        .forEach(repeated::applied);
    // Only the latest, since each costs a query.
    Streams.findLast(applied.stream().filter(record -> record.identity().version() != null))
        .filter(record -> record.last().counts().written() > 0)
        .ifPresent(
            record ->
                edited.add(
                    record.identity().label(), session.history().progressStore(record).steps()));
    undone = Suppliers.memoize(() -> UndoneRun.all(session.history()));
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

  FinishedSteps finished() {
    return finished;
  }

  EditedSteps edited() {
    return edited;
  }

  RepeatedMigrations repeated() {
    return repeated;
  }

  Backups backups() {
    return backups;
  }

  WritesInBetween inBetween() {
    return inBetween;
  }

  SplitMarkers splitMarkers() {
    return splitMarkers;
  }

  UndoneDocuments undoneDocumentsOf(HistoryRecord record) {
    return new UndoneDocuments(record, undone);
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
