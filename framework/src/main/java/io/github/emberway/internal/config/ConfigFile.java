package io.github.emberway.internal.config;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.SourceText;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import io.github.emberway.internal.yaml.YamlTree;
import io.github.emberway.internal.yaml.YamlTypos;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An emberway.yaml. All of it is checked, also the environments that are not used. */
public final class ConfigFile {
  public static final String NAME = "emberway.yaml";
  public static final String ENV = "env";
  private static final String ENVIRONMENTS = "environments";

  private final Path file;
  private final Problems problems = new Problems();
  private final Map<String, Map<String, String>> environments = new LinkedHashMap<>();
  private Map<String, String> shared = Map.of();
  private @Nullable String defaultEnvironment;
  private int environmentsLine = 1;

  private ConfigFile(Path file) {
    this.file = file;
  }

  /** The one in this folder, or else in the nearest above it. */
  public static Optional<ConfigFile> find(Path folder) {
    Optional<Path> found = FoldersAbove.find(folder, NAME);
    FoldersAbove.find(folder, "emberway.yml")
        .filter(other -> found.isEmpty())
        .ifPresent(
            other -> {
              throw new EmberwayException(
                  ErrorCode.INVALID_SETTING,
                  Text.safe(other + " would not be read. Name it " + NAME + "."));
            });
    return found.map(ConfigFile::read);
  }

  public Path file() {
    return file;
  }

  public Set<String> environments() {
    return environments.keySet();
  }

  public Optional<String> defaultEnvironment() {
    return Optional.ofNullable(defaultEnvironment);
  }

  /**
   * The settings by their keys, as written. An environment's database replaces the shared one
   * whole. A shared {@code databaseId} with no project or file beside it holds for every
   * environment.
   */
  public Map<String, String> settings(@Nullable String environment) {
    Map<String, String> own = environment == null ? Map.of() : environments.get(environment);
    if (own == null) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          Text.safe(file + ":" + environmentsLine + ": ")
              + unknownEnvironment(requireNonNull(environment)));
    }
    Map<String, String> all = new HashMap<>(shared);
    if (!Collections.disjoint(own.keySet(), DatabaseSettings.PLACES)
        && !Collections.disjoint(shared.keySet(), DatabaseSettings.PLACES)) {
      all.keySet().removeAll(DatabaseSettings.ALL);
    }
    own.forEach(
        (key, value) ->
            all.merge(
                key,
                value,
                (first, second) -> key.equals(Setting.MASK.key()) ? first + "," + second : second));
    return all;
  }

  private static ConfigFile read(Path file) {
    ConfigFile config = new ConfigFile(file);
    try {
      String text = SourceText.decode(ByteBuffer.wrap(Files.readAllBytes(file)));
      if (!text.lines().allMatch(line -> line.strip().matches("|#.*|---"))) {
        config.attempt(
            () ->
                config.readAll(
                    NodeReader.mapping(
                        YamlTree.read(file.toString(), text, config.problems),
                        NAME,
                        "projectId: my-project")));
      }
      if (config.problems.any()) {
        YamlTypos.namePastedCauses(file.toString(), text, config.problems);
      }
    } catch (IOException e) {
      config.problems.add(Text.safe(file + " cannot be read (" + e + ")."));
    } catch (SourceText.NotTextException e) {
      config.problems.add(e.where(file.toString()), String.valueOf(e.getMessage()));
    }
    config.problems.refuseIfAny(ErrorCode.INVALID_SETTING);
    return config;
  }

  private void readAll(YamlNode.Mapping root) {
    shared = readSettings(root, List.of(ENV, ENVIRONMENTS));
    YamlNode.Entry all = root.entries().get(ENVIRONMENTS);
    if (all != null) {
      environmentsLine = all.key().where().line();
      NodeReader.entries(all.value(), "`environments`", "{prod: {projectId: my-project}}")
          .forEach(
              one -> {
                environments.put(one.key().text(), Map.of());
                attempt(
                    () ->
                        environments.put(
                            one.key().text(),
                            readSettings(
                                NodeReader.mapping(
                                    one.value(), "an environment", "{projectId: my-project}"),
                                List.of())));
              });
    }
    YamlNode chosen = root.get(ENV);
    if (chosen != null) {
      defaultEnvironment = NodeReader.text(chosen, "`env`");
      if (!environments.containsKey(defaultEnvironment)) {
        problems.add(chosen.where(), unknownEnvironment(defaultEnvironment));
      }
    }
  }

  private Map<String, String> readSettings(YamlNode.Mapping block, List<String> otherKeys) {
    NodeReader.checkKeys(
        block, Stream.concat(Setting.keys().stream(), otherKeys.stream()).toList(), problems);
    Map<String, String> settings = new HashMap<>();
    for (Setting setting : Setting.values()) {
      Optional.ofNullable(block.get(setting.key()))
          .ifPresent(node -> attempt(() -> settings.putAll(readSetting(setting, node))));
    }
    return settings;
  }

  private static Map<String, String> readSetting(Setting setting, YamlNode node) {
    String name = "`" + setting.key() + "`";
    if (setting == Setting.RESTART) {
      throw new SpecException(
          node,
          name
              + " changes documents a second time, so it must be asked for on each run. Remove it"
              + " here.");
    }
    if (setting == Setting.PARAMS) {
      return NodeReader.mapping(node, name, "params: {tenant: acme}").entries().values().stream()
          .collect(
              Collectors.toMap(
                  param -> Settings.PARAM_PREFIX + param.key().text(),
                  param -> text(param.value(), "this param")));
    }
    String text =
        setting.isList() && node instanceof YamlNode.Sequence list
            ? list.items().stream().map(item -> text(item, "this entry")).collect(joining(","))
            : text(node, name);
    try {
      Settings.NONE.with(setting, text);
    } catch (EmberwayException e) {
      throw new SpecException(node, e.getMessage());
    }
    return Map.of(setting.key(), text);
  }

  /**
   * People expect a variable to be filled in here, and it would become a file's name or a param.
   */
  private static String text(YamlNode node, String subject) {
    String text = NodeReader.text(node, subject);
    if (node.tag() == null && text.matches("(?s).*\\$\\{.*|\\$[A-Z_]+(/.*)?|~/.*")) {
      throw new SpecException(
          node,
          "variables and `~` are not filled in here. Pass the value with a flag or an EMBERWAY_"
              + " variable, or put !!str before it if the text is meant.");
    }
    return text;
  }

  private String unknownEnvironment(String name) {
    return "there is no environment "
        + Text.quote(name)
        + ". "
        + (environments.isEmpty()
            ? "Add it under `environments`."
            : Text.safe(Spelling.advice(name, environments.keySet())));
  }

  private void attempt(Runnable part) {
    SpecException.attempt(
        problems,
        () -> {
          part.run();
          return null;
        });
  }
}
