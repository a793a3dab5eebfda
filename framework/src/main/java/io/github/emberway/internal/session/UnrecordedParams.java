package io.github.emberway.internal.session;

import io.github.emberway.MigrationState;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.Lease;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.history.UsedParams;
import io.github.emberway.internal.progress.ProgressAfterEdit;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.text.Problems;
import java.util.List;
import java.util.Map;

/**
 * Works out the params of the repeatable migrations that release 0.1.0 applied. It left them out of
 * the record, and only the fingerprints of the steps hold them.
 */
public final class UnrecordedParams {
  private UnrecordedParams() {}

  /** The history, with the params filled in where they matter to this run. */
  static History.Contents fillIn(Session session, History.Contents contents) {
    return session.settings().params().isEmpty()
        ? contents
        : new History.Contents(
            contents.records().stream().map(record -> fillIn(session, record)).toList(),
            contents.holder());
  }

  /** Stores what has been worked out, so that later starts need not read the steps again. */
  public static void store(
      Session session, History.Contents contents, Resolution resolution, Lease lease) {
    for (MigrationEntry entry : resolution.entries()) {
      HistoryRecord record = entry.record();
      if (record != null
          && entry.state() == MigrationState.APPLIED
          && !contents.records().contains(record)) {
        lease.commit(List.of(session.history().save(record)));
      }
    }
  }

  private static HistoryRecord fillIn(Session session, HistoryRecord record) {
    if (record.params() != null || !record.isApplied() || record.identity().version() != null) {
      return record;
    }
    MigrationCatalog.Item item = session.catalog().find(record.id()).orElse(null);
    Spec spec = item == null || item.identity().differsFrom(record.identity()) ? null : item.spec();
    if (spec == null || !spec.mentionsParams()) {
      return record;
    }
    Problems problems = new Problems();
    session.catalog().compile(List.of(record.id()), true, problems);
    if (problems.any()) {
      return record;
    }
    boolean changed =
        ProgressAfterEdit.differs(
            session.history().progressStore(record).steps(), session.steps(spec, record));
    return record.withParams(changed ? new UsedParams(Map.of(), true) : session.paramsOf(spec));
  }
}
