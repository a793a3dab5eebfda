package io.github.emberway.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Longs;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The order of paths: part by part, and each part by its UTF-8 bytes. */
public enum NameOrder implements Comparator<String> {
  /** Ids such as `__id7__`, which Datastore has left behind, come first, by their number. */
  STANDARD,
  /** Those ids are text like any other. */
  ENTERPRISE;

  private static final Pattern NUMERIC_ID = Pattern.compile("__id(-?[0-9]{1,19})__");

  /** Whether one path comes before another whatever the edition is. */
  public static boolean isAlwaysBefore(String a, String b) {
    return STANDARD.compare(a, b) < 0 && ENTERPRISE.compare(a, b) < 0;
  }

  /** Asks for the order only where it makes a difference. */
  public static Comparator<String> onDemand(Supplier<NameOrder> order) {
    return (a, b) -> (mayBeNumeric(a) || mayBeNumeric(b) ? order.get() : STANDARD).compare(a, b);
  }

  /** Whether a {@link #sortKey} that starts with {@code prefix} has just one part more. */
  public static boolean isChildKey(String key, String prefix) {
    return key.indexOf('\0', prefix.length()) == key.length() - 1;
  }

  /** Only the parts from the first difference on need a key. */
  @Override
  public int compare(String a, String b) {
    int shared = Arrays.mismatch(a.toCharArray(), b.toCharArray());
    int part = shared <= 0 ? 0 : a.lastIndexOf('/', shared - 1) + 1;
    return shared < 0 ? 0 : sortKey(a.substring(part)).compareTo(sortKey(b.substring(part)));
  }

  /**
   * A string whose natural order is this order. The key of a path is a prefix of the keys of all
   * paths under it.
   */
  public String sortKey(String path) {
    String plain = plainKey(path);
    if (plain != null) {
      return plain;
    }
    StringBuilder key = new StringBuilder(path.length() + 16);
    for (String segment : Names.segments(path)) {
      Long number = this == STANDARD ? numericId(segment) : null;
      if (number != null) {
        key.append('\1').append(HexFormat.of().toHexDigits(number ^ Long.MIN_VALUE));
      } else {
        key.append('\2');
        for (byte b : segment.getBytes(UTF_8)) {
          key.append((char) (Byte.toUnsignedInt(b) + 1));
        }
      }
      key.append('\0');
    }
    return key.toString();
  }

  static @Nullable Long numericId(String segment) {
    if (!segment.startsWith("__id")) {
      return null;
    }
    Matcher matcher = NUMERIC_ID.matcher(segment);
    return matcher.matches() ? Longs.tryParse(matcher.group(1)) : null;
  }

  /** The same key, made faster, for a path in ASCII that has no numeric id; else null. */
  private static @Nullable String plainKey(String path) {
    byte[] text = path.getBytes(UTF_8);
    if (text.length != path.length() || mayBeNumeric(path)) {
      return null;
    }
    byte[] key = new byte[2 * text.length + 2];
    int length = 0;
    key[length++] = 2;
    for (byte b : text) {
      if (b == '/') {
        length++;
      }
      key[length++] = (byte) (b == '/' ? 2 : b + 1);
    }
    return new String(key, 0, length + 1, StandardCharsets.ISO_8859_1);
  }

  private static boolean mayBeNumeric(String path) {
    return path.contains("__id");
  }
}
