package io.github.emberway.internal.command;

import static java.util.Objects.requireNonNull;

import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationType;
import io.github.emberway.internal.discovery.Discovery;
import io.github.emberway.internal.discovery.Script;
import io.github.emberway.internal.expression.Environment;
import io.github.emberway.internal.history.Identity;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import java.time.Instant;
import java.util.Collection;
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

  private final Map<String, Item> items = new LinkedHashMap<>();
  private final Environment anywhere;

  private Catalog(Settings settings) {
    this.anywhere = new Environment("", settings.history(), settings.params(), Instant.EPOCH);
  }

  /** If any file is wrong, all are compiled too, so that the user hears of everything at once. */
  static Catalog load(Settings settings) {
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
      catalog.items.put(script.name().id(), read(script, problems));
    }
    if (problems.any()) {
      catalog.compile(catalog.items.keySet(), false, problems);
    }
    problems.refuseIfAny(ErrorCode.INVALID_MIGRATION);
    return catalog;
  }

  /**
   * For the commands that work from the history alone, and so also when the files are broken or
   * gone.
   */
  static Catalog none(Settings settings) {
    return new Catalog(settings);
  }

  Catalog withoutRepeatables() {
    items.values().removeIf(item -> item.identity().version() == null);
    return this;
  }

  List<Identity> identities() {
    return items.values().stream().map(Item::identity).toList();
  }

  Optional<Item> find(String id) {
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
          new Identity(script.name(), words, MigrationType.JAVA, script.file(), checksum, 0),
          reversible,
          null,
          java.migration());
    }
    Spec spec = Spec.read(script.file(), ((Script.Yaml) script.body()).bytes(), problems);
    String description = Text.shorten(Objects.requireNonNullElse(spec.description(), words), 1000);
    return new Item(
        new Identity(
            script.name(),
            description,
            MigrationType.YAML,
            script.file(),
            spec.checksum(),
            spec.stepCount()),
        spec.isReversible(),
        spec,
        null);
  }
}
