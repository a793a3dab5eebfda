package io.github.emberway.internal.command;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationState;
import io.github.emberway.UndoResult;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.engine.Ledger;
import io.github.emberway.internal.engine.SavedStep;
import io.github.emberway.internal.engine.StepRunner;
import io.github.emberway.internal.history.Entry;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.Lease;
import io.github.emberway.internal.journal.Journal;
import io.github.emberway.internal.report.UndoReport;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.OnError;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.version.Version;
import io.github.emberway.internal.wire.Stop;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code undo}: reverts migrations from their journals, newest first. It reads no files. */
public final class Undo {
  private static final Logger LOG = LoggerFactory.getLogger(Emberway.class);
  private static final OnError ON_ERROR =
      new OnError(false, 0, "Fix the document and run undo again.");

  private Undo() {}

  public static UndoResult run(Settings settings) {
    boolean dryRun = Rehearsal.isAskedFor(settings);
    return Session.run(
        settings,
        Catalog::none,
        session -> {
          History.Contents contents = session.history().read();
          List<HistoryRecord> chosen = choose(settings, contents);
          return dryRun
              ? Rehearsal.run(
                  session,
                  "undo",
                  session.resolve(contents),
                  Lists.transform(chosen, HistoryRecord::identity),
                  local -> undoAll(local, chosen))
              : undoAll(session, chosen);
        });
  }

  /**
   * The newest by rank, or all above the target. A repeatable one counts only if it has a journal.
   */
  private static List<HistoryRecord> choose(Settings settings, History.Contents contents) {
    List<HistoryRecord> newestFirst =
        contents.records().stream()
            .filter(record -> record.identity().version() != null || record.hasJournal())
            .sorted(
                Comparator.comparing(HistoryRecord::isUndoing)
                    .thenComparingLong(HistoryRecord::rank)
                    .reversed())
            .toList();
    Version target = settings.find(Setting.TARGET, Version.class).orElse(null);
    Problems problems = new Problems();
    List<HistoryRecord> chosen = newestFirst.stream().limit(1).toList();
    if (target != null) {
      Predicate<HistoryRecord> above =
          record ->
              record.identity().version() != null && record.identity().version().isAbove(target);
      long firstRank =
          newestFirst.stream()
              .filter(above)
              .mapToLong(HistoryRecord::rank)
              .min()
              .orElse(Long.MAX_VALUE);
      chosen =
          newestFirst.stream()
              .filter(
                  above.or(
                      record -> record.identity().version() == null && record.rank() > firstRank))
              .toList();
      if (!target.isZero()
          && newestFirst.stream().noneMatch(record -> target.equals(record.identity().version()))) {
        problems.add(
            "target is "
                + target
                + ", and the history has no such version. Give the version that is to stay, or 0 to"
                + " undo everything.");
      }
    }
    chosen.stream()
        .filter(record -> record.journal() != HistoryRecord.Journaling.KEPT)
        .forEach(
            record ->
                problems.add(
                    record.identity().label()
                        + " cannot be undone, because "
                        + (record.journal() == HistoryRecord.Journaling.PRUNED
                            ? "its journal was pruned"
                            : "it was not reversible when it started")
                        + ". Nothing was undone; write a new migration that reverses it."));
    problems.refuseIfAny(ErrorCode.VALIDATION_FAILED);
    return chosen;
  }

  private static UndoResult undoAll(Session session, List<HistoryRecord> chosen) {
    if (chosen.isEmpty()) {
      return new UndoReport(session.target(), List.of());
    }
    Set<String> runs = chosen.stream().map(HistoryRecord::run).collect(Collectors.toSet());
    return session
        .lock()
        .hold(
            () -> true,
            (lease, stop) -> {
              History.Contents contents = session.history().takeOver(lease);
              // Two runners that start together must not undo one migration each.
              List<HistoryRecord> now =
                  contents.records().stream().noneMatch(record -> runs.contains(record.run()))
                      ? List.of()
                      : choose(session.settings(), contents);
              if (!now.stream().map(HistoryRecord::run).allMatch(runs::contains)) {
                throw new EmberwayException(
                    ErrorCode.VALIDATION_FAILED,
                    "Another migration ran while undo waited for the lock, so nothing was undone."
                        + " Run info, and then undo again.");
              }
              return new UndoReport(
                  session.target(),
                  now.stream().map(record -> undo(session, record, lease, stop)).toList());
            })
        .orElseThrow();
  }

  private static MigrationInfo undo(Session session, HistoryRecord record, Lease lease, Stop stop) {
    LOG.info(
        "{} {}",
        !session.isDryRun() ? "Undoing" : "Planning the undo of",
        record.identity().label());
    History history = session.history();
    Ledger forward = history.ledger(record);
    Ledger backward = history.undoLedger(record);
    lease.commit(List.of(history.save(record.undoing(lease))));
    Engine engine = new Engine(session.wire(), lease, backward, history.collection(), stop, false);
    StepRunner runner = session.begin(record);
    Map<Integer, SavedStep> undone =
        new TreeMap<>(Maps.uniqueIndex(backward.steps(), SavedStep::number));
    for (SavedStep step : Lists.reverse(forward.steps())) {
      SavedStep earlier = undone.get(step.number());
      if (step.counts().written() > 0 && (earlier == null || !earlier.done())) {
        undone.put(
            step.number(),
            runner.run(
                engine, step.number(), reverse(session, record, step), earlier, BatchHooks.NONE));
      }
    }
    List<SavedStep> steps = List.copyOf(undone.values());
    MigrationInfo result =
        new Described(
            new Entry(record.identity(), null, MigrationState.PENDING, true),
            steps,
            backward.skips(steps));
    // The journal goes before the record, so that no crash leaves users' data where info cannot see
    // it.
    forward.purge(lease);
    backward.purge(lease);
    // This comes last, or a repeated undo would go on to the migration before.
    lease.commit(List.of(history.delete(record)));
    return result;
  }

  private static Step reverse(Session session, HistoryRecord record, SavedStep step) {
    Journal.Entries entries = session.history().ledger(record).journal(step).entries();
    int largest =
        entries.selection().sizes().values().stream().max(Comparator.naturalOrder()).orElse(1);
    Tuning tuning =
        session
            .tuning()
            .forStep(
                session.settings().isSet(Setting.BATCH_SIZE) ? 0 : largest,
                entries.ordered() ? 1 : 0,
                0);
    return new Step(
        record.identity().script() + ", step " + step.number(),
        "undo",
        entries.selection(),
        (document, lookedUp) -> Draft.of(document),
        null,
        step.fingerprint(),
        tuning,
        ON_ERROR);
  }
}
