package io.github.emberway.internal.frontend;

import com.google.common.collect.Sets;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.config.ConfigFile;
import io.github.emberway.internal.config.DatabaseSettings;
import io.github.emberway.internal.config.FirebaseProject;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Text;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one run of a command line or of Maven: those that were given, over the variables,
 * over emberway.yaml.
 *
 * @param folder that of emberway.yaml, or else the one in which the search began
 * @param notices what to tell the user before a database is touched
 */
public record ProjectSettings(
    Map<String, String> settings, Path folder, boolean hasEnvironments, List<String> notices) {
  private static final Pattern ONE_PARAM = Pattern.compile("EMBERWAY_PARAMS?_(.+)");
  private static final String ENV_VARIABLE = "EMBERWAY_ENV";

  /**
   * Reads emberway.yaml, if there is one.
   *
   * @param flags by their keys, which may also be those of {@link Option#ENV} and {@link
   *     Option#PROJECT}
   * @param unset keys that were given with no value, and so must not come from the file either
   */
  public static ProjectSettings of(
      Path start, Map<String, String> flags, Set<String> unset, Map<String, String> variables) {
    Map<String, String> given = new HashMap<>(flags);
    String named =
        Optional.ofNullable(given.remove(Option.ENV.key()))
            .orElse(unset.contains(Option.ENV.key()) ? "" : variables.get(ENV_VARIABLE));
    resolveAlias(start, given);
    Set<String> taken = takenKeys(given, unset, variables);
    List<String> choosing =
        DatabaseSettings.CHOOSING.stream().filter(taken::contains).sorted().toList();
    ConfigFile config = ConfigFile.find(start).orElse(null);
    if (config == null) {
      return new ProjectSettings(given, start, false, withoutFile(named, choosing));
    }
    String environment = named != null ? named : config.defaultEnvironment().orElse(null);
    Map<String, String> fromFile = config.settings(environment);
    boolean isReplaced = !choosing.isEmpty() && fromFile.keySet().removeAll(DatabaseSettings.ALL);
    addMask(fromFile, given, variables);
    fromFile.keySet().removeAll(taken);
    refuseIgnoredParams(fromFile, variables);
    if (!variables.getOrDefault(Settings.EMULATOR_VARIABLE, "").isBlank()) {
      fromFile.remove(Setting.EMULATOR_HOST.key());
    }
    Path folder = config.file().resolveSibling("");
    given.putAll(SettingsText.anchoredAt(folder.toFile(), fromFile));
    String notice =
        environment != null
            ? "Using the environment " + environment + " of " + config.file()
            : "Using "
                + config.file()
                + (config.environments().isEmpty()
                    ? ""
                    : ", and none of its environments ("
                        + String.join(", ", config.environments())
                        + ")");
    return new ProjectSettings(
        given,
        folder,
        !config.environments().isEmpty(),
        List.of(
            Text.safe(
                notice
                    + (isReplaced
                        ? ", but NOT its database: a flag, a variable or the POM sets "
                            + String.join(" and ", choosing)
                        : ""))));
  }

  /** Whoever hides one more field does not mean to show those that the file hides. */
  private static void addMask(
      Map<String, String> fromFile, Map<String, String> given, Map<String, String> variables) {
    String key = Setting.MASK.key();
    Optional.ofNullable(given.get(key))
        .or(() -> Settings.inEnvironment(Setting.MASK, variables))
        .filter(outer -> fromFile.containsKey(key))
        .ifPresent(outer -> given.put(key, outer + "," + fromFile.get(key)));
  }

  /**
   * Only Spring reads a variable for one param. Here the file's value would win over it in silence.
   */
  private static void refuseIgnoredParams(
      Map<String, String> fromFile, Map<String, String> variables) {
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      Matcher one = ONE_PARAM.matcher(variable.getKey());
      if (!one.matches()) {
        continue;
      }
      for (Map.Entry<String, String> param : Settings.NONE.withAll(fromFile).params().entrySet()) {
        String name = param.getKey();
        if (!param.getValue().equals(variable.getValue())
            && name.replaceAll("[-_]", "").equalsIgnoreCase(one.group(1).replace("_", ""))) {
          throw new EmberwayException(
              ErrorCode.INVALID_SETTING,
              Text.safe(
                  "The environment variable "
                      + variable.getKey()
                      + " is no setting, and "
                      + ConfigFile.NAME
                      + " gives "
                      + name
                      + " another value. Write EMBERWAY_PARAMS="
                      + name
                      + "=VALUE, or unset the variable."));
        }
      }
    }
  }

  private static void resolveAlias(Path start, Map<String, String> given) {
    String project = given.remove(Option.PROJECT.key());
    if (project != null
        && given.put(
                Setting.PROJECT_ID.key(),
                new FirebaseProject(start).aliases().getOrDefault(project, project))
            != null) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "Both project and projectId are given, and they are one setting. Keep one.");
    }
  }

  /** A variable that names a database counts even if it is empty, as a pipeline's is by mistake. */
  private static Set<String> takenKeys(
      Map<String, String> given, Set<String> unset, Map<String, String> variables) {
    Set<String> taken = new HashSet<>(Sets.union(given.keySet(), unset));
    if (unset.contains(Option.PROJECT.key())) {
      taken.add(Setting.PROJECT_ID.key());
    }
    for (Setting setting : Setting.values()) {
      Settings.inEnvironment(setting, variables)
          .filter(text -> !text.isBlank() || setting == Setting.PROJECT_ID)
          .ifPresent(text -> taken.add(setting.key()));
    }
    Settings.NONE
        .withAll(given)
        .complete(variables)
        .params()
        .keySet()
        .forEach(name -> taken.add(Settings.PARAM_PREFIX + name));
    return taken;
  }

  /** Before there was such a file, builds were free to use this name for something else. */
  private static List<String> withoutFile(@Nullable String named, List<String> choosing) {
    if (named == null || named.isEmpty()) {
      return List.of();
    }
    String trouble =
        "env is "
            + Text.quote(named)
            + ", and there is no "
            + ConfigFile.NAME
            + " in this folder or above it";
    if (choosing.isEmpty()) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING, trouble + ". Go to the project's folder, or run init.");
    }
    return List.of("Warning: " + trouble + ", so it has no effect");
  }
}
