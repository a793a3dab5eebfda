package io.github.emberway.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Paths of documents and collections: their rules and their order. */
public final class Names {
  /** Sorts before every other id. */
  public static final String LOWEST_ID = "__id" + Long.MIN_VALUE + "__";

  public static final Comparator<String> ORDER = Names::compare;

  private static final Pattern NUMERIC_ID = Pattern.compile("__id(-?[0-9]{1,19})__");
  private static final Splitter SLASH = Splitter.on('/');
  private static final int MAX_ID_BYTES = 1500;

  private Names() {}

  public static List<String> segments(String path) {
    return SLASH.splitToList(path);
  }

  public static String id(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  public static String parent(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  /** The path within its database of "projects/P/databases/D/documents/...". */
  public static String relative(String name) {
    int root = rootLength(name);
    return root == name.length() ? "" : name.substring(root + 1);
  }

  /** The "projects/P/databases/D/documents" that a full name starts with. */
  public static String root(String name) {
    return name.substring(0, rootLength(name));
  }

  public static boolean isUnder(String path, String ancestor) {
    return path.length() > ancestor.length()
        && path.charAt(ancestor.length()) == '/'
        && path.startsWith(ancestor);
  }

  /** Returns {@code path} if it can name a document. */
  public static String document(String path) {
    if (checkedSegments(path) % 2 != 0) {
      throw new InvalidDataException(
          "it names a collection, and a document's path has an even number of parts");
    }
    return path;
  }

  /** Returns {@code path} if it can name a collection. */
  public static String collection(String path) {
    if (checkedSegments(path) % 2 == 0) {
      throw new InvalidDataException(
          "it names a document, and a collection's path has an odd number of parts");
    }
    return path;
  }

  /**
   * A string whose natural order is Firestore's order of paths: part by part, numeric ids first,
   * then by UTF-8 bytes. The key of a path is a prefix of the keys of all paths under it.
   */
  public static String sortKey(String path) {
    String plain = plainKey(path);
    if (plain != null) {
      return plain;
    }
    StringBuilder key = new StringBuilder(path.length() + 16);
    for (String segment : SLASH.split(path)) {
      Long number = numericId(segment);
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

  /** Whether a {@link #sortKey} that starts with {@code prefix} has just one part more. */
  public static boolean isChildKey(String key, String prefix) {
    return key.indexOf('\0', prefix.length()) == key.length() - 1;
  }

  /** The same key, made faster, for a path in ASCII that has no numeric id; else null. */
  private static @Nullable String plainKey(String path) {
    byte[] text = path.getBytes(UTF_8);
    if (text.length != path.length() || path.contains("__id")) {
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

  /** Only the parts from the first difference on need a key. */
  private static int compare(String a, String b) {
    int shared = Arrays.mismatch(a.toCharArray(), b.toCharArray());
    int part = shared <= 0 ? 0 : a.lastIndexOf('/', shared - 1) + 1;
    return shared < 0 ? 0 : sortKey(a.substring(part)).compareTo(sortKey(b.substring(part)));
  }

  static boolean isReserved(String name) {
    return name.length() > 4 && name.startsWith("__") && name.endsWith("__");
  }

  private static int checkedSegments(String path) {
    List<String> segments = segments(path);
    for (String id : segments) {
      if (id.isEmpty()) {
        throw new InvalidDataException("a part of it is empty");
      }
      if (id.equals(".") || id.equals("..") || (isReserved(id) && numericId(id) == null)) {
        throw new InvalidDataException("Firestore reserves the ids `.`, `..` and `__x__`");
      }
      if (id.length() * 3 > MAX_ID_BYTES && id.getBytes(UTF_8).length > MAX_ID_BYTES) {
        throw new InvalidDataException("an id can have at most 1,500 bytes");
      }
    }
    return segments.size();
  }

  private static @Nullable Long numericId(String segment) {
    if (!segment.startsWith("__id")) {
      return null;
    }
    Matcher matcher = NUMERIC_ID.matcher(segment);
    return matcher.matches() ? Longs.tryParse(matcher.group(1)) : null;
  }

  private static int rootLength(String name) {
    int end = -1;
    for (int i = 0; i < 5; i++) {
      end = name.indexOf('/', end + 1);
      if (end < 0) {
        return name.length();
      }
    }
    return end;
  }
}
