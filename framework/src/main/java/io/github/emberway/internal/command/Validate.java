package io.github.emberway.internal.command;

import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationInfo;
import io.github.emberway.ValidateResult;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.report.ValidateReport;
import io.github.emberway.internal.session.ExportDatabase;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.StartupSession;
import io.github.emberway.internal.session.StoredMigrationInfo;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Problems;
import java.util.List;
import java.util.stream.Stream;

/** {@code validate}: the checks of {@code migrate}, and nothing else. */
public final class Validate {
  private Validate() {}

  public static ValidateResult run(Settings settings) {
    return settings.flag(Setting.OFFLINE)
        ? offline(settings)
        : StartupSession.run(settings, Validate::online);
  }

  private static ValidateResult online(Session session, History.Contents contents) {
    Resolution resolution = session.validate(contents);
    return new ValidateReport(
        session.target(),
        session.catalog().identities().size(),
        resolution.due().stream().<MigrationInfo>map(StoredMigrationInfo::new).toList(),
        Stream.of(ExportDatabase.notes(session), resolution.warnings(), session.doubts(resolution))
            .flatMap(List::stream)
            .toList());
  }

  private static ValidateResult offline(Settings settings) {
    MigrationCatalog catalog = MigrationCatalog.load(settings);
    Problems problems = new Problems();
    List<String> ids = catalog.identities().stream().map(file -> file.name().id()).toList();
    catalog.compile(ids, false, problems);
    problems.refuseIfAny(ErrorCode.INVALID_MIGRATION);
    // With no history, a file with a mistake may be one that is applied, and must not be refused.
    return new ValidateReport(
        null,
        ids.size(),
        List.of(),
        ids.stream().flatMap(id -> catalog.doubts(id).stream()).toList());
  }
}
