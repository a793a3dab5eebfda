package io.github.emberway.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hashing;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationType;
import io.github.emberway.internal.discovery.Discovery;
import io.github.emberway.internal.discovery.Script;
import io.github.emberway.internal.expression.Environment;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.Identity;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The migrations in the locations, read but not compiled. */
final class Catalog {
  /** A migration that is a spec or an instance. */
  record Item(
      Identity identity, boolean reversible, @Nullable Spec spec, @Nullable Migration java) {}

  private final Map<String, Item> items = new HashMap<>();
  private final Map<String, Script> scripts = new LinkedHashMap<>();
  private final Map<String, Identity> recalled = new HashMap<>();
  private final Environment anywhere;

  private Catalog(Settings settings) {
    this.anywhere = new Environment("", settings.history(), settings.params(), Instant.EPOCH);
  }

  static Catalog load(Settings settings) {
    Catalog catalog = discover(settings);
    catalog.readAll(List.of());
    return catalog;
  }

  /** Finds the files, and leaves them for {@link #readAll(List)}. */
  static Catalog discover(Settings settings) {
    Catalog catalog = new Catalog(settings);
    Problems problems = new Problems();
    ClassLoader loader = requireNonNull(settings.loader());
    // An application whose migrations are all passed in need not have the default folder.
    boolean optional = !settings.migrations().isEmpty() && !settings.isSet(Setting.LOCATIONS);
    List<String> locations =
        settings.list(Setting.LOCATIONS).stream()
            .filter(
                location ->
                    !optional || loader.getResource(Discovery.resourcePath(location)) != null)
            .toList();
    for (Script script : Discovery.find(locations, loader, settings.migrations(), problems)) {
      catalog.scripts.put(script.name().id(), script);
    }
    if (problems.any()) {
      catalog.readRest(problems);
    }
    return catalog;
  }

  /**
   * Parses every file but those that were applied with these very bytes, which is most of a start's
   * time.
   */
  void readAll(List<HistoryRecord> history) {
    for (HistoryRecord record : history) {
      Script script = scripts.get(record.id());
      if (record.isApplied()
          && script != null
          && script.body() instanceof Script.Yaml yaml
          && hash(script, yaml).equals(record.identity().fileHash())) {
        recalled.put(record.id(), record.identity());
      }
    }
    readRest(new Problems());
  }

  /** If any file is wrong, all are compiled too, so that the user hears of everything at once. */
  private void readRest(Problems problems) {
    List<String> ids = scripts.keySet().stream().filter(id -> !recalled.containsKey(id)).toList();
    ids.forEach(
        id -> items.computeIfAbsent(id, absent -> read(requireNonNull(scripts.get(id)), problems)));
    if (problems.any()) {
      compile(ids, false, problems);
    }
    problems.refuseIfAny(ErrorCode.INVALID_MIGRATION);
  }

  /**
   * For the commands that work from the history alone, and so also when the files are broken or
   * gone.
   */
  static Catalog none(Settings settings) {
    return new Catalog(settings);
  }

  Catalog withoutRepeatables() {
    scripts.values().removeIf(script -> script.name().version() == null);
    return this;
  }

  List<Identity> identities() {
    return scripts.keySet().stream()
        .map(id -> recalled.containsKey(id) ? recalled.get(id) : item(id).identity())
        .toList();
  }

  Optional<Item> find(String id) {
    // A recalled file is needed after all if it has been undone meanwhile.
    if (recalled.remove(id) != null) {
      readRest(new Problems());
    }
    return Optional.ofNullable(items.get(id));
  }

  Item item(String id) {
    return find(id).orElseThrow();
  }

  void compile(Collection<String> ids, boolean needsParams, Problems problems) {
    ids.stream()
        .map(id -> item(id).spec())
        .filter(Objects::nonNull)
        .forEach(spec -> spec.check(anywhere, needsParams, problems));
  }

  private static Item read(Script script, Problems problems) {
    String words = script.name().description();
    if (script.body() instanceof Script.Java java) {
      String checksum = null;
      boolean reversible = false;
      try {
        checksum = java.migration().checksum();
        reversible = java.migration().reversible();
      } catch (RuntimeException e) {
        problems.add(Text.safe(script.file() + ": checksum() or reversible() threw " + e + "."));
      }
      return new Item(
          new Identity(script.name(), words, MigrationType.JAVA, script.file(), checksum, 0, null),
          reversible,
          null,
          java.migration());
    }
    Script.Yaml yaml = (Script.Yaml) script.body();
    Spec spec = Spec.read(script.file(), yaml.bytes(), problems);
    String description = Text.shorten(Objects.requireNonNullElse(spec.description(), words), 1000);
    return new Item(
        new Identity(
            script.name(),
            description,
            MigrationType.YAML,
            script.file(),
            spec.checksum(),
            spec.stepCount(),
            hash(script, yaml)),
        spec.isReversible(),
        spec,
        null);
  }

  private static String hash(Script script, Script.Yaml yaml) {
    return Hashing.murmur3_128()
        .newHasher()
        .putBytes(script.file().getBytes(UTF_8))
        .putBytes(yaml.bytes().duplicate())
        .hash()
        .toString();
  }
}
