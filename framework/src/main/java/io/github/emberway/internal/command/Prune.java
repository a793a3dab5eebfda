package io.github.emberway.internal.command;

import static java.util.stream.Collectors.joining;

import io.github.emberway.Result;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.Lease;
import io.github.emberway.internal.history.UndoneRun;
import io.github.emberway.internal.plan.PlanSettings;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.report.SentenceReport;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.undo.UndoRun;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.internal.version.Version;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** {@code prune}: deletes the journals of applied migrations. It reads no files. */
public final class Prune {
  private Prune() {}

  public static Result run(Settings settings) {
    PlanSettings.refuse(settings, "prune");
    return Session.run(
        settings,
        MigrationCatalog::none,
        session -> {
          History.Contents contents = session.history().read();
          List<String> pruned =
              choose(settings, contents).isEmpty()
                  ? List.of()
                  : session
                      .lock()
                      .hold(() -> true, (lease, stop) -> prune(session, lease))
                      .orElseThrow();
          String sentence =
              pruned.isEmpty()
                  ? "There is no journal to prune."
                  : pruned.stream()
                      .map(
                          script ->
                              Text.safe(script)
                                  + ": deleted its journal. It can no longer be undone.")
                      .collect(joining("\n"));
          return new SentenceReport(
              "prune",
              session.target(),
              sentence,
              Map.of("pruned", pruned),
              keptJournals(contents));
        });
  }

  private static List<String> keptJournals(History.Contents contents) {
    return contents.records().stream()
        .filter(record -> record.hasJournal() && !record.isApplied())
        .map(
            record ->
                record.identity().label()
                    + (record.isUndoing() ? " is partly undone" : " is part-done")
                    + ", so it keeps its journal.")
        .toList();
  }

  private static List<String> prune(Session session, Lease lease) {
    List<String> pruned = new ArrayList<>();
    List<UndoneRun> undone = UndoneRun.all(session.history());
    for (HistoryRecord record : choose(session.settings(), session.history().takeOver(lease))) {
      // Marked first, so that undo never meets half a journal. A second prune finishes the
      // deleting.
      if (record.hasJournal()) {
        lease.commit(List.of(session.history().save(record.pruned())));
        pruned.add(record.identity().script());
      }
      session.history().progressStore(record).purgeJournals(lease);
      List<SavedStep> steps =
          undone.isEmpty() ? List.of() : session.history().progressStore(record).steps();
      undone.stream()
          .filter(
              one -> steps.stream().anyMatch(step -> one.isFollowedBy(record, step.fingerprint())))
          .forEach(one -> lease.commit(List.of(Writes.delete(one.name()))));
    }
    if (session.history().read().records().stream().noneMatch(HistoryRecord::hasJournal)) {
      UndoRun.dropNotes(session.history(), lease);
    }
    return pruned;
  }

  private static List<HistoryRecord> choose(Settings settings, History.Contents contents) {
    Optional<Version> target = settings.find(Setting.TARGET, Version.class);
    return contents.records().stream()
        .filter(record -> record.isApplied() && record.journal() != HistoryRecord.Journaling.NONE)
        .filter(
            record ->
                target.isEmpty()
                    || (record.identity().version() != null
                        && !record.identity().version().isAbove(target.get())))
        .sorted(Comparator.comparingLong(HistoryRecord::rank))
        .toList();
  }
}
