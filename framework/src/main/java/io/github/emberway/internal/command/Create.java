package io.github.emberway.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.Result;
import io.github.emberway.internal.config.FirstConfig;
import io.github.emberway.internal.config.FoldersAbove;
import io.github.emberway.internal.discovery.Discovery;
import io.github.emberway.internal.discovery.Script;
import io.github.emberway.internal.report.SentenceReport;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.version.ScriptName;
import io.github.emberway.internal.version.Version;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** {@code create}: writes the next migration's file. It needs no database. */
public final class Create {
  private static final String YAML =
      """
      description: %s
      steps:
        # # An example: uncomment it to try it, or write your own steps.
        # - documents:
        #     users/ann: {name: Ann Lee}
        # - collection: users
        #   where: has(doc.name)
        #   derive:
        #     firstName: doc.name.split(' ')[0]
      """;
  private static final String JAVA =
      """
      package %s;

      import io.github.emberway.Migration;
      import io.github.emberway.MigrationContext;

      public final class %s implements Migration {
        @Override
        public void migrate(MigrationContext context) {
          // context.collection("users").renameField("mail", "email");
          throw new UnsupportedOperationException("This migration has not been written yet.");
        }
      }
      """;

  /** The folders that classpath locations are built from. */
  public record Roots(Path resources, Path java) {}

  private Create() {}

  public static Result run(Settings settings, Roots roots, String description, boolean isJava) {
    String words =
        java.text.Normalizer.normalize(description, java.text.Normalizer.Form.NFKD)
            .replaceAll("\\p{M}", "")
            .replaceAll("[^\\p{L}\\p{N}]+", " ")
            .strip()
            .replace(' ', '_');
    if (words.isEmpty() || words.getBytes(UTF_8).length > 200) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "create needs a description of a few words, such as \"add plan\".");
    }
    List<String> locations = settings.list(Setting.LOCATIONS);
    String location =
        locations.stream()
            .filter(one -> !isJava || !one.startsWith(Discovery.FILESYSTEM))
            .findFirst()
            .orElseThrow(
                () ->
                    new EmberwayException(
                        ErrorCode.INVALID_SETTING,
                        "A Java migration needs a classpath: location, and locations has none."));
    Version version = next(settings, roots);
    String name =
        "V"
            + version
            + "__"
            + (isJava
                ? words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1)
                : words.toLowerCase(Locale.ROOT));
    Path file =
        folder(location, isJava ? roots.java() : roots.resources())
            .resolve(name + (isJava ? ".java" : ".yaml"))
            .normalize();
    String quoted =
        '"' + Text.safe(description.strip().replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      Files.writeString(
          file,
          isJava
              ? JAVA.formatted(Discovery.resourcePath(location).replace('/', '.'), name)
              : schemaComment(file) + YAML.formatted(quoted),
          StandardOpenOption.CREATE_NEW);
    } catch (IOException e) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          Text.safe("Cannot write " + file + " (" + e + "). Check locations."),
          e);
    }
    return new SentenceReport(
        "create",
        null,
        "Created " + Text.safe(file.toString()) + ". Give it a step, and then run plan.",
        Map.of("version", version.toString(), "file", file.toString()),
        List.of());
  }

  /** Editors with a YAML language server complete and check the file by this line. */
  private static String schemaComment(Path file) {
    Path folder = file.toAbsolutePath().normalize().getParent();
    return FoldersAbove.find(requireNonNull(folder), FirstConfig.SCHEMA)
        .map(
            schema ->
                "# yaml-language-server: $schema="
                    + folder.relativize(schema).toString().replace(File.separatorChar, '/')
                    + "\n")
        .orElse("");
  }

  /** Looks at the sources as well as the classpath, which may not have been built from them yet. */
  private static Version next(Settings settings, Roots roots) {
    List<String> locations = settings.list(Setting.LOCATIONS);
    Stream<ScriptName> built =
        Discovery.find(
                locations,
                true,
                requireNonNull(settings.loader()),
                settings.migrations(),
                new Problems())
            .stream()
            .map(Script::name);
    Stream<ScriptName> sources =
        locations.stream()
            .flatMap(
                location ->
                    Stream.of(roots.resources(), roots.java()).map(root -> folder(location, root)))
            .filter(Files::isDirectory)
            .flatMap(folder -> namesIn(folder).stream());
    return Stream.concat(built, sources)
        .map(ScriptName::version)
        .filter(Objects::nonNull)
        .max(Comparator.naturalOrder())
        .map(Version::next)
        .orElse(Version.parse("1"));
  }

  private static List<ScriptName> namesIn(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .flatMap(file -> ScriptName.parse(String.valueOf(file.getFileName())).stream())
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          Text.safe("Cannot read " + folder + " (" + e + "). Check locations."),
          e);
    }
  }

  private static Path folder(String location, Path root) {
    return location.startsWith(Discovery.FILESYSTEM)
        ? Path.of(location.substring(Discovery.FILESYSTEM.length()))
        : root.resolve(Discovery.resourcePath(location));
  }
}
