package io.github.emberway.internal.frontend;

import static java.util.stream.Collectors.joining;

import io.github.emberway.internal.discovery.Discovery;
import io.github.emberway.internal.session.TargetResolver;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Reads and rewrites settings that a front end holds as text, by their keys. */
public final class SettingsText {
  private SettingsText() {}

  /** The params in a text such as "a=1,b=2". */
  public static Map<String, String> params(String text) {
    return Settings.NONE.with(Setting.PARAMS, text).params();
  }

  /** The same settings, with each relative path starting at this folder. */
  public static Map<String, String> anchoredAt(File folder, Map<String, String> given) {
    UnaryOperator<String> anchor =
        path -> path.isEmpty() ? path : folder.toPath().resolve(path).toString();
    Settings parsed = Settings.NONE.withAll(given);
    Map<String, String> settings = new HashMap<>(given);
    for (Setting setting : Setting.values()) {
      parsed
          .find(setting, Path.class)
          .ifPresent(
              path ->
                  settings.put(
                      setting.key(),
                      folder.toPath().toAbsolutePath().normalize().resolve(path).toString()));
    }
    settings.computeIfPresent(
        Setting.REPORTS.key(),
        (key, text) -> parsed.list(Setting.REPORTS).stream().map(anchor).collect(joining(",")));
    settings.computeIfPresent(
        Setting.LOCATIONS.key(),
        (key, text) ->
            parsed.list(Setting.LOCATIONS).stream()
                .map(
                    one ->
                        one.startsWith(Discovery.FILESYSTEM)
                            ? Discovery.FILESYSTEM
                                + anchor.apply(one.substring(Discovery.FILESYSTEM.length()))
                            : one)
                .collect(joining(",")));
    return settings;
  }

  /** The folders within the classpath that are searched for migrations. */
  public static List<String> classpathFolders(Map<String, String> given) {
    return complete(given).list(Setting.LOCATIONS).stream()
        .filter(location -> !location.startsWith(Discovery.FILESYSTEM))
        .map(Discovery::resourcePath)
        .filter(folder -> !folder.isEmpty())
        .toList();
  }

  public static boolean touchesDatabase(Request request) {
    Verb verb = Verb.named(request.verb());
    return verb != Verb.CREATE
        && verb != Verb.INIT
        && !(verb == Verb.VALIDATE && complete(request.settings()).flag(Setting.OFFLINE));
  }

  /** The database that the request will touch, in words, unless it touches none. */
  public static Optional<String> database(Request request) {
    return touchesDatabase(request)
        ? Optional.of(TargetResolver.of(complete(request.settings())).toString())
        : Optional.empty();
  }

  static Settings complete(Map<String, String> given) {
    return Settings.NONE.withAll(given).complete(System.getenv());
  }
}
