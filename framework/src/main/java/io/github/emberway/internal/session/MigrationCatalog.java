package io.github.emberway.internal.session;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationType;
import io.github.emberway.internal.discovery.Discovery;
import io.github.emberway.internal.discovery.Script;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.MigrationIdentity;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.spec.StepMistakes;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The migrations in the locations, read but not compiled. */
public final class MigrationCatalog {
  /** A migration that is a spec or an instance. */
  public record Item(
      MigrationIdentity identity,
      boolean reversible,
      @Nullable Spec spec,
      @Nullable Migration java) {}

  private final Map<String, Script> scripts = new LinkedHashMap<>();
  private final Map<String, MigrationIdentity> identities = new LinkedHashMap<>();
  private final Map<String, Item> parsed = new ConcurrentHashMap<>();
  private final ListMultimap<String, String> faultsById =
      MultimapBuilder.linkedHashKeys().arrayListValues().build();
  private final Settings settings;

  private MigrationCatalog(Settings settings) {
    this.settings = settings;
  }

  /**
   * If any file is wrong, all are compiled too, so that the user hears of everything at once.
   *
   * @param history null if it has not been read
   */
  private void fill(List<Script> found, @Nullable List<HistoryRecord> history, Problems problems) {
    Map<String, MigrationIdentity> applied = new HashMap<>();
    Set<String> begun = new HashSet<>();
    for (HistoryRecord record : history == null ? List.<HistoryRecord>of() : history) {
      begun.add(record.id());
      if (record.isApplied()) {
        applied.put(record.id(), record.identity());
      }
    }
    for (Script script : found) {
      String id = script.name().id();
      MigrationIdentity known = applied.get(id);
      if (known == null
          || !(script.body() instanceof Script.Yaml yaml)
          || !yaml.hash().equals(known.fileHash())) {
        Item item = read(script, problems);
        parsed.put(id, item);
        known = item.identity();
      }
      scripts.put(id, script);
      identities.put(id, known);
    }
    if (problems.any()) {
      compile(scripts.keySet().stream().filter(parsed::containsKey).toList(), false, problems);
      scripts.keySet().stream()
          .filter(id -> history != null && !begun.contains(id))
          .forEach(id -> addMistakes(id, problems));
    }
    problems.refuseIfAny(ErrorCode.INVALID_MIGRATION);
  }

  public static MigrationCatalog load(Settings settings) {
    return of(settings, discover(settings), null);
  }

  /**
   * For the commands that only look. What is wrong with a file is kept in {@link #faults}.
   *
   * @param optional whether the default location may be absent
   */
  public static MigrationCatalog tolerant(Settings settings, boolean optional) {
    Problems ofLocations = new Problems();
    Problems ofNames = new Problems();
    MigrationCatalog catalog = new MigrationCatalog(settings);
    for (Script script :
        Discovery.find(
            settings.list(Setting.LOCATIONS),
            (optional || !settings.migrations().isEmpty()) && !settings.isSet(Setting.LOCATIONS),
            requireNonNull(settings.loader()),
            settings.migrations(),
            ofLocations,
            ofNames)) {
      Problems problems = new Problems();
      Item item = read(script, problems);
      String id = script.name().id();
      catalog.scripts.put(id, script);
      catalog.parsed.put(id, item);
      catalog.identities.put(id, item.identity());
      catalog.faultsById.putAll(id, problems.list());
    }
    ofLocations.refuseIfAny(ErrorCode.INVALID_MIGRATION);
    catalog.faultsById.putAll("", ofNames.list());
    return catalog;
  }

  /** All that {@link #tolerant} has let pass. */
  public List<String> faults() {
    return List.copyOf(faultsById.values());
  }

  /** Those of one migration, or with an empty id those of files whose names are wrong. */
  public List<String> faults(String id) {
    return List.copyOf(faultsById.get(id));
  }

  /** Parses every file but those that the history has as applied with these very bytes. */
  static MigrationCatalog of(
      Settings settings, List<Script> scripts, @Nullable List<HistoryRecord> history) {
    MigrationCatalog catalog = new MigrationCatalog(settings);
    catalog.fill(scripts, history, new Problems());
    return catalog;
  }

  /** Finds the migrations, and parses them only if that went wrong, to report everything. */
  static List<Script> discover(Settings settings) {
    Problems problems = new Problems();
    ClassLoader loader = requireNonNull(settings.loader());
    // An application whose migrations are all passed in need not have the default folder.
    boolean optional = !settings.migrations().isEmpty() && !settings.isSet(Setting.LOCATIONS);
    List<Script> scripts =
        Discovery.find(
            settings.list(Setting.LOCATIONS), optional, loader, settings.migrations(), problems);
    if (problems.any()) {
      new MigrationCatalog(settings).fill(scripts, null, problems);
    }
    return scripts;
  }

  /**
   * For the commands that work from the history alone, and so also when the files are broken or
   * gone.
   */
  public static MigrationCatalog none(Settings settings) {
    return of(settings, List.of(), List.of());
  }

  public MigrationCatalog withoutRepeatables() {
    MigrationCatalog versions = new MigrationCatalog(settings);
    scripts.forEach(
        (id, script) -> {
          if (script.name().version() != null) {
            versions.scripts.put(id, script);
            versions.identities.put(id, requireNonNull(identities.get(id)));
          }
        });
    versions.parsed.putAll(parsed);
    return versions;
  }

  public List<MigrationIdentity> identities() {
    return List.copyOf(identities.values());
  }

  /** A file that was passed over is needed after all if it has been undone meanwhile. */
  public Optional<Item> find(String id) {
    return Optional.ofNullable(scripts.get(id))
        .or(
            () ->
                scripts.values().stream()
                    .filter(script -> script.name().garbledIds().contains(id))
                    .findFirst())
        .map(script -> parsed.computeIfAbsent(script.name().id(), absent -> readAlone(script)));
  }

  public Item item(String id) {
    return find(id).orElseThrow();
  }

  public void compile(Collection<String> ids, boolean needsParams, Problems problems) {
    for (String id : ids) {
      Spec spec = item(id).spec();
      if (spec != null) {
        spec.check(
            new Environment("", settings.history(), settings.params(), Instant.EPOCH),
            needsParams,
            problems);
      }
    }
  }

  void addMistakes(String id, Problems problems) {
    reviews(id).forEach(review -> review.mistakes().forEach(problems::add));
  }

  /** The mistakes too, for where they are not refused. */
  public List<String> doubts(String id) {
    return reviews(id).stream().flatMap(review -> review.all().stream()).toList();
  }

  /** One for each step of a YAML file. */
  private List<StepMistakes> reviews(String id) {
    Spec spec = item(id).spec();
    return spec == null ? List.of() : spec.review(settings.params().keySet());
  }

  private static Item readAlone(Script script) {
    Problems problems = new Problems();
    Item item = read(script, problems);
    problems.refuseIfAny(ErrorCode.INVALID_MIGRATION);
    return item;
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
          new MigrationIdentity(
              script.name(), words, MigrationType.JAVA, script.file(), checksum, 0, null),
          reversible,
          null,
          java.migration());
    }
    Script.Yaml yaml = (Script.Yaml) script.body();
    Spec spec = Spec.read(script.file(), yaml.bytes(), yaml.nearby(), problems);
    String description = Text.shorten(Objects.requireNonNullElse(spec.description(), words), 1000);
    return new Item(
        new MigrationIdentity(
            script.name(),
            description,
            MigrationType.YAML,
            script.file(),
            spec.checksum(),
            spec.stepCount(),
            // The hash does not cover other files, so with one of them it must not spare the
            // parsing.
            spec.readsOtherFiles() ? null : yaml.hash()),
        spec.isReversible(),
        spec,
        null);
  }
}
