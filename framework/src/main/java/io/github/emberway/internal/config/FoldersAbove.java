package io.github.emberway.internal.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Looks for a file in a folder and in those above it, as git does. */
public final class FoldersAbove {
  private FoldersAbove() {}

  /** The nearest. It is relative if {@code folder} is. */
  public static Optional<Path> find(Path folder, String name) {
    Path start = folder.toAbsolutePath().normalize();
    return Stream.iterate(start, Objects::nonNull, Path::getParent)
        .map(above -> above.resolve(name))
        .filter(Files::isRegularFile)
        .findFirst()
        .map(file -> folder.isAbsolute() ? file : Path.of("").toAbsolutePath().relativize(file));
  }
}
