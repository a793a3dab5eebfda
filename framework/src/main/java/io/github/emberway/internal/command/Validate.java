package io.github.emberway.internal.command;

import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationInfo;
import io.github.emberway.ValidateResult;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.report.ValidateReport;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Problems;
import java.util.List;

/** {@code validate}: the checks of {@code migrate}, and nothing else. */
public final class Validate {
  private Validate() {}

  public static ValidateResult run(Settings settings) {
    return settings.flag(Setting.OFFLINE)
        ? offline(settings)
        : Opening.run(settings, Validate::online);
  }

  private static ValidateResult online(Session session, History.Contents contents) {
    Resolution resolution = session.validate(contents);
    return new ValidateReport(
        session.target(),
        session.catalog().identities().size(),
        resolution.due().stream().<MigrationInfo>map(Described::new).toList(),
        resolution.warnings());
  }

  private static ValidateResult offline(Settings settings) {
    Catalog catalog = Catalog.load(settings);
    Problems problems = new Problems();
    catalog.compile(
        catalog.identities().stream().map(file -> file.name().id()).toList(), false, problems);
    problems.refuseIfAny(ErrorCode.INVALID_MIGRATION);
    return new ValidateReport(null, catalog.identities().size(), List.of(), List.of());
  }
}
