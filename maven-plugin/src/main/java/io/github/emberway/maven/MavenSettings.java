package io.github.emberway.maven;

import static java.util.stream.Collectors.joining;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.frontend.Messages;
import io.github.emberway.internal.frontend.Option;
import io.github.emberway.internal.frontend.ProjectSettings;
import io.github.emberway.internal.frontend.SettingsText;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.maven.model.ConfigurationContainer;
import org.apache.maven.model.Plugin;
import org.codehaus.plexus.util.xml.Xpp3Dom;

/** Gathers the settings of one goal, from the POM and the command line. */
final class MavenSettings {
  private static final String PREFIX = "firestore.";
  private static final List<String> KNOWN =
      Stream.concat(Option.keys().stream(), Stream.of("skip", "json", "description", "java"))
          .toList();

  /** So short that other properties would pass for misspellings of them. */
  private static final List<String> SHORT = List.of(Option.ENV.key(), Option.PROJECT.key(), "path");

  private final SettingsMojo mojo;
  private final Map<String, String> settings = new HashMap<>();
  private final Set<String> unset = new HashSet<>();

  private MavenSettings(SettingsMojo mojo) {
    this.mojo = mojo;
  }

  /**
   * Unlike in most plugins, -D wins over the POM: a -Dfirestore.projectId that was ignored would
   * migrate the wrong database. An empty value unsets what the POM says.
   */
  static ProjectSettings of(SettingsMojo mojo) {
    MavenSettings reader = new MavenSettings(mojo);
    reader.refuseUnknownElements();
    Option.all().forEach(reader::readField);
    reader.readField(Option.ENV);
    reader.readProperties(mojo.project.getProperties(), false);
    reader.readProperties(mojo.session.getUserProperties(), true);
    reader.settings.forEach(
        (key, value) -> {
          if (value.isEmpty() && !key.startsWith(Option.PARAM_PREFIX)) {
            reader.unset.add(key);
          }
        });
    reader.settings.keySet().removeAll(reader.unset);
    Map<String, String> choices = new HashMap<>();
    SHORT.forEach(
        key ->
            Optional.ofNullable(reader.settings.remove(key))
                .ifPresent(value -> choices.put(key, value)));
    // A relative path starts at the project's folder, wherever Maven was started.
    choices.putAll(SettingsText.anchoredAt(mojo.project.getBasedir(), reader.settings));
    return ProjectSettings.of(
        mojo.project.getBasedir().toPath(), choices, reader.unset, System.getenv());
  }

  private void readField(Option setting) {
    Object value;
    try {
      value = SettingsMojo.class.getDeclaredField(setting.key()).get(mojo);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The plugin and emberway-core must have the same version.", e);
    }
    if (value instanceof Map<?, ?> params) {
      params.forEach(
          (name, text) -> settings.put(Option.PARAM_PREFIX + name, Objects.toString(text, "")));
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
      if (key.equals(Option.PARAMS.key()) && !value.isEmpty()) {
        SettingsText.params(value)
            .forEach((param, text) -> settings.put(Option.PARAM_PREFIX + param, text));
      } else if (key.startsWith(Option.PARAM_PREFIX) && fromCommandLine && value.isEmpty()) {
        // A pipeline sends this when its variable is not set.
        settings.remove(key);
        unset.add(key);
      } else if (fromCommandLine
          && key.equals(Option.PROJECT.key())
          && !properties.containsKey(
              PREFIX + "projectId")) { // It is the same setting, so it too wins over the POM.
        settings.remove("projectId");
        settings.put(key, value);
      } else if (fromCommandLine
          && (key.equals(Option.PROJECT.key()) || key.equals(Option.ENV.key()))) {
        settings.put(key, value);
      } else if (key.startsWith(Option.PARAM_PREFIX)
          || (fromCommandLine && Option.keys().contains(key))) {
        settings.put(key, value);
      } else if (!key.isEmpty()
          && !KNOWN.contains(key)
          && (!SHORT.contains(key) || key.equals(Option.PROJECT.key()))) {
        unknownProperty(name, key, fromCommandLine);
      }
    }
  }

  /**
   * Builds use other properties with this prefix, such as firestore.version, so those only warn.
   */
  private void unknownProperty(String name, String key, boolean fromCommandLine) {
    if (Messages.nearest(key, KNOWN).isPresent()) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "There is no setting " + Messages.safe(name) + ". " + Messages.advice(key, KNOWN));
    }
    if (fromCommandLine) {
      mojo.getLog()
          .warn("-D" + Messages.safe(name) + " is no setting of Emberway, and has no effect here.");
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
        .filter(
            name -> !KNOWN.contains(name) && !name.equals(Option.ENV.key()) && !name.equals("path"))
        .findFirst()
        .ifPresent(
            name -> {
              throw new EmberwayException(
                  ErrorCode.INVALID_SETTING,
                  "The plugin's configuration has an unknown element <"
                      + name
                      + ">. "
                      + Messages.advice(name, KNOWN));
            });
  }
}
