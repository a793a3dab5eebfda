package io.github.emberway.maven;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.Result;
import io.github.emberway.internal.command.Create;
import io.github.emberway.internal.settings.Settings;
import java.nio.file.Path;
import java.util.Map;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.jspecify.annotations.Nullable;

/** Writes the next YAML file or Java class. */
@Mojo(name = "create", threadSafe = true)
public final class CreateMojo extends CommandMojo {
  /** A few words for the migration's name, such as "add plan". */
  @Parameter(property = "firestore.description")
  @Nullable String description;

  /** Write a Java class, and not a YAML file. */
  @Parameter(property = "firestore.java")
  boolean java;

  @Override
  Result run(Map<String, String> settings) {
    if (description == null) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "create needs a description, as in -Dfirestore.description=\"add plan\".");
    }
    String resources =
        project.getResources().isEmpty()
            ? project.getBasedir() + "/src/main/resources"
            : project.getResources().get(0).getDirectory();
    Create.Roots roots =
        new Create.Roots(Path.of(resources), Path.of(project.getBuild().getSourceDirectory()));
    return Create.run(
        Settings.NONE.withAll(settings).complete(System.getenv()), roots, description, java);
  }
}
