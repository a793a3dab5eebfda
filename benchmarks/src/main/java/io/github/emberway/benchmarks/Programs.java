package io.github.emberway.benchmarks;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The command lines that are measured. */
final class Programs {
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final String DERIVE =
      "steps: [{%s: users, derive: {fullName: \"doc.firstName + ' ' + doc.lastName\"}}]";
  private static final String OLD_MIGRATION =
      """
      description: Step %d
      steps:
        - collection: none
          where: has(doc.name)
          derive:
            first: doc.name.split(' ')[0]
      """;

  private Programs() {}

  static List<String> emberway(String verb, Users users) throws IOException {
    return emberway(
        verb,
        folder(users.name()),
        DERIVE.formatted(users == Users.GROUP ? "collectionGroup" : "collection"));
  }

  static Path folder(String name) {
    return Path.of("benchmarks/target/migrations", name);
  }

  static List<String> emberway(String verb, Path folder, String migration) throws IOException {
    write(folder.resolve("V1__job.yaml"), migration);
    List<String> command = new ArrayList<>(List.of(JAVA, "-Xmx256m"));
    Optional.ofNullable(System.getenv("PROFILE_TO"))
        .ifPresent(
            file -> command.add("-XX:StartFlightRecording=settings=profile,filename=" + file));
    command.addAll(
        List.of(
            "-jar",
            "integrations/cli/target/emberway.jar",
            verb,
            "--locations",
            "filesystem:" + folder));
    return command;
  }

  /** One of {@link Contenders}. */
  static List<String> contender(String name) {
    return contender(name, System.getProperty("java.class.path"));
  }

  private static List<String> contender(String name, String classpath) {
    String heap = Map.of("export", "-Xmx128m", "bulk", "-Xmx2g").getOrDefault(name, "-Xmx256m");
    return List.of(JAVA, heap, "-cp", classpath, Contenders.class.getName(), name);
  }

  /** An application that has this many migrations on its classpath, beside all its libraries. */
  static List<String> application(int migrations) throws IOException {
    Path classes = Path.of("benchmarks/target/startup");
    writeMigrations(classes, migrations);
    return contender(
        "startup", classes + File.pathSeparator + System.getProperty("java.class.path"));
  }

  /** The same as a packaged Spring Boot application, which benchmarks/run has built. */
  static List<String> bootApplication(int migrations) throws IOException {
    Path jar = Path.of("benchmarks/target/boot/app.jar");
    try (FileSystem inside = FileSystems.newFileSystem(jar)) {
      writeMigrations(inside.getPath("BOOT-INF/classes"), migrations);
    }
    return List.of(JAVA, "-Xmx256m", "-jar", jar.toString());
  }

  private static void writeMigrations(Path classes, int migrations) throws IOException {
    for (int version = 1; version <= migrations; version++) {
      write(
          classes.resolve("db/firestore/V" + version + "__step.yaml"),
          OLD_MIGRATION.formatted(version));
    }
  }

  /** {@code tuning} is what migrate.js takes, with spaces between. */
  static List<String> firewalk(String tuning) {
    return Splitter.on(' ')
        .omitEmptyStrings()
        .splitToList("node benchmarks/target/firewalk/migrate.js " + tuning);
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }
}
