package io.github.emberway.internal.loss;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.FieldName;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A value that an edit has made, and that a later edit is probably not meant to change again. */
public interface FirstChange {
  static List<FirstChange> of(
      Map<String, Value> before, Map<String, Value> after, Recoding.Trial edit) {
    return Stream.<FirstChange>concat(
            Recoding.of(before, after, edit).stream(), Scaling.of(before, after))
        .toList();
  }

  FieldName path();

  /** Takes what a later edit has done to the same document. */
  boolean isChangedAgain(Map<String, Value> before, Map<String, Value> after, Recoding.Trial edit);

  /** The bytes of the values that it holds. */
  int size();

  /** Its top-level field, since the keys below that can be data. */
  default String shown() {
    return (path().segments().size() > 1 ? "a value in " : "") + path().top();
  }
}
