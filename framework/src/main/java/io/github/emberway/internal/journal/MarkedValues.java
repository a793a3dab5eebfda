package io.github.emberway.internal.journal;

import com.google.firestore.v1.Value;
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
 */
record MarkedValues(List<FieldName> fields, String digest) {
  static MarkedValues of(List<FieldName> fields, Map<String, Value> document) {
    Map<String, Value> values = new HashMap<>();
    for (FieldName field : fields) {
      Value value = Fields.get(document, field);
      if (value != null) {
        values.put(field.toString(), value);
      }
    }
    return new MarkedValues(fields, Digest.of(Values.map(values)));
  }

  boolean areBackIn(Map<String, Value> document) {
    return equals(of(fields, document));
  }
}
