package io.github.emberway.internal.value;

import com.google.firestore.v1.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One field that differs between two versions of a document. Null is absent. */
public record FieldChange(FieldName name, @Nullable Value before, @Nullable Value after) {
  /** Looks inside a field that is a map in both versions, and takes any other as a whole. */
  public static List<FieldChange> between(Map<String, Value> before, Map<String, Value> after) {
    List<FieldChange> changes = new ArrayList<>();
    compare(FieldName.of(), before, after, changes);
    return changes;
  }

  private static void compare(
      FieldName at,
      Map<String, Value> before,
      Map<String, Value> after,
      List<FieldChange> changes) {
    before.forEach(
        (key, old) -> {
          if (!after.containsKey(key)) {
            changes.add(new FieldChange(at.child(key), old, null));
          }
        });
    after.forEach(
        (key, value) -> {
          Value old = before.get(key);
          if (value.equals(old)) {
            return;
          }
          if (old != null && Values.isMap(old) && Values.isMap(value)) {
            compare(at.child(key), Values.fields(old), Values.fields(value), changes);
          } else {
            changes.add(new FieldChange(at.child(key), old, value));
          }
        });
  }
}
