package io.github.emberway.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import java.util.List;

/** Paths of documents and collections, and their rules. */
public final class Names {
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

  /** What the name of each document of this database starts with. */
  public static String root(String projectId, String databaseId) {
    return "projects/" + projectId + "/databases/" + databaseId + "/documents";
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

  static boolean isReserved(String name) {
    return name.length() > 4 && name.startsWith("__") && name.endsWith("__");
  }

  private static int checkedSegments(String path) {
    List<String> segments = segments(path);
    for (String id : segments) {
      if (id.isEmpty()) {
        throw new InvalidDataException("a part of it is empty");
      }
      if (id.equals(".")
          || id.equals("..")
          || (isReserved(id) && NameOrder.numericId(id) == null)) {
        throw new InvalidDataException("Firestore reserves the ids `.`, `..` and `__x__`");
      }
      if (id.length() * 3 > MAX_ID_BYTES && id.getBytes(UTF_8).length > MAX_ID_BYTES) {
        throw new InvalidDataException("an id can have at most 1,500 bytes");
      }
    }
    return segments.size();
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
