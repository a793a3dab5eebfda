package io.github.emberway.spring;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.frontend.Messages;
import io.github.emberway.internal.frontend.Option;
import io.github.emberway.internal.frontend.Verb;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;

/** Reads {@code emberway.*} as text, so that parsing and defaults stay in the core. */
final class SpringSettings {
  static final String PREFIX = "emberway.";

  /** The others belong to commands that an application does not run at startup. */
  static final List<Option> SETTINGS = Verb.MIGRATE.options();

  private SpringSettings() {}

  static String property(Option setting) {
    return PREFIX + setting.flag().substring("--".length());
  }

  static Mode mode(Environment environment) {
    try {
      return Binder.get(environment).bind(PREFIX + "mode", Mode.class).orElse(Mode.MIGRATE);
    } catch (BindException e) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "emberway.mode must be migrate, validate, background or off.",
          e);
    }
  }

  static Map<String, String> read(Environment environment) {
    ConfigurationPropertySources.get(environment).forEach(SpringSettings::check);
    Binder binder = Binder.get(environment);
    Map<String, String> settings = new HashMap<>();
    for (Option setting : SETTINGS) {
      if (setting.equals(Option.PARAMS)) {
        params(environment)
            .forEach((name, value) -> settings.put(Option.PARAM_PREFIX + name, value));
      } else if (setting.isList()) {
        binder
            .bind(property(setting), Bindable.listOf(String.class))
            .ifBound(items -> settings.put(setting.key(), String.join(",", items)));
      } else {
        binder
            .bind(property(setting), String.class)
            .ifBound(text -> settings.put(setting.key(), text));
      }
    }
    settings
        .entrySet()
        .removeIf(
            entry -> entry.getValue().isEmpty() && !entry.getKey().startsWith(Option.PARAM_PREFIX));
    return settings;
  }

  /**
   * Spring cannot bind the one text of EMBERWAY_PARAMS to a map, and the core reads that itself.
   */
  private static Map<String, String> params(Environment environment) {
    ConfigurationPropertyName name = ConfigurationPropertyName.of(property(Option.PARAMS));
    List<ConfigurationPropertySource> sources = new ArrayList<>();
    ConfigurationPropertySources.get(environment)
        .forEach(source -> sources.add(source.filter(name::isAncestorOf)));
    return new Binder(
            sources,
            new org.springframework.boot.context.properties.bind
                .PropertySourcesPlaceholdersResolver(environment))
        .bind(name, Bindable.mapOf(String.class, String.class))
        .orElse(Map.of());
  }

  private static void check(ConfigurationPropertySource source) {
    Optional.ofNullable(
            source.getConfigurationProperty(ConfigurationPropertyName.of(property(Option.TARGET))))
        .filter(target -> target.getValue() instanceof Double)
        .ifPresent(
            target -> {
              throw new EmberwayException(
                  ErrorCode.INVALID_SETTING,
                  "YAML reads emberway.target as a number, in which 1.10 is 1.1. Put the version in"
                      + " quotes.");
            });
    List<String> known =
        Stream.concat(SETTINGS.stream().map(SpringSettings::property), Stream.of(PREFIX + "mode"))
            .toList();
    if (source instanceof IterableConfigurationPropertySource names) {
      names.stream()
          .map(name -> name.toString().replaceFirst("\\[.*", ""))
          .filter(name -> name.matches("emberway\\.[^.]+"))
          .forEach(
              name -> {
                Optional<String> meant = Messages.nearest(name, known);
                if (meant.isPresent()
                    && !ConfigurationPropertyName.of(name)
                        .equals(ConfigurationPropertyName.of(meant.get()))) {
                  throw new EmberwayException(
                      ErrorCode.INVALID_SETTING,
                      "There is no setting " + name + ". Did you mean " + meant.get() + "?");
                }
              });
    }
  }
}
