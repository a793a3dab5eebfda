package io.github.emberway.internal.journal;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Names the values that a document holds, so that undo can tell when one of them is gone. */
final class HeldFields {
  /** Keeps an entry small. Beyond it, a map counts as one value. */
  private static final int MOST_NAMES = 100;

  private HeldFields() {}

  /** The values at or below {@code field} that are not empty, and are not themselves maps. */
  static List<FieldName> within(FieldName field, Map<String, Value> fields) {
    boolean isWhole = field.equals(FieldName.WHOLE);
    List<FieldName> ends = new ArrayList<>();
    collect(field, isWhole ? Values.map(fields) : Fields.get(fields, field), ends);
    if (ends.size() <= MOST_NAMES) {
      return ends;
    }
    return isWhole ? ends.stream().map(FieldName::top).distinct().toList() : List.of(field);
  }

  static boolean anyIsGone(List<FieldName> held, Map<String, Value> fields) {
    return held.stream().anyMatch(field -> Values.isNothing(Fields.get(fields, field)));
  }

  private static void collect(FieldName field, @Nullable Value value, List<FieldName> ends) {
    if (value != null && Values.isMap(value)) {
      Values.fields(value).forEach((key, inner) -> collect(field.child(key), inner, ends));
    } else if (!Values.isNothing(value)) {
      ends.add(field);
    }
  }
}
