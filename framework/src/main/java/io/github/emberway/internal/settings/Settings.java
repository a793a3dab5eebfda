package io.github.emberway.internal.settings;

import com.google.cloud.firestore.Firestore;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationListener;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values of the settings, with the objects that only Java can pass. Immutable.
 *
 * @param values those that were set, parsed
 */
public record Settings(
    Map<Setting, Object> values,
    Map<String, String> params,
    List<MigrationListener> listeners,
    List<Migration> migrations,
    @Nullable Firestore client,
    @Nullable ClassLoader loader) {
  public static final Settings NONE =
      new Settings(Map.of(), Map.of(), List.of(), List.of(), null, null);
  public static final String PARAM_PREFIX = "params.";

  public static final String EMULATOR_VARIABLE = "FIRESTORE_EMULATOR_HOST";
  private static final Set<Setting> CONNECTION =
      Set.of(
          Setting.PROJECT_ID,
          Setting.DATABASE_ID,
          Setting.CREDENTIALS,
          Setting.EMULATOR_HOST,
          Setting.EMBEDDED,
          Setting.FROM_EXPORT);

  public Settings with(Setting setting, String text) {
    return put(setting, setting.parse(setting.key(), text));
  }

  public Settings withAll(Map<String, String> byKey) {
    Settings result = this;
    // In order, so that params.NAME wins over the same name in params.
    for (Map.Entry<String, String> entry : new TreeMap<>(byKey).entrySet()) {
      String key = entry.getKey();
      if (key.startsWith(PARAM_PREFIX)) {
        result = result.withParams(Map.of(key.substring(PARAM_PREFIX.length()), entry.getValue()));
      } else if (Setting.keys().contains(key)) {
        result =
            result.with(
                Stream.of(Setting.values())
                    .filter(setting -> setting.key().equals(key))
                    .findFirst()
                    .orElseThrow(),
                entry.getValue());
      } else {
        throw new EmberwayException(
            ErrorCode.INVALID_SETTING,
            "There is no setting " + Text.quote(key) + ". " + Spelling.advice(key, Setting.keys()));
      }
    }
    return result;
  }

  /** Each item is checked by itself, and may hold a comma. */
  public Settings withList(Setting setting, List<String> items) {
    (items.isEmpty() ? List.of("") : items)
        .forEach(
            item ->
                setting.parse(
                    setting.key(), setting == Setting.MASK ? item : item.replace(',', '_')));
    return put(setting, items);
  }

  public Settings withParams(Map<String, String> more) {
    more.forEach(
        (name, value) -> {
          if ((name + value).contains("\ufffd")) {
            throw new EmberwayException(
                ErrorCode.INVALID_SETTING,
                "The param "
                    + Text.quote(name)
                    + " holds a character that was lost on its way here, since the locale is not a"
                    + " UTF-8 one. Set LC_ALL=C.UTF-8.");
          }
        });
    Map<String, String> all = new HashMap<>(params);
    all.putAll(more);
    return new Settings(values, Map.copyOf(all), listeners, migrations, client, loader);
  }

  public Settings withListeners(List<MigrationListener> more) {
    return new Settings(
        values,
        params,
        Stream.concat(listeners.stream(), more.stream()).toList(),
        migrations,
        client,
        loader);
  }

  public Settings withMigrations(List<Migration> more) {
    return new Settings(
        values,
        params,
        listeners,
        Stream.concat(migrations.stream(), more.stream()).toList(),
        client,
        loader);
  }

  public Settings withClient(Firestore another) {
    return new Settings(values, params, listeners, migrations, another, loader);
  }

  public Settings withLoader(ClassLoader another) {
    return new Settings(values, params, listeners, migrations, client, another);
  }

  /** Fills in what was not set from the environment and from the calling thread. */
  public Settings complete(Map<String, String> environment) {
    Settings result = this;
    for (Setting setting : Setting.values()) {
      String text = inEnvironment(setting, environment).orElse("");
      if (!text.isBlank() && !values.containsKey(setting) && takesFromEnvironment(setting)) {
        result = result.put(setting, setting.parse(setting.variable(), text));
      }
    }
    String emulator = environment.getOrDefault(EMULATOR_VARIABLE, "");
    if (!emulator.isBlank()
        && client == null
        && !result.isSet(Setting.EMULATOR_HOST)
        && !result.isSet(Setting.EMBEDDED)) {
      result =
          result.put(
              Setting.EMULATOR_HOST, Setting.EMULATOR_HOST.parse(EMULATOR_VARIABLE, emulator));
    }
    refuseMisspelt(environment.keySet());
    ClassLoader context =
        Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), Settings.class.getClassLoader());
    return result.withParams(params).withLoader(loader == null ? context : loader);
  }

  /** The text of a setting's variable, in either spelling. */
  public static Optional<String> inEnvironment(Setting setting, Map<String, String> environment) {
    return Optional.ofNullable(
        environment.getOrDefault(setting.variable(), environment.get(springForm(setting))));
  }

  public boolean isSet(Setting setting) {
    return values.containsKey(setting);
  }

  /** The value or the default, if there is one of this type. */
  public <T> Optional<T> find(Setting setting, Class<T> type) {
    String fallback = setting.fallback();
    Object value =
        isSet(setting) || fallback == null
            ? values.get(setting)
            : setting.parse(setting.name(), fallback);
    return type.isInstance(value) ? Optional.of(type.cast(value)) : Optional.empty();
  }

  public <T> T get(Setting setting, Class<T> type) {
    return find(setting, type).orElseThrow();
  }

  public boolean flag(Setting setting) {
    return get(setting, Boolean.class);
  }

  public List<String> list(Setting setting) {
    List<String> items = new ArrayList<>();
    for (Object item : (List<?>) find(setting, Object.class).orElse(List.of())) {
      items.add(String.valueOf(item));
    }
    return List.copyOf(items);
  }

  public String history() {
    return get(Setting.HISTORY_COLLECTION, String.class);
  }

  /** A client that is passed in is the whole connection, and a restart is asked for each time. */
  private boolean takesFromEnvironment(Setting setting) {
    boolean overruled =
        (setting == Setting.EMBEDDED && isSet(Setting.EMULATOR_HOST))
            || (setting == Setting.EMULATOR_HOST && isSet(Setting.EMBEDDED));
    return setting != Setting.RESTART
        && !overruled
        && (client == null || !CONNECTION.contains(setting));
  }

  /**
   * Other variables with our prefix are let be: Kubernetes makes some for a service of that name.
   */
  private static void refuseMisspelt(Set<String> variables) {
    for (String variable : variables) {
      if (!variable.startsWith("EMBERWAY_") || isSprings(variable)) {
        continue;
      }
      List<String> known = Stream.of(Setting.values()).map(Setting::variable).toList();
      if (!known.contains(variable) && Spelling.nearest(variable, known).isPresent()) {
        throw new EmberwayException(
            ErrorCode.INVALID_SETTING,
            "The environment variable "
                + Text.safe(variable)
                + " is no setting. "
                + Spelling.advice(variable, known));
      }
    }
  }

  private static boolean isSprings(String variable) {
    return variable.matches("EMBERWAY_PARAMS_.+|.+_[0-9]+_?")
        || Stream.of(Setting.values()).map(Settings::springForm).anyMatch(variable::equals);
  }

  /** Spring Boot's own spelling, such as EMBERWAY_BATCHSIZE. */
  private static String springForm(Setting setting) {
    return "EMBERWAY_" + setting.name().replace("_", "");
  }

  private Settings put(Setting setting, Object value) {
    if (value instanceof Map<?, ?> pairs) {
      return withParams(
          pairs.entrySet().stream()
              .collect(
                  Collectors.toMap(
                      pair -> String.valueOf(pair.getKey()),
                      pair -> String.valueOf(pair.getValue()))));
    }
    Map<Setting, Object> all = new HashMap<>(values);
    all.put(setting, value);
    return new Settings(Map.copyOf(all), params, listeners, migrations, client, loader);
  }
}
