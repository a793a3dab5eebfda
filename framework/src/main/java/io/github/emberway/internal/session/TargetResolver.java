package io.github.emberway.internal.session;

import com.google.common.collect.ImmutableMap;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * Works out which database the settings name. It never guesses, and refuses settings that clash.
 */
public final class TargetResolver {
  private TargetResolver() {}

  public static Target of(Settings settings) {
    String databaseId = settings.get(Setting.DATABASE_ID, String.class);
    Optional<String> projectId = settings.find(Setting.PROJECT_ID, String.class);
    Optional<String> emulator = settings.find(Setting.EMULATOR_HOST, String.class);
    if (settings.client() != null) {
      return ofClient(settings, Target.of(settings.client()));
    }
    if (settings.isSet(Setting.EMBEDDED)) {
      if (emulator.isPresent()) {
        throw refusal("Both embedded and emulatorHost are set. Remove one of them.");
      }
      return new Target(
          projectId.orElse(Sandbox.DEFAULT_PROJECT),
          databaseId,
          Sandbox.hostOf(settings.get(Setting.EMBEDDED, Path.class)),
          false);
    }
    if (settings.isSet(Setting.FROM_EXPORT)) {
      return new Target(
          projectId.orElse(Sandbox.DEFAULT_PROJECT),
          databaseId,
          ExportDatabase.hostOf(settings.get(Setting.FROM_EXPORT, Path.class)),
          false);
    }
    if (projectId.isEmpty()) {
      throw refusal(
          "projectId is not set, and it is never guessed. Set it (--project-id,"
              + " -Dfirestore.projectId or EMBERWAY_PROJECT_ID), choose an environment of"
              + " emberway.yaml (--env), or set embedded to a file to try things out locally. init"
              + " sets that up.");
    }
    return new Target(
        projectId.get(), databaseId, emulator.orElse(Target.SERVICE_HOST), emulator.isEmpty());
  }

  private static Target ofClient(Settings settings, Target target) {
    Map<Setting, String> actual =
        ImmutableMap.of(
            Setting.PROJECT_ID,
            target.projectId(),
            Setting.DATABASE_ID,
            target.databaseId(),
            Setting.EMULATOR_HOST,
            target.host(),
            Setting.EMBEDDED,
            "",
            Setting.FROM_EXPORT,
            "",
            Setting.CREDENTIALS,
            "");
    actual.forEach(
        (setting, value) -> {
          if (settings.isSet(setting) && !settings.get(setting, Object.class).equals(value)) {
            throw refusal(
                setting.key()
                    + " is set, and does not match the client that was passed in ("
                    + target
                    + "). Remove one of them.");
          }
        });
    return target;
  }

  private static EmberwayException refusal(String message) {
    return new EmberwayException(ErrorCode.INVALID_SETTING, message);
  }
}
