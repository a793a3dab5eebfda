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
        path ->
            path.isEmpty() || new File(path).isAbsolute()
                ? path
                : new File(folder, path).toString();
    Settings parsed = Settings.NONE.withAll(given);
    Map<String, String> settings = new HashMap<>(given);
    for (Setting setting : Setting.values()) {
      parsed
          .find(setting, Path.class)
          .ifPresent(path -> settings.put(setting.key(), anchor.apply(path.toString())));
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

  /** The database that the request will touch, in words, unless it touches none. */
  public static Optional<String> database(Request request) {
    Settings settings = complete(request.settings());
    Verb verb = Verb.named(request.verb());
    return verb == Verb.CREATE || (verb == Verb.VALIDATE && settings.flag(Setting.OFFLINE))
        ? Optional.empty()
        : Optional.of(TargetResolver.of(settings).toString());
  }

  static Settings complete(Map<String, String> given) {
    return Settings.NONE.withAll(given).complete(System.getenv());
  }
}
