package io.github.emberway.matrix;

import static java.util.stream.Collectors.joining;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.testing.TestServer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A sample as a Maven project under target, with Emberway somewhere among its dependencies. */
record SampleProject(Sample sample, Place place) {
  /** Where the POM names Emberway. */
  enum Place {
    FIRST,
    LAST,
    NOWHERE
  }

  static final String VERSION = System.getProperty("version");
  static final List<String> MAVEN =
      List.of(
          Path.of(System.getProperty("mavenHome"), "bin", "mvn").toString(),
          "--batch-mode",
          "--no-transfer-progress",
          "-Dmaven.repo.local=" + System.getProperty("localRepository"));
  private static final Path TEMPLATES = Path.of("src/projects");

  Path folder() {
    return Path.of("target/projects", toString()).toAbsolutePath();
  }

  /** Writes it afresh. Without Emberway it has no sources, and serves only to resolve versions. */
  SampleProject write() throws IOException {
    if (Files.exists(folder())) {
      MoreFiles.deleteRecursively(folder(), RecursiveDeleteOption.ALLOW_INSECURE);
    }
    Files.createDirectories(folder());
    StringBuilder plugins = new StringBuilder();
    for (String part : place == Place.NOWHERE ? List.<String>of() : sample.parts()) {
      copy(TEMPLATES.resolve(part));
      Path plugin = TEMPLATES.resolve(part + ".xml");
      plugins.append(Files.exists(plugin) ? Files.readString(plugin) : "");
    }
    List<String> dependencies = new ArrayList<>(sample.dependencies());
    if (place != Place.NOWHERE) {
      dependencies.addAll(
          place == Place.FIRST ? 0 : dependencies.size(),
          List.of(
              "io.github.emberway:" + sample.artifact() + ":" + VERSION,
              "io.github.emberway:emberway-junit:" + VERSION + ":test"));
    }
    Files.writeString(
        folder().resolve("pom.xml"),
        Files.readString(TEMPLATES.resolve("pom.xml"))
            .replace("@name@", toString())
            .replace("@version@", VERSION)
            .replace("@plugins@", plugins)
            .replace("@boms@", xml(sample.boms().stream().map(bom -> bom + ":import:pom").toList()))
            .replace("@dependencies@", xml(dependencies)));
    return this;
  }

  /** The jars that Maven has resolved, once dependency:build-classpath has run. */
  List<Path> jars() throws IOException {
    return Stream.of(
            Files.readString(folder().resolve("target/classpath.txt")).split(File.pathSeparator))
        .map(Path::of)
        .toList();
  }

  String classpath() throws IOException {
    return Stream.concat(Stream.of(folder().resolve("target/classes")), jars().stream())
        .map(Path::toString)
        .collect(joining(File.pathSeparator));
  }

  Run maven(String... arguments) throws IOException {
    return Run.of(folder(), MAVEN, arguments);
  }

  Run migrateWithMaven(TestDatabase db) throws IOException {
    return maven(
        "firestore:migrate",
        "-Dfirestore.projectId=" + db.projectId(),
        "-Dfirestore.emulatorHost=" + db.host());
  }

  Run migrateWithCommandLine(TestDatabase db) throws IOException {
    return java(
        "-jar",
        Path.of(System.getProperty("repository"), "integrations/cli/target/emberway.jar")
            .toString(),
        "migrate",
        "--classpath",
        classpath(),
        "--project-id",
        db.projectId(),
        "--emulator-host",
        db.host());
  }

  Run start(TestDatabase db) throws IOException {
    return sample.isBoot()
        ? java("-jar", "target/app.jar", db.projectId(), db.host())
        : java("-cp", classpath(), "com.example.App", db.projectId(), db.host());
  }

  @Override
  public String toString() {
    return sample.name() + "-" + place.name().toLowerCase(Locale.ROOT);
  }

  private Run java(String... arguments) throws IOException {
    return Run.of(folder(), List.of(TestServer.java(), "-XX:TieredStopAtLevel=1"), arguments);
  }

  private void copy(Path part) throws IOException {
    try (Stream<Path> files = Files.walk(part)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = folder().resolve(part.relativize(file));
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
  }

  private static String xml(List<String> dependencies) {
    List<String> tags = List.of("groupId", "artifactId", "version", "scope", "type");
    StringBuilder xml = new StringBuilder();
    for (String dependency : dependencies) {
      String[] values = dependency.split(":");
      xml.append("\n<dependency>");
      for (int i = 0; i < values.length; i++) {
        xml.append(
            values[i].isEmpty() ? "" : "<%1$s>%2$s</%1$s>".formatted(tags.get(i), values[i]));
      }
      xml.append("</dependency>");
    }
    return xml.toString();
  }
}
