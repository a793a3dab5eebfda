package io.github.emberway.internal.command;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Write;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationState;
import io.github.emberway.MigrationType;
import io.github.emberway.RepairResult;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.Lease;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.history.UndoneRun;
import io.github.emberway.internal.history.UsedParams;
import io.github.emberway.internal.plan.PlanSettings;
import io.github.emberway.internal.progress.IndexLog;
import io.github.emberway.internal.progress.ProgressAfterEdit;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.report.RepairReport;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.step.MigrationStep;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code repair}: accepts edited files. It decides everything before it writes anything. */
public final class Repair {
  /** One change: what to say, what to write, and the progress store to delete afterwards. */
  private record Fix(String sentence, List<Write> writes, @Nullable ProgressStore abandoned) {}

  private final Session session;
  private final Problems problems = new Problems();

  /** By the run that each is about. */
  private final Map<String, Write> restartNotes;

  private Repair(Session session, Map<String, Write> restartNotes) {
    this.session = session;
    this.restartNotes = restartNotes;
  }

  public static RepairResult run(Settings settings) {
    PlanSettings.refuse(settings, "repair");
    return Session.run(
        settings,
        session -> {
          Resolution resolution = session.resolve(session.history().read());
          List<String> changes =
              new Repair(session, Map.of()).fixes(resolution).isEmpty()
                  ? List.of()
                  : session
                      .lock()
                      .hold(
                          () -> true,
                          (lease, stop) -> new Repair(session, restartNotes(session)).apply(lease))
                      .orElseThrow();
          List<String> warnings =
              resolution.entries().stream()
                  .filter(entry -> entry.file() == null && entry.state() != MigrationState.BASELINE)
                  .map(
                      entry ->
                          entry.identity().label()
                              + " is not in the locations, and its record is kept."
                              + (entry.state() == MigrationState.MISSING
                                      && entry.identity().version() != null
                                  ? " Restore it, or set ignoreMissing."
                                  : ""))
                  .toList();
          return new RepairReport(session.target(), changes, warnings);
        });
  }

  private static Map<String, Write> restartNotes(Session session) {
    Map<String, Write> notes = new HashMap<>();
    if (session.settings().flag(Setting.RESTART)) {
      for (HistoryRecord record : session.history().read().records()) {
        if (!record.isApplied()) {
          UndoneRun.noteOfARestart(session.history(), record)
              .ifPresent(note -> notes.put(record.run(), note));
        }
      }
    }
    return notes;
  }

  private List<String> apply(Lease lease) {
    List<Fix> fixes = fixes(session.resolve(session.history().takeOver(lease)));
    for (Fix fix : fixes) {
      lease.commit(fix.writes());
      if (fix.abandoned() != null) {
        fix.abandoned().purge(lease);
      }
    }
    return fixes.stream().map(Fix::sentence).toList();
  }

  private List<Fix> fixes(Resolution resolution) {
    resolution.displaced().forEach(problems::add);
    problems.refuseIfAny(ErrorCode.VALIDATION_FAILED);
    List<MigrationEntry> entries =
        resolution.entries().stream()
            .filter(
                entry ->
                    entry.file() != null
                        && entry.state() != MigrationState.UNDOING
                        && (entry.state() == MigrationState.CHANGED || entry.unfinished() != null))
            .toList();
    for (MigrationEntry entry : entries) {
      if (entry.unfinished() != null && !restart()) {
        session.catalog().compile(List.of(entry.id()), true, problems);
        session.refuseMistakes(entry, problems);
      }
    }
    problems.refuseIfAny(ErrorCode.INVALID_MIGRATION);
    List<Fix> fixes = entries.stream().map(this::fix).flatMap(Optional::stream).toList();
    problems.refuseIfAny(ErrorCode.PROGRESS_MISMATCH);
    return fixes;
  }

  private Optional<Fix> fix(MigrationEntry entry) {
    HistoryRecord record = requireNonNull(entry.record());
    String label = entry.identity().label();
    if (record.isApplied()) {
      return Optional.of(
          new Fix(
              label
                  + ": accepted the edit. It stays applied, and does not run again."
                  + lateJournal(record),
              List.of(session.history().save(record.withIdentity(entry.identity()))),
              null));
    }
    ProgressStore progressStore = session.history().progressStore(record);
    List<SavedStep> saved = progressStore.steps();
    String written = Text.count(SavedStep.sum(saved).written(), "document");
    if (restart() && record.hasJournal() && progressStore.hasWritten(saved)) {
      problems.add(
          label
              + ": a restart would drop the journal of the "
              + written
              + " that it has written. Run undo instead, and then migrate.");
      return Optional.empty();
    }
    if (restart() && record.hasJournal() && !progressStore.indexLog().entries().isEmpty()) {
      problems.add(
          label
              + ": a restart would forget which indexes it has changed. Run undo instead, and then"
              + " migrate.");
      return Optional.empty();
    }
    if (restart()) {
      return Optional.of(
          new Fix(
              label
                  + ": forgot its progress. It will run from the start, also over the "
                  + written
                  + " that it has written."
                  + IndexLog.leftBehind(progressStore.indexLog().entries(), List.of())
                      .map(" "::concat)
                      .orElse(""),
              Stream.concat(
                      Stream.of(session.history().delete(record)),
                      Stream.ofNullable(restartNotes.get(record.run())))
                  .toList(),
              progressStore));
    }
    ProgressAfterEdit afterEdit = afterEdit(entry, record, saved);
    if (afterEdit.misfit() != null) {
      problems.add(
          label
              + ": its saved progress no longer fits, because "
              + afterEdit.misfit()
              + ". In all, the migration has written "
              + written
              + (record.hasJournal()
                  ? ". Take that edit back, or run undo and then migrate."
                  : ". Undo that edit, or run repair with restart (--restart, -Dfirestore.restart)"
                      + " to run all of it from the start, over those documents too."));
    }
    if (entry.state() != MigrationState.CHANGED && !session.beganWithOtherParams(record)) {
      return Optional.empty();
    }
    return Optional.of(accept(entry, progressStore, saved, afterEdit));
  }

  private Fix accept(
      MigrationEntry entry,
      ProgressStore progressStore,
      List<SavedStep> saved,
      ProgressAfterEdit afterEdit) {
    MigrationCatalog.Item item = session.catalog().item(entry.id());
    HistoryRecord record = requireNonNull(entry.record()).withIdentity(entry.identity());
    record = session.withJournalAsInFile(record, saved);
    if (record.params() != null) {
      record =
          record.withParams(
              item.spec() == null
                  ? record.params().withValues(session.settings().params())
                  : session.paramsOf(item.spec()));
    }
    List<Write> writes = new ArrayList<>(List.of(session.history().save(record)));
    StringBuilder sentence =
        new StringBuilder(
            entry.identity().label()
                + ": accepted the "
                + (entry.state() == MigrationState.CHANGED ? "edit." : "new params.")
                + lateJournal(record));
    for (SavedStep step : afterEdit.kept()) {
      writes.add(progressStore.save(step));
      sentence.append(
          " Step "
              + step.number()
              + (step.done()
                  ? " had finished, and does not run again."
                  : " keeps its progress: the edit does not reach the "
                      + Text.count(step.counts().read(), "document")
                      + " already done."));
    }
    if (afterEdit.kept().stream().anyMatch(step -> step.edit() != null)) {
      sentence.append(
          " What was written keeps the old result, so a later step or migration must not do that"
              + " work on it again.");
    }
    List<IndexLog.Entry> indexChanges = progressStore.indexLog().entries();
    for (SavedStep step : afterEdit.dropped()) {
      writes.addAll(progressStore.replace(step));
      long written = step.counts().written();
      Optional<String> left =
          IndexLog.leftBehind(
              indexChanges.stream().filter(one -> one.step() == step.number()).toList(), List.of());
      sentence.append(
          " Step "
              + step.number()
              + (left.isPresent()
                  ? " starts again. " + left.get()
                  : written == 0
                      ? " had written nothing, and starts again."
                      : " starts again, also over the "
                          + Text.count(written, "document")
                          + " that it has written."));
    }
    return new Fix(
        sentence
            + " Run migrate to carry on."
            + whatMayStopIt(item.spec(), record, afterEdit.kept()),
        writes,
        null);
  }

  private String whatMayStopIt(@Nullable Spec spec, HistoryRecord record, List<SavedStep> kept) {
    if (spec == null) {
      return kept.isEmpty()
          ? ""
          : " Only that can tell whether the class still asks for the same steps.";
    }
    List<MigrationStep> steps = session.steps(spec, record);
    return kept.stream()
        .filter(
            saved ->
                !saved.done()
                    && steps.get(saved.number() - 1) instanceof Step step
                    && step.editor().ownWrites().mayBeSeen()
                    && !saved.hasOldValuesFor(step.editor().ownWrites()))
        .findFirst()
        .map(
            saved ->
                " Step "
                    + saved.number()
                    + " has kept no old values for its new lookups, so a document fails if its"
                    + " lookup may meet one that is done.")
        .orElse("");
  }

  private String lateJournal(HistoryRecord record) {
    return record.journal() == HistoryRecord.Journaling.NONE
            && session.catalog().item(record.id()).reversible()
        ? " It has run without a journal, so it cannot be undone although it is reversible now."
        : "";
  }

  /** A Java migration's steps are known only when it runs, so they are checked then. */
  private ProgressAfterEdit afterEdit(
      MigrationEntry entry, HistoryRecord record, List<SavedStep> saved) {
    Spec spec = session.catalog().item(entry.id()).spec();
    List<MigrationStep> steps = spec == null ? List.of() : session.steps(spec, record);
    if (entry.identity().version() == null) {
      return ProgressAfterEdit.ofRepeatable(saved, steps);
    }
    if (spec == null && record.identity().type() == MigrationType.JAVA) {
      return ProgressAfterEdit.ofClass(saved);
    }
    UsedParams used = Objects.requireNonNullElse(record.params(), UsedParams.NONE);
    return ProgressAfterEdit.of(
        saved,
        record.identity().steps(),
        steps,
        number ->
            spec != null && used.differIn(spec.queryParams(number), session.settings().params()));
  }

  private boolean restart() {
    return session.settings().flag(Setting.RESTART);
  }
}
