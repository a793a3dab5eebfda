package io.github.emberway.internal.command;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.TargetResolver;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.version.Version;

/**
 * Answers an application that asks whether a version is applied. It logs nothing and reads no
 * files.
 */
public final class IsApplied {
  private IsApplied() {}

  public static boolean check(Settings settings, String version) {
    Version parsed;
    try {
      parsed = Version.parse(version);
    } catch (IllegalArgumentException e) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING, Text.quote(version) + " is not " + e.getMessage() + ".", e);
    }
    return Session.connect(
        settings,
        TargetResolver.of(settings),
        MigrationCatalog.none(settings),
        session -> session.history().isApplied(parsed));
  }
}
