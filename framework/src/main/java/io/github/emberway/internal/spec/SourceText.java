package io.github.emberway.internal.spec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.emberway.internal.text.Position;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;

/** Decodes a file as people save it, and never guesses. */
final class SourceText {
  static final int MAX_BYTES = 1 << 20;
  private static final String SAVE = " Save the file as UTF-8.";

  private SourceText() {}

  static String decode(String file, ByteBuffer content) {
    ByteBuffer bytes = content.duplicate();
    Position start = new Position(file, 1, 1);
    if (skip(bytes, 0xFF, 0xFE, 0, 0) || skip(bytes, 0, 0, 0xFE, 0xFF)) {
      throw new SpecException(start, "the file is in UTF-32." + SAVE);
    }
    Charset charset =
        skip(bytes, 0xFF, 0xFE)
            ? StandardCharsets.UTF_16LE
            : skip(bytes, 0xFE, 0xFF) ? StandardCharsets.UTF_16BE : UTF_8;
    skip(bytes, 0xEF, 0xBB, 0xBF);
    if (bytes.remaining() > (charset.equals(UTF_8) ? 1 : 2) * MAX_BYTES) {
      throw new SpecException(
          start, "the file is larger than the limit of 1 MiB. Split it into several migrations.");
    }
    CharBuffer decoded = CharBuffer.allocate(bytes.remaining());
    boolean valid = !charset.newDecoder().decode(bytes, decoded, true).isError();
    String text = decoded.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
    if (text.indexOf('\0') >= 0) {
      throw new SpecException(
          position(file, text, text.indexOf('\0')),
          "the file holds a zero byte, so it is not text, or it is UTF-16 with no byte-order mark."
              + SAVE);
    }
    if (!valid) {
      throw new SpecException(
          position(file, text, text.length()),
          "the bytes here are not valid " + charset + " text." + SAVE);
    }
    return text;
  }

  static Position position(String file, String text, int index) {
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
