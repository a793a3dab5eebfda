package io.github.emberway.internal.export;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.text.Text;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The error for an export that cannot be read whole. It names a file, and never shows a value. */
final class DamagedExport {
  private DamagedExport() {}

  static EmberwayException at(Path file, String clause) {
    return new EmberwayException(
        ErrorCode.UNREADABLE_EXPORT,
        Text.safe(
            "Cannot read the export: "
                + file
                + " "
                + clause
                + ". Nothing was loaded. Copy the export again, whole, or make a new one."));
  }

  static EmberwayException unreadable(Path file, IOException cause) {
    return at(
        file,
        cause instanceof NoSuchFileException ? "is missing" : "cannot be read (" + cause + ")");
  }
}
