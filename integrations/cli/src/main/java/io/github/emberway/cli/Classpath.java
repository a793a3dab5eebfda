package io.github.emberway.cli;

import com.google.common.base.Splitter;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.frontend.Messages;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads a classpath as the java command does, but refuses an entry that does not exist. */
final class Classpath {
  private Classpath() {}

  static List<URL> parse(String classpath) {
    List<URL> urls = new ArrayList<>();
    for (String entry : Splitter.on(File.pathSeparatorChar).omitEmptyStrings().split(classpath)) {
      try {
        for (Path path : expand(entry)) {
          urls.add(path.toRealPath().toUri().toURL());
        }
      } catch (IOException | InvalidPathException e) {
        throw new EmberwayException(
            ErrorCode.INVALID_SETTING,
            "The classpath entry "
                + Messages.quote(entry)
                + " does not exist or cannot be read. Correct --classpath.",
            e);
      }
    }
    return urls;
  }

  private static List<Path> expand(String entry) throws IOException {
    if (!entry.endsWith("*")) {
      return List.of(Path.of(entry));
    }
    try (Stream<Path> files = Files.list(Path.of(entry.substring(0, entry.length() - 1)))) {
      return files
          .filter(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".jar"))
          .sorted()
          .toList();
    }
  }
}
