package io.github.emberway.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.firestore.v1.Value;
import java.util.List;
import java.util.Map;

/** What Firestore refuses to store. */
public final class Limits {
  public static final int MAX_DEPTH = 20;
  public static final String TOO_DEEP = "Firestore nests maps and lists at most 20 deep";
  public static final String TOO_LARGE = "a document can have at most 1 MiB (1,048,576 bytes)";
  static final int MAX_FIELD_BYTES = 1500;
  public static final int MAX_DOCUMENT_BYTES = 1 << 20;
  public static final int MAX_COMMIT_BYTES = 10 << 20;

  /** What our own commits keep to. It leaves room for a journal, and for composite indexes. */
  public static final int SAFE_COMMIT_BYTES = 6 << 20;

  public static final String TOO_MANY_ENTRIES =
      "a document can have at most 40,000 index entries, of 7.5 KiB each and 8 MiB together; exempt"
          + " its large lists and maps from indexing";
  public static final String TOO_MANY_TRANSFORMS =
      "a commit can apply at most 500 transforms, such as increments and server timestamps, to one"
          + " document";
  public static final String TOO_BIG_COMMIT =
      "a commit can have at most 10 MiB, in which the index entries count that it adds and removes";
  public static final String TOO_LONG_NAME =
      "a document's name can have at most 6 KiB, and 100 levels of subcollections";

  /** The limits that the sandbox names when it refuses a commit. */
  public static final List<String> OF_COMMITS =
      List.of(TOO_MANY_ENTRIES, TOO_MANY_TRANSFORMS, TOO_BIG_COMMIT, TOO_LONG_NAME);

  private static final int MAX_NAME_BYTES = 6 << 10;
  private static final int MAX_LEVELS = 100;

  private Limits() {}

  /** Does not add up a document whose size on the wire, which is needed anyway, rules it out. */
  public static void checkDocument(String name, Map<String, Value> fields) {
    checkFields(fields, 0);
    if (StorageSize.roughly(fields) >= MAX_DOCUMENT_BYTES / 8
        && StorageSize.ofDocument(name, fields) > MAX_DOCUMENT_BYTES) {
      throw new InvalidDataException(TOO_LARGE);
    }
  }

  /** Returns {@code path} if it is short enough for a document's. */
  public static String checkPath(String path) {
    if (path.length() > 4 * MAX_LEVELS - 2
        && (StorageSize.ofPath(path) > MAX_NAME_BYTES
            || Names.segments(path).size() > 2 * MAX_LEVELS)) {
      throw new InvalidDataException(TOO_LONG_NAME);
    }
    return path;
  }

  public static boolean isFieldName(String name) {
    try {
      checkFieldName(name);
      return true;
    } catch (InvalidDataException e) {
      return false;
    }
  }

  public static void checkFieldName(String name) {
    if (name.isEmpty()) {
      throw new InvalidDataException("a field's name cannot be empty");
    }
    if (Names.isReserved(name)) {
      throw new InvalidDataException("Firestore reserves field names of the form `__x__`");
    }
    if (name.length() * 3 > MAX_FIELD_BYTES && name.getBytes(UTF_8).length > MAX_FIELD_BYTES) {
      throw new InvalidDataException("a field's name can have at most 1,500 bytes");
    }
  }

  /** Checks a value that has {@code depth} maps and lists around it. */
  public static void checkValue(Value value, int depth) {
    if (!Values.isMap(value) && !value.hasArrayValue()) {
      return;
    }
    if (depth >= MAX_DEPTH) {
      throw new InvalidDataException(TOO_DEEP);
    }
    if (Values.isMap(value)) {
      checkFields(Values.fields(value), depth + 1);
    }
    for (Value element : Values.elements(value)) {
      if (element.hasArrayValue()) {
        throw new InvalidDataException("Firestore cannot store a list directly inside a list");
      }
      if (Values.isVector(element)) {
        throw new InvalidDataException("Firestore cannot store a vector inside a list");
      }
      checkValue(element, depth + 1);
    }
  }

  public static void checkFields(Map<String, Value> fields, int depth) {
    fields.forEach(
        (name, value) -> {
          checkFieldName(name);
          checkValue(value, depth);
        });
  }
}
