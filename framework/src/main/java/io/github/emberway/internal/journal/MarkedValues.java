package io.github.emberway.internal.journal;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The fields that a marker declares converted. A conversion can leave a value as it was, as 0 times
 * 100 does, and no image then shows what the application has written there since.
 *
 * @param digest of their values before the step
 * @param within what the marker speaks for: the whole document, or one entry of a map
 */
record MarkedValues(List<FieldName> fields, String digest, FieldName within) {
  static MarkedValues of(FieldOrigins.Repetition again, Map<String, Value> document) {
    return new MarkedValues(again.marked(), digest(again.marked(), document), again.within());
  }

  private static String digest(List<FieldName> fields, Map<String, Value> document) {
    Map<String, Value> values = new HashMap<>();
    for (FieldName field : fields) {
      Value value = Fields.get(document, field);
      if (value != null) {
        values.put(field.toString(), value);
      }
    }
    return Digest.of(Values.map(values));
  }

  boolean areBackIn(Map<String, Value> document) {
    return digest.equals(digest(fields, document));
  }

  boolean covers(FieldName field) {
    return fields.stream().anyMatch(field::overlaps);
  }
}
