package io.github.emberway.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.MoreFiles;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** Writes one of the files that {@code reports} names. */
public final class ReportFile {
  private ReportFile() {}

  /** Such as "html". */
  public static String format(Path file) {
    return MoreFiles.getFileExtension(file).toLowerCase(Locale.ROOT);
  }

  public static void write(Path file, String text) {
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      Files.write(file, (text + "\n").getBytes(UTF_8));
    } catch (IOException e) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          Text.safe("Cannot write the report " + file + " (" + e + "). Correct reports."),
          e);
    }
  }

  /** Whether a plan has written it. */
  public static boolean isOfPlan(Path file) {
    try {
      String text = new String(Files.readAllBytes(file), UTF_8);
      return Stream.of(
              "\"command\": \"plan\"",
              "<title>Emberway plan",
              "This was a dry run, and nothing was written.")
          .anyMatch(text::contains);
    } catch (IOException e) {
      return false;
    }
  }
}
