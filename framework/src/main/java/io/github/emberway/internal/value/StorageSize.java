package io.github.emberway.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Sizes in bytes, by the formulas on Google's page "Storage size calculations". */
public final class StorageSize {
  static final int OVERHEAD = 32;
  private static final int FIELD_FRAME = 6;

  private StorageSize() {}

  /** 0 for a document that is absent. */
  public static long of(Document document) {
    return Writes.exists(document) ? ofDocument(document.getName(), document.getFieldsMap()) : 0;
  }

  /**
   * What one write counts towards its commit's limit: itself, the index entries that it adds and
   * removes, and for a delete the document.
   *
   * @param after null for a delete
   */
  public static long ofWrite(
      Write write,
      Document before,
      @Nullable Map<String, Value> after,
      Predicate<FieldName> exempt) {
    return write.getSerializedSize()
        + IndexEntries.between(
                before.getName(), before.getFieldsMap(), after == null ? Map.of() : after, exempt)
            .bytes()
        + (after == null ? of(before) : 0);
  }

  public static long ofDocument(String name, Map<String, Value> fields) {
    return ofPath(Names.relative(name)) + ofFields(fields) + OVERHEAD;
  }

  /** Not by Google's formula: about what it takes on the wire, at little cost. */
  public static long roughly(Document document) {
    return document.getName().length() + OVERHEAD + roughly(document.getFieldsMap());
  }

  /** A character counts as one byte, since encoding a text is most of what an exact size costs. */
  static long roughly(Map<String, Value> fields) {
    long total = 0;
    for (Map.Entry<String, Value> field : fields.entrySet()) {
      Value value = field.getValue();
      total +=
          FIELD_FRAME
              + field.getKey().length()
              + (value.hasStringValue()
                  ? FIELD_FRAME + value.getStringValue().length()
                  : value.getSerializedSize());
    }
    return total;
  }

  static long ofPath(String path) {
    return ofText(path) + 16;
  }

  static long ofText(String text) {
    return text.getBytes(UTF_8).length + 1L;
  }

  static long of(Value value) {
    return switch (value.getValueTypeCase()) {
      case NULL_VALUE, BOOLEAN_VALUE -> 1;
      case STRING_VALUE -> ofText(value.getStringValue());
      case BYTES_VALUE -> value.getBytesValue().size();
      case REFERENCE_VALUE -> ofPath(Names.relative(value.getReferenceValue()));
      case GEO_POINT_VALUE -> 16;
      case ARRAY_VALUE -> Values.elements(value).stream().mapToLong(StorageSize::of).sum();
      case MAP_VALUE -> ofFields(Values.fields(value));
      default -> 8;
    };
  }

  private static long ofFields(Map<String, Value> fields) {
    long total = 0;
    for (Map.Entry<String, Value> field : fields.entrySet()) {
      total += ofText(field.getKey()) + of(field.getValue());
    }
    return total;
  }
}
