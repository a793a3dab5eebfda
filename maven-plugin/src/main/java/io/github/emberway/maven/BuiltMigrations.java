package io.github.emberway.maven;

import com.google.common.base.Suppliers;
import com.google.common.io.MoreFiles;
import io.github.emberway.internal.frontend.MigrationNames;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.maven.project.MavenProject;

/** The migrations in a project's output folder, where Maven leaves a copy long after its source. */
final class BuiltMigrations {
  private final MavenProject project;
  private final Path output;
  private final List<String> locations;

  /** {@code locations} are folders within the classpath. */
  BuiltMigrations(MavenProject project, List<String> locations) {
    this.project = project;
    this.output = Path.of(project.getBuild().getOutputDirectory());
    this.locations = locations;
  }

  /**
   * Removes what may be stale, for the build to make again if it is not. Nothing tells a generated
   * YAML or data file from one whose source is gone, so all of those go. A class goes only if it
   * has no source, since the whole project is then compiled again.
   *
   * @param buildStart what has been written since is not stale
   * @return the files that were removed
   */
  List<Path> removeStale(Instant buildStart) throws IOException {
    List<Path> removed = new ArrayList<>();
    Supplier<Set<String>> sources = Suppliers.memoize(this::sourceNames);
    for (Path file : filesUnder(output)) {
      String name = String.valueOf(file.getFileName());
      // Any folder counts, since another module of the build may name the location.
      boolean named = MigrationNames.isOne(name);
      boolean yaml = name.matches("(?i).*\\.ya?ml");
      boolean data = name.matches("(?i).*\\.([ct]sv|jsonl?)");
      boolean stale =
          name.endsWith(".class")
              ? named && !sources.get().contains(name.replaceFirst("(Kt)?(\\$.*)?\\.class$", ""))
              : isInLocation(file) ? named || yaml || data : named && yaml;
      if (stale && written(file).isBefore(buildStart)) {
        Files.delete(file);
        removed.add(file);
      }
    }
    if (removed.stream().anyMatch(file -> !isResource(file))) {
      // The dependency plugin would take what it has once unpacked to be there still.
      for (Path marker :
          filesUnder(
              Path.of(project.getBuild().getDirectory(), "dependency-maven-plugin-markers"))) {
        Files.delete(marker);
      }
    }
    return removed;
  }

  private boolean isInLocation(Path file) {
    return locations.stream().anyMatch(location -> file.startsWith(output.resolve(location)));
  }

  private boolean isResource(Path file) {
    return project.getResources().stream()
        .anyMatch(
            resource ->
                Files.exists(Path.of(resource.getDirectory()).resolve(output.relativize(file))));
  }

  /** Without their extensions. Other languages' folders are not known to Maven this early. */
  private Set<String> sourceNames() {
    Stream<Path> roots =
        Stream.concat(
            project.getCompileSourceRoots().stream().map(Path::of),
            Stream.of("kotlin", "groovy", "scala")
                .map(language -> project.getBasedir().toPath().resolve("src/main/" + language)));
    return roots
        .flatMap(root -> filesUnder(root).stream())
        .map(MoreFiles::getNameWithoutExtension)
        .collect(Collectors.toSet());
  }

  /**
   * An unpacked file keeps its old time of modification, but not that of its creation or change.
   */
  private static Instant written(Path file) throws IOException {
    boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    return ((FileTime) Files.getAttribute(file, unix ? "unix:ctime" : "creationTime")).toInstant();
  }

  static List<Path> filesUnder(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
