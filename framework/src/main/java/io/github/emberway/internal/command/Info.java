package io.github.emberway.internal.command;

import com.google.common.collect.Maps;
import io.github.emberway.InfoResult;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationState;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.LockHolder;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.report.InfoReport;
import io.github.emberway.internal.report.RunReport;
import io.github.emberway.internal.session.ExportDatabase;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.StoredMigrationInfo;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.steering.RunStatus;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.version.Version;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * {@code info}: every migration with its state. What would stop {@code migrate} is a warning here.
 */
public final class Info {
  private Info() {}

  public static InfoResult run(Settings settings) {
    return Session.run(
        settings,
        given -> MigrationCatalog.tolerant(given, false),
        session -> {
          History.Contents contents = session.history().read();
          Resolution resolution = session.resolve(contents);
          LockHolder holder = contents.holder();
          Map<MigrationEntry, MigrationInfo> described =
              Maps.toMap(resolution.entries(), entry -> describe(session, entry));
          return new InfoReport(
              session.target(),
              List.copyOf(described.values()),
              List.copyOf(Maps.filterKeys(described, MigrationEntry::due).values()),
              Optional.ofNullable(resolution.version()).map(Version::toString),
              new RunReport(
                  session.history().controls().read(),
                  holder == null ? null : holder.name(),
                  holder == null ? RunStatus.NONE : holder.status()),
              Stream.of(
                      ExportDatabase.notes(session),
                      session.catalog().faults(""),
                      resolution.problems(),
                      resolution.warnings())
                  .flatMap(List::stream)
                  .toList());
        });
  }

  private static MigrationInfo describe(Session session, MigrationEntry entry) {
    List<String> faults = entry.file() == null ? List.of() : session.catalog().faults(entry.id());
    if (faults.isEmpty() && entry.due()) {
      Problems problems = new Problems();
      session.catalog().compile(List.of(entry.id()), false, problems);
      session.refuseMistakes(entry, problems);
      faults = problems.list();
    }
    if (faults.isEmpty()) {
      return session.describe(entry);
    }
    Spec spec = session.catalog().item(entry.id()).spec();
    MigrationState state =
        spec != null && spec.isUnfinished() ? MigrationState.UNFINISHED : MigrationState.BROKEN;
    return new StoredMigrationInfo(
        new MigrationEntry(entry.file(), entry.record(), state, entry.due()),
        List.of(),
        List.of(),
        faults);
  }
}
