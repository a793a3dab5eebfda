package io.github.emberway.internal.command;

import com.google.common.collect.Lists;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationType;
import io.github.emberway.UndoResult;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.UsedParams;
import io.github.emberway.internal.plan.PlanRun;
import io.github.emberway.internal.plan.PlanSettings;
import io.github.emberway.internal.report.UndoReport;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.undo.UndoOrder;
import io.github.emberway.internal.undo.UndoRun;
import io.github.emberway.internal.version.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** {@code undo}: reverts migrations from their journals, newest first. It reads no files. */
public final class Undo {

  private Undo() {}

  public static UndoResult run(Settings settings) {
    boolean dryRun = PlanSettings.isAskedFor(settings);
    return Session.run(
        settings,
        MigrationCatalog::none,
        session -> {
          History.Contents contents = session.history().read();
          List<HistoryRecord> chosen =
              choose(settings, new UndoOrder(session.history(), contents.records()));
          return dryRun
              ? PlanRun.run(
                  session,
                  "undo",
                  session.resolve(contents),
                  Lists.transform(chosen, HistoryRecord::identity),
                  local -> undoAll(local, chosen))
              : undoAll(session, chosen);
        });
  }

  /**
   * The one that wrote last, or all above the target. A repeatable one counts only if it has a
   * journal.
   */
  private static List<HistoryRecord> choose(Settings settings, UndoOrder order) {
    List<HistoryRecord> newestFirst =
        order.newestFirst(record -> record.identity().version() != null || record.hasJournal());
    Version target = settings.find(Setting.TARGET, Version.class).orElse(null);
    Problems problems = new Problems();
    long undoing = newestFirst.stream().filter(HistoryRecord::isUndoing).count();
    List<HistoryRecord> chosen = newestFirst.stream().limit(Math.max(1, undoing)).toList();
    if (target != null) {
      Predicate<HistoryRecord> above =
          record ->
              record.identity().version() != null && record.identity().version().isAbove(target);
      int oldest =
          IntStream.range(0, newestFirst.size())
              .filter(i -> above.test(newestFirst.get(i)))
              .max()
              .orElse(-1);
      // Migrations that are partly undone together end together.
      boolean resumes = newestFirst.stream().anyMatch(above.and(HistoryRecord::isUndoing));
      chosen =
          newestFirst.stream()
              .limit(
                  target.isZero() ? Long.MAX_VALUE : Math.max(oldest + 1L, resumes ? undoing : 0))
              .filter(
                  above.or(
                      record ->
                          record.identity().version() == null || (resumes && record.isUndoing())))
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
    refuseWhatCannotBeUndone(chosen, order, problems);
    problems.refuseIfAny(ErrorCode.VALIDATION_FAILED);
    return chosen;
  }

  private static void refuseWhatCannotBeUndone(
      List<HistoryRecord> chosen, UndoOrder order, Problems problems) {
    for (HistoryRecord record : chosen) {
      String opening = record.identity().label() + " cannot be undone";
      if (record.identity().type() == MigrationType.BASELINE) {
        problems.add(
            "A baseline cannot be undone. Nothing was undone; set target to "
                + record.identity().version()
                + " to undo all that came after it.");
      } else if (!record.hasJournal()) {
        problems.add(
            opening
                + ", because "
                + (record.journal() == HistoryRecord.Journaling.PRUNED
                    ? "its journal was pruned"
                    : "it was not reversible when it started")
                + ". Nothing was undone; write a new migration that reverses it.");
      } else if (!record.isUndoing()) {
        order
            .writtenOver(record, chosen)
            .ifPresent(
                later ->
                    problems.add(
                        opening
                            + " alone, because "
                            + later.identity().label()
                            + " has since written to the same fields. Nothing was undone; set"
                            + " target to a version below both."));
      }
    }
  }

  private static UndoResult undoAll(Session session, List<HistoryRecord> chosen) {
    List<String> warnings = new ArrayList<>(PlanSettings.unusedReports(session.settings()));
    if (session.settings().isSet(Setting.APPROVED_PLAN)) {
      warnings.add("approvedPlan is set, and only migrate is held to it, not undo.");
    }
    for (HistoryRecord record : chosen) {
      UsedParams used = record.params();
      if (used != null && used.getOtherValuesFrom(session.settings().params())) {
        warnings.add(
            record.identity().label()
                + " ran with other params. Undo takes back what that run wrote, whatever params it"
                + " is given.");
      }
    }
    if (chosen.isEmpty()) {
      return new UndoReport(session.target(), List.of(), warnings);
    }
    Set<String> runs = chosen.stream().map(HistoryRecord::run).collect(Collectors.toSet());
    return session
        .holdSteered(
            false,
            () -> true,
            (lease, stop) -> {
              History.Contents contents = session.history().takeOver(lease);
              UndoOrder order = new UndoOrder(session.history(), contents.records());
              // Two runners that start together must not undo one migration each.
              List<HistoryRecord> now =
                  contents.records().stream().noneMatch(record -> runs.contains(record.run()))
                      ? List.of()
                      : choose(session.settings(), order);
              if (now.isEmpty()) {
                warnings.add("Another runner did this undo while this one waited for the lock.");
              }
              if (!now.stream().map(HistoryRecord::run).allMatch(runs::contains)) {
                throw new EmberwayException(
                    ErrorCode.VALIDATION_FAILED,
                    "Another migration ran while undo waited for the lock, so nothing was undone."
                        + " Run info, and then undo again.");
              }
              long first = now.stream().mapToLong(HistoryRecord::rank).min().orElse(Long.MAX_VALUE);
              contents.records().stream()
                  .filter(
                      record ->
                          record.identity().version() == null
                              && record.rank() > first
                              && !now.contains(record)
                              && record.last().counts().written() > 0)
                  .forEach(
                      record ->
                          warnings.add(
                              record.identity().label()
                                  + " ran after what is undone, and stays applied. It does not run"
                                  + " again until it is edited, so check what it has written."));
              UndoRun run = new UndoRun(session, lease, stop, contents.records(), warnings::add);
              return undoOrLog(session, run, now, order, warnings);
            })
        .orElseThrow();
  }

  /** The undo that carries on after a failure no longer knows the migrations that were finished. */
  private static UndoResult undoOrLog(
      Session session,
      UndoRun run,
      List<HistoryRecord> chosen,
      UndoOrder order,
      List<String> warnings) {
    try {
      return new UndoReport(session.target(), run.run(chosen, order), warnings);
    } catch (RuntimeException e) {
      if (!session.runner().isPlan() && !run.undone().isEmpty()) {
        ResultLog.logged(new UndoReport(session.target(), run.undone(), warnings));
      }
      throw e;
    }
  }
}
