package io.github.emberway.internal.discovery;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import io.github.emberway.Migration;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Searches the locations. Whatever looks like a migration and cannot be used is a problem. */
public final class Discovery {
  public static final String CLASSPATH = "classpath:";
  public static final String FILESYSTEM = "filesystem:";

  /** More than any valid file has, and little enough that a stray huge file does no harm. */
  static final int MAX_READ_BYTES = 4 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  private final ClassLoader loader;
  private final Problems problems;
  private final ScriptCollector findings;

  private Discovery(ClassLoader loader, Problems problems, Problems ofFiles) {
    this.loader = loader;
    this.problems = problems;
    this.findings = new ScriptCollector(ofFiles);
  }

  /**
   * Searches them all.
   *
   * @param optional whether a classpath location may be absent
   * @param given instances that stand in for their classes
   */
  public static List<Script> find(
      List<String> locations,
      boolean optional,
      ClassLoader loader,
      List<Migration> given,
      Problems problems) {
    return find(locations, optional, loader, given, problems, problems);
  }

  /** Keeps what is wrong with a location apart from what is wrong with a file in it. */
  public static List<Script> find(
      List<String> locations,
      boolean optional,
      ClassLoader loader,
      List<Migration> given,
      Problems ofLocations,
      Problems ofFiles) {
    Discovery discovery = new Discovery(loader, ofLocations, ofFiles);
    given.forEach(discovery.findings::add);
    for (String location : locations) {
      if (location.startsWith(FILESYSTEM)) {
        discovery.searchFolder(location);
      } else {
        discovery.searchClasspath(location, optional);
      }
    }
    return discovery.findings.finish();
  }

  /**
   * The folder within the classpath that a location names. As in Flyway, dots may stand for
   * slashes.
   */
  public static String resourcePath(String location) {
    String path =
        location.startsWith(CLASSPATH) ? location.substring(CLASSPATH.length()) : location;
    return CharMatcher.is('/').trimFrom(path.contains("/") ? path : path.replace('.', '/'));
  }

  /** Every file, in order, by its path from the folder with slashes. */
  static Map<String, Path> filesUnder(Path folder) throws IOException {
    Map<String, Path> files = new TreeMap<>();
    int start = folder.resolve("x").toString().length() - 1;
    Files.walkFileTree(
        folder,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            String path = file.toString().substring(start).replace(File.separatorChar, '/');
            files.put(CharMatcher.ascii().matchesAllOf(path) ? path : inUtf8(file, path), file);
            return FileVisitResult.CONTINUE;
          }
        });
    return files;
  }

  /**
   * Java reads file names by the locale, and loses their letters in the POSIX one. A URI keeps the
   * bytes, so that a migration has one name on every machine.
   */
  private static String inUtf8(Path file, String path) {
    List<String> all = Splitter.on('/').splitToList(Objects.toString(file.toUri().getPath(), path));
    int names = CharMatcher.is('/').countIn(path) + 1;
    String decoded = String.join("/", all.subList(Math.max(0, all.size() - names), all.size()));
    return decoded.contains("\ufffd") ? path : decoded;
  }

  private void searchFolder(String location) {
    try {
      String name = location.substring(FILESYSTEM.length());
      Path folder = Path.of(name).toAbsolutePath().normalize();
      if (name.isEmpty() || !Files.isDirectory(folder)) {
        problems.add(
            Text.safe(
                "The location "
                    + location
                    + " does not exist: "
                    + (name.isEmpty() ? "it names no folder" : folder + " is not a folder")
                    + ". Create it, or correct locations."));
        return;
      }
      filesUnder(folder)
          .forEach(
              (path, file) ->
                  findings.addFile(path, file.toString(), () -> Files.newInputStream(file)));
    } catch (IOException | UncheckedIOException | InvalidPathException e) {
      problems.add(Text.safe("The location " + location + " cannot be read (" + e + ")."));
    }
  }

  private void searchClasspath(String location, boolean optional) {
    String folder = resourcePath(location);
    if (folder.isEmpty() || folder.contains("*") || folder.contains(":")) {
      problems.add(
          "The location "
              + Text.quote(location)
              + " is not valid. Write classpath:db/firestore or filesystem:DIR; both are searched"
              + " recursively.");
      return;
    }
    try {
      Optional<Boolean> quickly = QuickScan.search(loader, folder, findings);
      boolean exists =
          quickly.isPresent() ? quickly.get() : FullScan.search(loader, folder, findings);
      if (folder.contains("/") && loader.getResource(folder.replace('/', '.')) != null) {
        LOG.warn(
            "The classpath has a folder named {}, whose files no run finds. Make it {}.",
            Text.safe(folder.replace('/', '.')),
            Text.safe(folder));
      }
      if (!exists && !optional) {
        problems.add(
            Text.safe(
                "The location "
                    + location
                    + " does not exist: the classpath has no folder "
                    + folder
                    + ". Put a migration there, or set locations (a folder on disk is"
                    + " filesystem:DIR)."));
      }
    } catch (IOException e) {
      problems.add(
          Text.safe(
              "The location "
                  + location
                  + " cannot be searched ("
                  + Throwables.getRootCause(e)
                  + ")."));
    }
  }
}
