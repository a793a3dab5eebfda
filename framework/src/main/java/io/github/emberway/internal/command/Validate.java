package io.github.emberway.internal.command;

import io.github.emberway.ErrorCode;
import io.github.emberway.Result;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.report.Summary;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import java.util.List;
import java.util.Map;

/** {@code validate}: the checks of {@code migrate}, and nothing else. */
public final class Validate {
  private Validate() {}

  public static Result run(Settings settings) {
    return settings.flag(Setting.OFFLINE)
        ? offline(settings)
        : Session.run(settings, Validate::online);
  }

  private static Result online(Session session) {
    Resolution resolution = session.validate(session.history().read());
    int files = session.catalog().identities().size();
    int pending = resolution.due().size();
    return new Summary(
        "validate",
        session.target(),
        "Valid: " + Text.count(files, "migration") + ", " + Text.number(pending) + " to run.",
        Map.of("migrations", files, "pending", pending),
        resolution.warnings());
  }

  private static Result offline(Settings settings) {
    Catalog catalog = Catalog.load(settings);
    Problems problems = new Problems();
    catalog.compile(
        catalog.identities().stream().map(file -> file.name().id()).toList(), false, problems);
    problems.refuseIfAny(ErrorCode.INVALID_MIGRATION);
    int files = catalog.identities().size();
    return new Summary(
        "validate",
        null,
        "Valid: " + Text.count(files, "migration") + ", not compared with any database.",
        Map.of("migrations", files),
        List.of());
  }
}
