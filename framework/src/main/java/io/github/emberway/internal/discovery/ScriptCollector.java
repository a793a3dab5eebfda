package io.github.emberway.internal.discovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Throwables;
import com.google.common.collect.Maps;
import io.github.emberway.Migration;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.version.ScriptName;
import io.github.emberway.internal.version.Version;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Sorts what a search turns up into migrations, mistakes, and files that are none of our business.
 */
final class ScriptCollector {
  /** Opens a file that turns out to be a migration. */
  interface Opener {
    InputStream open() throws IOException;
  }

  private static final Pattern MEANT =
      Pattern.compile(
          "(V[0-9][0-9._]*|R)__.*|V[0-9]+_.*", Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
  private static final Pattern LEFTOVER =
      Pattern.compile(".*(~|\\.(bak|orig|rej|swp|tmp|md))", Pattern.CASE_INSENSITIVE);
  private static final Pattern DATA =
      Pattern.compile(".*\\.([ct]sv|jsonl?)", Pattern.CASE_INSENSITIVE);
  private static final Set<String> SOURCES = Set.of("java", "kt", "groovy", "scala", "class");

  /** Kotlin puts a file's top-level functions in a class of the file's name and this ending. */
  private static final String KOTLIN_FILE = "Kt";

  private final Map<String, Script> byOrigin = new LinkedHashMap<>();
  private final Map<String, String> uncompiled = new TreeMap<>();
  private final Map<String, String> namedLikeMigrations = new TreeMap<>();
  private final Set<String> notMigrations = new TreeSet<>();
  private final Problems problems;

  ScriptCollector(Problems problems) {
    this.problems = problems;
  }

  /** {@code path} starts at the location, with slashes. */
  void addFile(String path, String origin, Opener opener) {
    String file = path.substring(path.lastIndexOf('/') + 1);
    if (path.startsWith(".") || path.contains("/.")) {
      return;
    }
    int dot = file.lastIndexOf('.');
    String extension = dot < 0 ? "" : file.substring(dot + 1).toLowerCase(Locale.ROOT);
    boolean yaml = extension.equals("yaml") || extension.equals("yml");
    ScriptName name = yaml ? ScriptName.parse(file.substring(0, dot)).orElse(null) : null;
    if (name != null) {
      try (InputStream in = opener.open()) {
        byOrigin.put(
            origin,
            new Script(
                name,
                file,
                origin,
                Script.Yaml.of(
                    file,
                    in.readNBytes(Discovery.MAX_READ_BYTES),
                    new FilesBeside(origin, CharMatcher.is('/').countIn(path)))));
      } catch (IOException e) {
        problems.add(Text.safe(origin + ": cannot be read (" + e + ")."));
      }
    } else if (SOURCES.contains(file.substring(dot + 1)) && dot > 0) {
      if (MEANT.matcher(file).matches() && !file.contains("$")) {
        uncompiled.put(file.substring(0, dot), origin);
      }
    } else if (yaml) {
      reportMisnamedFile(origin);
    } else if (MEANT.matcher(file).matches() && !LEFTOVER.matcher(file).matches()) {
      namedLikeMigrations.put(origin, file);
    }
  }

  private void reportMisnamedFile(String origin) {
    problems.add(
        Text.safe(origin)
            + ": this is not a migration's name. Write it as V1__add_plan.yaml (two underscores),"
            + " or as R__plans.yaml, or move the file out of the location.");
  }

  /** A data file is often named after its migration. */
  private boolean isNamedByAMigration(String file) {
    return DATA.matcher(file).matches()
        && byOrigin.values().stream()
            .anyMatch(
                script ->
                    script.body() instanceof Script.Yaml yaml
                        && UTF_8
                            .decode(yaml.bytes().duplicate())
                            .toString()
                            .replace("\0", "")
                            .contains(file));
  }

  void addClass(String name, Supplier<Class<?>> load) {
    if (byOrigin.containsKey(name)) {
      return;
    }
    try {
      Class<?> type = load.get();
      boolean named = ScriptName.parse(type.getSimpleName()).isPresent();
      boolean migration =
          Migration.class.isAssignableFrom(type)
              && !java.lang.reflect.Modifier.isAbstract(type.getModifiers());
      if (migration && named) {
        add(instantiate(type.asSubclass(Migration.class)));
      } else if (migration) {
        problems.add(misnamed(name));
      } else if (named && type.getEnclosingClass() == null) {
        notMigrations.add(name);
      }
    } catch (ReflectiveOperationException | IllegalArgumentException | LinkageError e) {
      problems.add(
          Text.safe(
              name
                  + " cannot be created ("
                  + Throwables.getRootCause(e)
                  + "). It needs a constructor with no arguments, and all that it uses on the"
                  + " classpath."));
    }
  }

  void add(Migration migration) {
    Class<?> type = Script.Java.classOf(migration);
    ScriptName.parse(type.getSimpleName())
        .ifPresentOrElse(
            name ->
                byOrigin.put(
                    type.getName(),
                    new Script(name, type.getName(), type.getName(), new Script.Java(migration))),
            () -> problems.add(misnamed(type.getName())));
  }

  /** The migrations in order, each once. */
  List<Script> finish() {
    Maps.filterValues(namedLikeMigrations, file -> !isNamedByAMigration(file))
        .keySet()
        .forEach(this::reportMisnamedFile);
    Map<String, Script> byId = new HashMap<>();
    for (Script script : byOrigin.values()) {
      Script twin = byId.putIfAbsent(script.name().id(), script);
      if (twin != null) {
        Version version = script.name().version();
        problems.add(
            Text.safe(twin.origin() + " and " + script.origin())
                + (version == null
                    ? " have the same name. Rename one."
                    : " both have version "
                        + version.canonical()
                        + ". Give one of them another version."));
      }
      if (script.body() instanceof Script.Java java) {
        Class<?> type = Script.Java.classOf(java.migration());
        uncompiled.remove(type.getSimpleName());
        uncompiled.remove(type.getSimpleName() + KOTLIN_FILE);
        notMigrations.remove(type.getName() + KOTLIN_FILE);
      }
    }
    notMigrations.forEach(
        name ->
            problems.add(
                name
                    + " is named like a migration, but is abstract or does not implement "
                    + Migration.class.getName()
                    + ". Change it, or rename it."));
    uncompiled
        .values()
        .forEach(
            origin ->
                problems.add(
                    Text.safe(origin)
                        + ": this Java migration would be missed. Compile it onto the classpath,"
                        + " and name its package in a `classpath:` location."));
    List<Script> ordered = new ArrayList<>(byId.values());
    ordered.sort((a, b) -> ScriptName.ORDER.compare(a.name(), b.name()));
    return ordered;
  }

  private static Migration instantiate(Class<? extends Migration> type)
      throws ReflectiveOperationException {
    java.lang.reflect.Constructor<? extends Migration> constructor = type.getDeclaredConstructor();
    constructor.setAccessible(true);
    return constructor.newInstance();
  }

  private static String misnamed(String className) {
    return className
        + ": this is not a migration's name. Write it as V3__Split_names (two underscores), or as"
        + " R__Plans.";
  }
}
