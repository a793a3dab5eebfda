package io.github.emberway.maven;

import static java.util.stream.Collectors.joining;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.discovery.Discovery;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.maven.model.ConfigurationContainer;
import org.apache.maven.model.Plugin;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** Gathers the settings of one goal, from the POM and the command line. */
final class MavenSettings {
  private static final String PREFIX = "firestore.";
  private static final List<String> KNOWN =
      Stream.concat(Setting.keys().stream(), Stream.of("skip", "json", "description", "java"))
          .toList();

  private final SettingsMojo mojo;
  private final Map<String, String> settings = new HashMap<>();

  private MavenSettings(SettingsMojo mojo) {
    this.mojo = mojo;
  }

  /**
   * Unlike in most plugins, -D wins over the POM: a -Dfirestore.projectId that was ignored would
   * migrate the wrong database. An empty value unsets what the POM says.
   */
  static Map<String, String> of(SettingsMojo mojo) {
    MavenSettings reader = new MavenSettings(mojo);
    reader.refuseUnknownElements();
    Stream.of(Setting.values()).forEach(reader::readField);
    reader.readProperties(mojo.project.getProperties(), false);
    reader.readProperties(mojo.session.getUserProperties(), true);
    reader
        .settings
        .entrySet()
        .removeIf(
            entry ->
                entry.getValue().isEmpty() && !entry.getKey().startsWith(Settings.PARAM_PREFIX));
    reader.anchorPaths();
    return reader.settings;
  }

  private void readField(Setting setting) {
    Object value;
    try {
      value = SettingsMojo.class.getDeclaredField(setting.key()).get(mojo);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The plugin and emberway-core must have the same version.", e);
    }
    if (value instanceof Map<?, ?> params) {
      params.forEach(
          (name, text) -> settings.put(Settings.PARAM_PREFIX + name, Objects.toString(text, "")));
    } else if (value != null) {
      settings.put(
          setting.key(),
          value instanceof List<?> list
              ? list.stream().map(String::valueOf).collect(joining(","))
              : value.toString());
    }
  }

  private void readProperties(Properties properties, boolean fromCommandLine) {
    // Sorted, so that params comes before params.NAME.
    for (String name : new TreeSet<>(properties.stringPropertyNames())) {
      String key = name.startsWith(PREFIX) ? name.substring(PREFIX.length()) : "";
      String value = properties.getProperty(name);
      if (key.equals(Setting.PARAMS.key()) && !value.isEmpty()) {
        Settings.NONE
            .with(Setting.PARAMS, value)
            .params()
            .forEach((param, text) -> settings.put(Settings.PARAM_PREFIX + param, text));
      } else if (key.startsWith(Settings.PARAM_PREFIX)
          || (fromCommandLine && Setting.keys().contains(key))) {
        settings.put(key, value);
      } else if (!key.isEmpty() && !KNOWN.contains(key)) {
        unknownProperty(name, key, fromCommandLine);
      }
    }
  }

  /**
   * Builds use other properties with this prefix, such as firestore.version, so those only warn.
   */
  private void unknownProperty(String name, String key, boolean fromCommandLine) {
    if (Spelling.nearest(key, KNOWN).isPresent()) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "There is no setting " + Text.safe(name) + ". " + Spelling.advice(key, KNOWN));
    }
    if (fromCommandLine) {
      mojo.getLog()
          .warn("-D" + Text.safe(name) + " is no setting of Emberway, and has no effect here.");
    }
  }

  /** Maven itself drops a misspelt element in silence. */
  private void refuseUnknownElements() {
    Plugin plugin = mojo.project.getPlugin(mojo.execution.getPlugin().getKey());
    Stream<ConfigurationContainer> holders =
        plugin == null
            ? Stream.empty()
            : Stream.concat(Stream.of(plugin), plugin.getExecutions().stream());
    holders
        .map(holder -> (Xpp3Dom) holder.getConfiguration())
        .filter(Objects::nonNull)
        .flatMap(dom -> Stream.of(dom.getChildren()))
        .map(Xpp3Dom::getName)
        .filter(name -> !KNOWN.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw new EmberwayException(
                  ErrorCode.INVALID_SETTING,
                  "The plugin's configuration has an unknown element <"
                      + name
                      + ">. "
                      + Spelling.advice(name, KNOWN));
            });
  }

  /** A relative path starts at the project's folder, wherever Maven was started. */
  private void anchorPaths() {
    Settings parsed = Settings.NONE.withAll(settings);
    for (Setting setting : Setting.values()) {
      parsed
          .find(setting, Path.class)
          .ifPresent(path -> settings.put(setting.key(), anchored(path.toString())));
    }
    settings.computeIfPresent(
        Setting.REPORTS.key(),
        (key, text) ->
            parsed.list(Setting.REPORTS).stream().map(this::anchored).collect(joining(",")));
    settings.computeIfPresent(
        Setting.LOCATIONS.key(),
        (key, text) ->
            parsed.list(Setting.LOCATIONS).stream()
                .map(
                    one ->
                        one.startsWith(Discovery.FILESYSTEM)
                            ? Discovery.FILESYSTEM
                                + anchored(one.substring(Discovery.FILESYSTEM.length()))
                            : one)
                .collect(joining(",")));
  }

  private String anchored(String path) {
    return path.isEmpty() || new File(path).isAbsolute()
        ? path
        : new File(mojo.project.getBasedir(), path).toString();
  }
}
