package io.github.emberway.internal.export;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds the file that lists an export's parts, from any level above or within the export. */
final class ExportFinder {
  private static final String ENDING = ".overall_export_metadata";

  /** As in backups/tuesday/firestore_export, where the Firebase CLI has made the last. */
  private static final int LEVELS_DOWN = 3;

  /** As from all_namespaces/all_kinds/output-0. */
  private static final int LEVELS_UP = 3;

  private ExportFinder() {}

  static Path find(Path given) {
    if (given.toString().contains("gs:/")) {
      throw refusal(
          given,
          "is in a bucket, and Emberway reads only local files. Download it with `gcloud storage cp"
              + " --recursive`, and give that folder");
    }
    if (!Files.exists(given)) {
      throw refusal(given, "does not exist. Give the folder of an export");
    }
    if (Files.isRegularFile(given) && given.toString().endsWith(ENDING)) {
      return given;
    }
    List<Path> found = below(given, 1);
    if (found.isEmpty()) {
      found = below(given, LEVELS_DOWN);
    }
    Path above = given.toAbsolutePath().normalize();
    for (int level = 0; level < LEVELS_UP && found.isEmpty() && isInside(above); level++) {
      above = requireNonNull(above.getParent());
      found = below(above, 1);
    }
    if (found.isEmpty()) {
      throw refusal(
          given,
          "holds no export: there is no file NAME"
              + ENDING
              + ", which lists the parts. Give the whole folder that `gcloud firestore export` or"
              + " `firebase emulators:export` wrote, unpacked");
    }
    if (found.size() > 1) {
      throw refusal(
          given,
          "holds "
              + found.size()
              + " exports, such as "
              + found.get(0)
              + " and "
              + found.get(1)
              + ". Give one of them");
    }
    return found.get(0);
  }

  private static boolean isInside(Path path) {
    return Streams.stream(path).anyMatch(name -> name.toString().equals("all_namespaces"))
        || path.endsWith("firebase-export-metadata.json");
  }

  private static List<Path> below(Path folder, int levels) {
    try (Stream<Path> files = Files.walk(folder, levels, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(
              file ->
                  file.toString().endsWith(ENDING)
                      && !String.valueOf(file.getFileName()).startsWith("._"))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw DamagedExport.unreadable(folder, e);
    } catch (UncheckedIOException e) {
      throw DamagedExport.unreadable(folder, requireNonNull(e.getCause()));
    }
  }

  private static EmberwayException refusal(Path given, String rest) {
    return new EmberwayException(
        ErrorCode.INVALID_SETTING, Text.safe("fromExport: " + given + " " + rest + "."));
  }
}
