package io.github.emberway.internal.datafile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/**
 * The text of a data file, in which every line ends in a line feed alone.
 *
 * @param mark the length of its byte-order mark
 */
record DataText(UnchangedBytes bytes, Charset charset, int mark) {
  static final String WESTERN = "windows-1252";

  /** Stands for bytes that are not valid. Unicode keeps it out of text. */
  private static final char INVALID = '\uffff';

  /**
   * What a reading in one encoding has met.
   *
   * @param invalidLine the first line with bytes that are not valid, or 0
   * @param unusualLine the first with a valid character beyond ASCII, or 0
   */
  private record Trial(long invalidLine, long unusualLine) {}

  /** Reads the whole file to tell its encoding. */
  static DataText of(String file, UnchangedBytes bytes) throws IOException {
    String start;
    try (InputStream in = bytes.open()) {
      start = HexFormat.of().formatHex(in.readNBytes(4));
    }
    if (start.equals("504b0304") || start.equals("d0cf11e0")) {
      throw Row.problem(
          file, 1, "this is a spreadsheet's own format, and not text. Save it as CSV.");
    }
    DataText text =
        start.startsWith("fffe") || start.startsWith("feff")
            ? new DataText(
                bytes,
                start.startsWith("ff") ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE,
                2)
            : new DataText(bytes, UTF_8, start.startsWith("efbbbf") ? 3 : 0);
    Trial trial = text.tryOut(file);
    if (trial.invalidLine() > 0 && text.mark() == 0) {
      if (trial.unusualLine() > 0) {
        throw Row.problem(
            file,
            trial.invalidLine(),
            "this line is not UTF-8, and line "
                + trial.unusualLine()
                + " reads as that, so the file may mix two encodings. Save all of it as UTF-8.");
      }
      text = new DataText(bytes, Charset.forName(WESTERN), 0);
      trial = text.tryOut(file);
    }
    if (trial.invalidLine() > 0) {
      throw Row.problem(
          file,
          trial.invalidLine(),
          "the bytes here are not valid "
              + (text.mark() == 0 ? "UTF-8 or " : "")
              + text.charset()
              + " text. Save the file as UTF-8.");
    }
    return text;
  }

  /** {@code ending} follows the file's own text. */
  Reader open(String ending) throws IOException {
    InputStream in = bytes.open();
    in.skipNBytes(mark);
    CharsetDecoder decoder =
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE)
            .replaceWith(String.valueOf(INVALID));
    return new LineFeeds(new InputStreamReader(in, decoder), new StringReader(ending));
  }

  private Trial tryOut(String file) throws IOException {
    long line = 1;
    long invalid = 0;
    long unusual = 0;
    char[] buffer = new char[8192];
    try (Reader in = open("")) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        for (int i = 0; i < count; i++) {
          char c = buffer[i];
          if (c == '\0') {
            throw Row.problem(
                file,
                line,
                "the file holds a zero byte, so it is not text, or it is UTF-32, or UTF-16 with no"
                    + " byte-order mark. Save it as UTF-8.");
          }
          invalid = invalid == 0 && c == INVALID ? line : invalid;
          unusual = unusual == 0 && c > '\u007f' && c != INVALID ? line : unusual;
          line += c == '\n' ? 1 : 0;
        }
      }
    }
    return new Trial(invalid, unusual);
  }

  private static final class LineFeeds extends Reader {
    private final Reader text;
    private final Reader ending;
    private boolean afterReturn;

    LineFeeds(Reader text, Reader ending) {
      this.text = text;
      this.ending = ending;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      int count = text.read(into, offset, length);
      if (count < 0) {
        return ending.read(into, offset, length);
      }
      int kept = 0;
      for (int i = offset; i < offset + count; i++) {
        char c = into[i];
        if (c != '\n' || !afterReturn) {
          into[offset + kept++] = c == '\r' ? '\n' : c;
        }
        afterReturn = c == '\r';
      }
      return kept == 0 && count > 0 ? read(into, offset, length) : kept;
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
