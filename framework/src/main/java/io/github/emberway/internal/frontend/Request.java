package io.github.emberway.internal.frontend;

import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One command, as a front end asks for it. It crosses class loaders, so it holds only JDK types.
 *
 * @param verb the word of a {@link Verb}
 * @param path what {@code inspect} is to look at, or null
 * @param newFile null but for {@code create}
 * @param newProject null but for {@code init}
 */
public record Request(
    String verb,
    Map<String, String> settings,
    boolean json,
    @Nullable String path,
    @Nullable NewFile newFile,
    @Nullable NewProject newProject) {
  /** What {@code create} is to write, and the folders that classpath locations are built from. */
  public record NewFile(String description, boolean isJava, Path resources, Path sources) {}

  /** Where {@code init} is to write, with Maven's folder of resources, and what to type next. */
  public record NewProject(Path folder, @Nullable Path resources, String next) {}
}
