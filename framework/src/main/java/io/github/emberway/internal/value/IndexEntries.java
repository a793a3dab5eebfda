package io.github.emberway.internal.value;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Adds up entries of the Standard edition's automatic indexes. Every field, at any depth of maps,
 * has an ascending and a descending one, and a list has one more for each different element.
 */
public final class IndexEntries {
  private static final int MOST = 40_000;
  private static final int MOST_BYTES = 8 << 20;
  private static final int MOST_BYTES_EACH = 7_680;
  private static final int MOST_VALUE_BYTES = 1_500;

  /**
   * On the wire, with the name. Such a document has under 1,000 entries, none of them too large.
   */
  private static final int SURELY_SMALL_BYTES = 3_000;

  private static final int SURELY_SHORT_NAME = 300;

  private final long namesBytes;
  private final Predicate<FieldName> exempt;
  private long count;
  private long bytes;
  private long largest;

  private IndexEntries(String name, Predicate<FieldName> exempt) {
    String path = Names.relative(name);
    this.namesBytes =
        StorageSize.ofPath(path) + StorageSize.ofPath(Names.parent(Names.parent(path)));
    this.exempt = exempt;
  }

  /** Whether a document has more of them, or larger ones, than Firestore takes. */
  public static boolean areTooMany(Document document, Predicate<FieldName> exempt) {
    if (document.getName().length() < SURELY_SHORT_NAME
        && StorageSize.roughly(document) < SURELY_SMALL_BYTES) {
      return false;
    }
    IndexEntries all = between(document.getName(), Map.of(), document.getFieldsMap(), exempt);
    return all.count > MOST || all.bytes > MOST_BYTES || all.largest > MOST_BYTES_EACH;
  }

  /** Those that a change removes, and those that it adds. */
  static IndexEntries between(
      String name,
      Map<String, Value> before,
      Map<String, Value> after,
      Predicate<FieldName> exempt) {
    IndexEntries entries = new IndexEntries(name, exempt);
    entries.addMissing(FieldName.WHOLE, 0, before, after);
    entries.addMissing(FieldName.WHOLE, 0, after, before);
    return entries;
  }

  long bytes() {
    return bytes;
  }

  /** Adds the entries that {@code fields} have and {@code others} lack. */
  private void addMissing(
      FieldName parent, long parentBytes, Map<String, Value> fields, Map<String, Value> others) {
    fields.forEach(
        (key, value) -> {
          Value other = others.get(key);
          if (value.equals(other) || Values.isVector(value)) {
            return;
          }
          FieldName field = parent.child(key);
          long fieldBytes = parentBytes + StorageSize.ofText(key);
          if (Values.isMap(value)) {
            addMissing(
                field,
                fieldBytes,
                Values.fields(value),
                other == null ? Map.of() : Values.fields(other));
          }
          if (!exempt.test(field)) {
            add(2, fieldBytes, value);
            if (value.hasArrayValue()) {
              Set<Value> seen = new HashSet<>(other == null ? List.of() : Values.elements(other));
              Values.elements(value).stream()
                  .filter(seen::add)
                  .forEach(element -> add(1, fieldBytes, element));
            }
          }
        });
  }

  private void add(int entries, long fieldBytes, Value value) {
    long each =
        namesBytes
            + fieldBytes
            + Math.min(MOST_VALUE_BYTES, StorageSize.of(value))
            + StorageSize.OVERHEAD;
    count += entries;
    bytes += entries * each;
    largest = Math.max(largest, each);
  }
}
