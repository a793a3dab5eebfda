package io.github.emberway.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.Result;
import io.github.emberway.internal.config.ConfigFile;
import io.github.emberway.internal.config.FirebaseProject;
import io.github.emberway.internal.config.FirstConfig;
import io.github.emberway.internal.config.FoldersAbove;
import io.github.emberway.internal.discovery.Discovery;
import io.github.emberway.internal.report.SentenceReport;
import io.github.emberway.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code init}: makes a folder a project, which starts on an embedded file. It overwrites nothing.
 */
public final class Init {
  private static final String USUAL_FOLDER = "db/firestore";

  private final Path project;
  private final List<String> created = new ArrayList<>();
  private final List<String> kept = new ArrayList<>();

  private Init(Path project) {
    this.project = project;
  }

  /**
   * Writes what is missing.
   *
   * @param resources Maven's folder for the classpath; null for the command line
   * @param next the command that creates a migration, as this user would type it
   */
  public static Result run(Path project, @Nullable Path resources, String next) {
    Init init = new Init(project);
    try {
      return init.write(resources, next);
    } catch (IOException e) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          Text.safe(
              "Cannot write in "
                  + project.toAbsolutePath()
                  + " ("
                  + e
                  + "). Run init in a folder that you can write."),
          e);
    }
  }

  private Result write(@Nullable Path resources, String next) throws IOException {
    List<String> lines = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    if (Files.exists(project.resolve(ConfigFile.NAME), LinkOption.NOFOLLOW_LINKS)) {
      kept.add(ConfigFile.NAME);
    } else {
      FirstConfig config = new FirstConfig(new FirebaseProject(project));
      FoldersAbove.find(project, ConfigFile.NAME)
          .ifPresent(
              above ->
                  warnings.add(
                      Text.safe("In this folder, the new file takes the place of " + above + ".")));
      file(ConfigFile.NAME, config.text(locations(resources, warnings)).getBytes(UTF_8));
      lines.add(
          "Commands now work on a local file, which git ignores."
              + (config.otherEnvironments().isEmpty()
                  ? ""
                  : " Other environments: "
                      + Text.safe(String.join(", ", config.otherEnvironments()))
                      + "."));
    }
    try (InputStream schema =
        requireNonNull(Init.class.getResourceAsStream("migration.schema.json"))) {
      file(FirstConfig.SCHEMA, schema.readAllBytes());
    }
    file(FirstConfig.FOLDER + "/.gitignore", "*.db\n*.db.filling\n".getBytes(UTF_8));
    lines.addAll(
        0,
        Stream.concat(
                created.stream().map(name -> "Created " + name),
                kept.stream().map(name -> "Kept " + name + " as it is"))
            .map(Text::safe)
            .toList());
    lines.add("Next: " + next);
    return new SentenceReport(
        "init",
        null,
        String.join("\n", lines),
        Map.of("created", created, "kept", kept, "next", next),
        warnings);
  }

  /** Makes the folder. Null if the default location finds it, as it does one that is in use. */
  private @Nullable String locations(@Nullable Path resources, List<String> warnings)
      throws IOException {
    if (resources != null) {
      folder(resources.resolve(USUAL_FOLDER));
      return null;
    }
    if (Files.isDirectory(project.resolve(USUAL_FOLDER))) {
      return null;
    }
    if (Stream.of("resources", "java", "kotlin")
        .anyMatch(
            kind -> Files.isDirectory(project.resolve("src/main/" + kind + "/" + USUAL_FOLDER)))) {
      warnings.add(
          "This project has migrations under src/main. Run them from your build, or pass its output"
              + " with --classpath.");
      return null;
    }
    folder(project.resolve("migrations"));
    return Discovery.FILESYSTEM + "migrations";
  }

  private void folder(Path folder) throws IOException {
    (Files.isDirectory(folder) ? kept : created).add(project.relativize(folder) + "/");
    Files.createDirectories(folder);
  }

  private void file(String name, byte[] bytes) throws IOException {
    Path file = project.resolve(name);
    Files.createDirectories(file.toAbsolutePath().getParent());
    try {
      Files.write(file, bytes, StandardOpenOption.CREATE_NEW);
      created.add(name);
    } catch (FileAlreadyExistsException e) {
      kept.add(name);
    }
  }
}
