package io.github.emberway.internal.config;

import com.google.gson.JsonPrimitive;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The text of the emberway.yaml that {@code init} writes. */
public final class FirstConfig {
  /** Holds what is Emberway's own, beside emberway.yaml. */
  public static final String FOLDER = ".emberway";

  public static final String SCHEMA = FOLDER + "/migration.schema.json";

  private static final String LOCAL = "local";

  private final Map<String, Map<Setting, String>> environments = new LinkedHashMap<>();

  public FirstConfig(FirebaseProject firebase) {
    Map<String, String> aliases = firebase.aliases();
    Map<Setting, String> database =
        firebase.databaseId().map(id -> Map.of(Setting.DATABASE_ID, id)).orElse(Map.of());
    add(LOCAL, Map.of(Setting.EMBEDDED, FOLDER + "/local.db"), Map.of());
    // An application finds its data in the emulator only under its own project's id.
    firebase
        .emulator()
        .ifPresent(
            host ->
                add(
                    "emulator",
                    Map.of(
                        Setting.PROJECT_ID,
                        aliases.getOrDefault("default", "demo-emulator"),
                        Setting.EMULATOR_HOST,
                        host),
                    database));
    aliases.forEach((alias, id) -> add(alias, Map.of(Setting.PROJECT_ID, id), database));
  }

  public List<String> otherEnvironments() {
    return environments.keySet().stream().skip(1).toList();
  }

  /** {@code locations} is null for the default. */
  public String text(@Nullable String locations) {
    StringBuilder text =
        new StringBuilder(
            "# Settings for Emberway. Flags win over this file, and paths start at its folder.\n");
    if (locations != null) {
      text.append("locations: ").append(locations).append('\n');
    }
    text.append(
        "\n# The environment that is used unless --env or -Dfirestore.env names another.\nenv: "
            + LOCAL
            + "\n\nenvironments:\n");
    environments.forEach(
        (name, settings) -> {
          text.append(
              name.equals("default")
                  ? "  # The alias of that name in .firebaserc. It is used only with --env"
                      + " default.\n"
                  : "");
          text.append("  ").append(scalar(name)).append(":\n");
          settings.forEach(
              (setting, value) ->
                  text.append("    ")
                      .append(setting.key())
                      .append(": ")
                      .append(scalar(value))
                      .append('\n'));
        });
    return text + (environments.size() > 1 ? "" : "  # prod:\n  #   projectId: my-project\n");
  }

  private void add(String name, Map<Setting, String> place, Map<Setting, String> database) {
    Map<Setting, String> settings = new TreeMap<>(place);
    settings.putAll(database);
    settings.forEach(Settings.NONE::with);
    String free = name;
    while (environments.containsKey(free)) {
      free += "-project";
    }
    environments.put(free, settings);
  }

  private static String scalar(String text) {
    return text.matches("[\\w.][\\w./-]*(:[0-9]+)?") && !text.equalsIgnoreCase("null")
        ? text
        : new JsonPrimitive(text).toString();
  }
}
