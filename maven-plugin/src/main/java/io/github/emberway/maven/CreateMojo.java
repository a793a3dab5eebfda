package io.github.emberway.maven;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.frontend.Request;
import java.nio.file.Path;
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
  Request.NewFile newFile() {
    if (description == null) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "create needs a description, as in -Dfirestore.description=\"add plan\".");
    }
    return new Request.NewFile(
        description, java, resources(), Path.of(project.getBuild().getSourceDirectory()));
  }
}
