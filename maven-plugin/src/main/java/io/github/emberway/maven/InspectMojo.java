package io.github.emberway.maven;

import org.apache.maven.plugins.annotations.Execute;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.jspecify.annotations.Nullable;

/**
 * Shows the collections and indexes, the fields of a collection, or a document. Compiles the
 * project first.
 */
@Mojo(
    name = "inspect",
    threadSafe = true,
    requiresDependencyResolution = ResolutionScope.COMPILE_PLUS_RUNTIME)
@Execute(phase = LifecyclePhase.PROCESS_CLASSES, lifecycle = "fresh-migrations")
public final class InspectMojo extends CommandMojo {
  /** A collection or a document, such as users or users/ann. Without it, the whole database. */
  @Parameter(property = "firestore.path")
  @Nullable String path;

  @Override
  @Nullable String path() {
    return path;
  }
}
