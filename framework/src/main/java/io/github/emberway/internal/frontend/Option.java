package io.github.emberway.internal.frontend;

import io.github.emberway.internal.config.ConfigFile;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A setting as the front ends offer it.
 *
 * @param key such as "batchSize"
 * @param flag such as "--batch-size"
 * @param label what to call the value in help; null for a setting that is true or false
 * @param fallback the default, as text
 * @param isList whether its text is a list, separated by commas
 */
public record Option(
    String key,
    String flag,
    @Nullable String label,
    @Nullable String fallback,
    String help,
    boolean isList) {
  public static final Option PARAMS = of(Setting.PARAMS);
  public static final Option TARGET = of(Setting.TARGET);

  /** These two are for the command lines and Maven alone, which turn them into settings. */
  public static final Option ENV =
      new Option(
          ConfigFile.ENV,
          "--env",
          "NAME",
          null,
          "One of the environments in emberway.yaml.",
          false);

  public static final Option PROJECT =
      new Option(
          "project",
          "--project",
          "ID",
          null,
          "The same as --project-id, but also takes an alias from .firebaserc.",
          false);

  /** With a param's name after it, this is a key too. */
  public static final String PARAM_PREFIX = Settings.PARAM_PREFIX;

  public static List<Option> all() {
    return where(setting -> true);
  }

  public static List<String> keys() {
    return Setting.keys();
  }

  static List<Option> where(Predicate<Setting> wanted) {
    return Stream.of(Setting.values()).filter(wanted).map(Option::of).toList();
  }

  private static Option of(Setting setting) {
    return new Option(
        setting.key(),
        setting.option(),
        setting.label(),
        setting.fallback(),
        setting.help(),
        setting.isList());
  }
}
