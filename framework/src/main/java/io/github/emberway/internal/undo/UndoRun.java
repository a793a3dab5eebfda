package io.github.emberway.internal.undo;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.firestore.v1.Write;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationState;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.Lease;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.history.UndoneRun;
import io.github.emberway.internal.indexrun.IndexRun;
import io.github.emberway.internal.journal.Journal;
import io.github.emberway.internal.journal.LeftAloneNotes;
import io.github.emberway.internal.migration.MigrationWarnings;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.StoredMigrationInfo;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.OnError;
import io.github.emberway.internal.step.Skip;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.warning.EarlierSteps;
import io.github.emberway.internal.warning.StepWatch;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Undoes the chosen migrations under the lease, and deletes their records. */
public final class UndoRun {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);
  private static final OnError ON_ERROR =
      new OnError(false, 0, "Fix the document and run undo again.");

  private final Session session;
  private final History history;
  private final Lease lease;
  private final StopRequest stop;
  private final List<HistoryRecord> records;
  private final LeftAloneNotes leftAlone;
  private final Consumer<String> warn;
  private final Map<HistoryRecord, MigrationWarnings> warnings = new HashMap<>();
  private final Map<HistoryRecord, HiddenWrites> hidden = new HashMap<>();
  private final Map<HistoryRecord, MigrationInfo> undone = new LinkedHashMap<>();

  /** {@code records} are all that the history has. */
  public UndoRun(
      Session session,
      Lease lease,
      StopRequest stop,
      List<HistoryRecord> records,
      Consumer<String> warn) {
    this.warn = warn;
    this.session = session;
    this.history = session.history();
    this.lease = lease;
    this.stop = stop;
    this.records = records;
    this.leftAlone = new LeftAloneNotes(history.rpc(), history.collection());
  }

  /** Notes on what undo has left alone serve only the journals that are older. */
  public static void dropNotes(History history, Lease lease) {
    ProgressStore.purgeAll(
        history.rpc(), new LeftAloneNotes(history.rpc(), history.collection()).collection(), lease);
  }

  public List<MigrationInfo> run(List<HistoryRecord> chosen, UndoOrder order) {
    session.checkIndexSteps(
        chosen.stream()
            .flatMap(record -> new IndexUndo(session, record, stop).steps().stream())
            .toList(),
        stop);
    Deque<UndoOrder.Pass> ahead = new ArrayDeque<>(order.passes(chosen));
    for (HistoryRecord record : chosen) {
      if (!undone.containsKey(record)) {
        // Migrations whose writes lie between each other's begin and end together.
        Set<HistoryRecord> group = new LinkedHashSet<>(List.of(record));
        List<UndoOrder.Pass> passes = new ArrayList<>();
        while (ahead.stream().map(UndoOrder.Pass::record).anyMatch(group::contains)) {
          group.add(ahead.element().record());
          passes.add(ahead.remove());
        }
        begin(group);
        group.forEach(one -> undoIndexes(one, IndexUndo::beforeDocuments));
        for (int i = 0; i < passes.size(); i++) {
          undo(
              passes.get(i),
              i + 1 < passes.size() || !ahead.isEmpty() || !chosen.containsAll(withJournals()));
        }
        group.forEach(one -> undoIndexes(one, IndexUndo::afterDocuments));
        group.forEach(this::end);
      }
    }
    return chosen.stream().map(record -> requireNonNull(undone.get(record))).toList();
  }

  /** So far, for a run that has failed. */
  public List<MigrationInfo> undone() {
    return List.copyOf(undone.values());
  }

  private void begin(Set<HistoryRecord> group) {
    List<Write> writes = new ArrayList<>();
    for (HistoryRecord record : group) {
      LOG.info(
          "{} {}",
          !session.runner().isPlan() ? "Undoing" : "Planning the undo of",
          record.identity().label());
      writes.add(history.save(record.undoing(lease)));
      writes.add(leftAlone.undoOf(record.run(), false));
      UndoneRun.note(history, record, false, List.of(), hiddenBy(record).all())
          .ifPresent(writes::add);
    }
    lease.commit(writes);
  }

  private void undo(UndoOrder.Pass pass, boolean moreToUndo) {
    HistoryRecord record = pass.record();
    ProgressStore backward = history.undoProgressStore(record);
    SavedStep earlier = Maps.uniqueIndex(backward.steps(), SavedStep::number).get(pass.number());
    if (earlier != null && earlier.done()) {
      return;
    }
    int largest = pass.entries().stream().mapToInt(Journal.Entry::documents).max().orElse(1);
    Tuning tuning =
        session
            .tuning()
            .forStep(
                session.settings().isSet(Setting.BATCH_SIZE) ? 0 : largest,
                pass.entries().stream().anyMatch(Journal.Entry::ordered) ? 1 : 0,
                0);
    Predicate<Instant> duringAnUndo = leftAlone.duringAnUndo();
    Step step =
        new Step(
            record.identity().script() + ", step " + pass.step().number(),
            "undo",
            history
                .progressStore(record)
                .journal(pass.step())
                .toUndo(pass.entries(), leftAlone, duringAnUndo, moreToUndo),
            (document, lookedUp) -> Draft.of(document),
            null,
            pass.step().fingerprint(),
            tuning,
            ON_ERROR);
    Engine engine =
        new Engine(session.rpc(), lease, backward, history.collection(), lease.steering(), false);
    StepWatch watch = new StepWatch(step, new EarlierSteps(), session.runner().probe(session));
    session.runner().begin(session, record);
    SavedStep done =
        session
            .runner()
            .run(
                engine,
                pass.number(),
                step,
                earlier,
                watch.and(hiddenBy(record).watching(pass.entries(), duringAnUndo)));
    warningsOf(record).stepEnded(pass.step().number(), step, done, watch);
  }

  private void undoIndexes(HistoryRecord record, BiConsumer<IndexUndo, IndexRun> phase) {
    session.runner().begin(session, record);
    IndexUndo undo = new IndexUndo(session, record, stop);
    phase.accept(
        undo,
        new IndexRun(
            session.rpc(),
            session.target(),
            lease,
            stop,
            history.undoProgressStore(record).indexLog(),
            warning ->
                warningsOf(record).tell(undo.number(), record.identity().script(), warning)));
  }

  private HiddenWrites hiddenBy(HistoryRecord record) {
    return hidden.computeIfAbsent(record, absent -> new HiddenWrites(history, record));
  }

  private MigrationWarnings warningsOf(HistoryRecord record) {
    return warnings.computeIfAbsent(record, absent -> new MigrationWarnings(session, warn));
  }

  private void end(HistoryRecord record) {
    // A plan lists the migration even if no pass was left to do.
    session.runner().begin(session, record);
    warningsOf(record).afterTheLastStep();
    ProgressStore backward = history.undoProgressStore(record);
    List<SavedStep> steps = backward.steps();
    List<Skip> listed = backward.skips(steps);
    undone.put(
        record,
        new StoredMigrationInfo(
            new MigrationEntry(record.identity(), null, MigrationState.PENDING, true),
            steps,
            listed));
    UndoneRun.note(
            history, record, true, Lists.transform(listed, Skip::path), hiddenBy(record).all())
        .ifPresent(note -> lease.commit(List.of(note)));
    // The journal goes before the record, so that no crash leaves users' data where info cannot see
    // it.
    history.progressStore(record).purge(lease);
    backward.purge(lease);
    if (undone.keySet().containsAll(withJournals())) {
      dropNotes(history, lease);
    } else {
      lease.commit(List.of(leftAlone.undoOf(record.run(), true)));
    }
    // This comes last, or a repeated undo would go on to the migration before.
    lease.commit(List.of(history.delete(record)));
  }

  private List<HistoryRecord> withJournals() {
    return records.stream().filter(HistoryRecord::hasJournal).toList();
  }
}
