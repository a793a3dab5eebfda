package io.github.emberway.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import java.util.Map;

/** What Firestore refuses to store. */
public final class Limits {
  public static final int MAX_DEPTH = 20;
  public static final String TOO_DEEP = "Firestore nests maps and lists at most 20 deep";
  public static final String TOO_LARGE = "a document can have at most 1 MiB (1,048,576 bytes)";
  static final int MAX_FIELD_BYTES = 1500;
  private static final int MAX_DOCUMENT_BYTES = 1 << 20;

  private Limits() {}

  public static void checkDocument(String name, Map<String, Value> fields) {
    checkFields(fields, 0);
    long nameBytes = nameBytes(name);
    if (nameBytes + bytes(fields) + 32 > MAX_DOCUMENT_BYTES) {
      throw new InvalidDataException(TOO_LARGE);
    }
  }

  /** Does not add up a document whose size on the wire, which is needed anyway, rules it out. */
  public static void checkDocument(Document document) {
    if (document.getSerializedSize() < MAX_DOCUMENT_BYTES / 8) {
      checkFields(document.getFieldsMap(), 0);
    } else {
      checkDocument(document.getName(), document.getFieldsMap());
    }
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

  private static long nameBytes(String name) {
    return Names.relative(name).getBytes(UTF_8).length + 17L;
  }

  private static long bytes(Map<String, Value> fields) {
    long total = 0;
    for (Map.Entry<String, Value> field : fields.entrySet()) {
      total += field.getKey().getBytes(UTF_8).length + 1 + bytes(field.getValue());
    }
    return total;
  }

  private static long bytes(Value value) {
    return switch (value.getValueTypeCase()) {
      case NULL_VALUE, BOOLEAN_VALUE -> 1;
      case STRING_VALUE -> value.getStringValueBytes().size() + 1;
      case BYTES_VALUE -> value.getBytesValue().size();
      case REFERENCE_VALUE -> nameBytes(value.getReferenceValue());
      case GEO_POINT_VALUE -> 16;
      case ARRAY_VALUE -> Values.elements(value).stream().mapToLong(Limits::bytes).sum();
      case MAP_VALUE -> bytes(Values.fields(value));
      default -> 8;
    };
  }
}
