package io.github.emberway.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;

/** Decodes a file as people save it, and never guesses. */
public final class SourceText {
  /** The bytes are not text in an encoding that the file declares. */
  public static final class NotTextException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String readSoFar;

    private NotTextException(String readSoFar, String sentence) {
      super(sentence + " Save the file as UTF-8.", null, false, false);
      this.readSoFar = readSoFar;
    }

    public Position where(String file) {
      return position(file, readSoFar, readSoFar.length());
    }
  }

  private SourceText() {}

  /**
   * Takes UTF-8, or UTF-16 with a byte-order mark. Every line of the result ends in a line feed
   * alone.
   */
  public static String decode(ByteBuffer content) {
    ByteBuffer bytes = content.duplicate();
    if (skip(bytes, 0xFF, 0xFE, 0, 0) || skip(bytes, 0, 0, 0xFE, 0xFF)) {
      throw new NotTextException("", "the file is in UTF-32.");
    }
    Charset charset =
        skip(bytes, 0xFF, 0xFE)
            ? StandardCharsets.UTF_16LE
            : skip(bytes, 0xFE, 0xFF) ? StandardCharsets.UTF_16BE : UTF_8;
    skip(bytes, 0xEF, 0xBB, 0xBF);
    CharBuffer decoded = CharBuffer.allocate(bytes.remaining());
    boolean valid = !charset.newDecoder().decode(bytes, decoded, true).isError();
    String text = decoded.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
    if (text.indexOf('\0') >= 0) {
      throw new NotTextException(
          text.substring(0, text.indexOf('\0')),
          "the file holds a zero byte, so it is not text, or it is UTF-16 with no byte-order"
              + " mark.");
    }
    if (!valid) {
      throw new NotTextException(text, "the bytes here are not valid " + charset + " text.");
    }
    return text;
  }

  public static Position position(String file, String text, int index) {
    String before = text.substring(0, index);
    return new Position(
        file,
        1 + (int) before.chars().filter(c -> c == '\n').count(),
        index - before.lastIndexOf('\n'));
  }

  private static boolean skip(ByteBuffer bytes, int... mark) {
    boolean present =
        bytes.remaining() >= mark.length
            && IntStream.range(0, mark.length)
                .allMatch(i -> bytes.get(bytes.position() + i) == (byte) mark[i]);
    bytes.position(bytes.position() + (present ? mark.length : 0));
    return present;
  }
}
