package io.github.emberway.internal.command;

import com.google.common.collect.Maps;
import io.github.emberway.InfoResult;
import io.github.emberway.MigrationInfo;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.LockHolder;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.report.InfoReport;
import io.github.emberway.internal.report.RunReport;
import io.github.emberway.internal.session.ExportDatabase;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.steering.RunStatus;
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
        session -> {
          History.Contents contents = session.history().read();
          Resolution resolution = session.resolve(contents);
          LockHolder holder = contents.holder();
          Map<MigrationEntry, MigrationInfo> described =
              Maps.toMap(resolution.entries(), session::describe);
          return new InfoReport(
              session.target(),
              List.copyOf(described.values()),
              List.copyOf(Maps.filterKeys(described, MigrationEntry::due).values()),
              Optional.ofNullable(resolution.version()).map(Version::toString),
              new RunReport(
                  session.history().controls().read(),
                  holder == null ? null : holder.name(),
                  holder == null ? RunStatus.NONE : holder.status()),
              Stream.of(ExportDatabase.notes(session), resolution.problems(), resolution.warnings())
                  .flatMap(List::stream)
                  .toList());
        });
  }
}
