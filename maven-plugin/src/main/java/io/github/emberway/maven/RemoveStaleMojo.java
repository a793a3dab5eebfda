package io.github.emberway.maven;

import io.github.emberway.EmberwayException;
import io.github.emberway.internal.frontend.SettingsText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugins.annotations.Mojo;

/**
 * Removes old copies of migrations from the output folder. The other goals run it before they
 * compile, so you need not.
 */
@Mojo(name = "remove-stale", threadSafe = true)
public final class RemoveStaleMojo extends SettingsMojo {
  private static final String REMOVED = "removed";

  /** The files that this goal has removed, and that the build has not made again. */
  static List<String> gone(SettingsMojo mojo) {
    return mojo.getPluginContext().remove(REMOVED) instanceof List<?> removed
        ? removed.stream()
            .map(Path.class::cast)
            .filter(file -> !Files.exists(file))
            .map(Path::toString)
            .filter(file -> !file.contains("$"))
            .toList()
        : List.of();
  }

  @Override
  @SuppressWarnings("unchecked") // Maven's context is a raw map.
  public void execute() throws MojoExecutionException {
    boolean buildIsSkipped =
        Stream.of(session.getUserProperties(), project.getProperties())
            .anyMatch(
                properties ->
                    Stream.of("maven.resources.skip", "maven.main.skip")
                        .map(properties::getProperty)
                        .anyMatch(Boolean::parseBoolean));
    if (skip || buildIsSkipped) {
      return;
    }
    try {
      getPluginContext()
          .put(
              REMOVED,
              new BuiltMigrations(project, classpathLocations())
                  .removeStale(session.getStartTime().toInstant()));
    } catch (IOException | UncheckedIOException e) {
      throw new MojoExecutionException(
          "An old copy of a migration cannot be removed. Run mvn clean.", e);
    }
  }

  /** A wrong setting is left for the goal itself to report. */
  private List<String> classpathLocations() {
    try {
      return SettingsText.classpathFolders(MavenSettings.of(this).settings());
    } catch (EmberwayException e) {
      return List.of();
    }
  }
}
