package io.github.emberway.internal.javacheck;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.value.FieldName;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Notices a function that reads an integer, and gives that field one and the same text whatever it
 * was. A table with {@code Integer} keys does that with its fallback. Thread-safe.
 */
final class SameResult {
  private static final int MOST_FIELDS = 100;

  private final Doubts doubts;
  private final Map<FieldName, Replacement> first = new ConcurrentHashMap<>();

  SameResult(Doubts doubts) {
    this.doubts = doubts;
  }

  /** For a field that the code has asked for by name. */
  void see(Document document, FieldName name, Value old, Value value) {
    if (!old.hasIntegerValue() || (first.size() >= MOST_FIELDS && !first.containsKey(name))) {
      return;
    }
    Replacement earlier = first.computeIfAbsent(name, key -> new Replacement(old, value));
    Doubts.Place place = new Doubts.Place(null, "one result in " + name);
    if (!value.hasStringValue() || !value.equals(earlier.after())) {
      doubts.clear(place);
    } else if (!old.equals(earlier.before())) {
      doubts.suspect(
          place,
          () ->
              DocumentDoubts.sentence(
                  "The function turns every integer in " + name + " into the same text",
                  document,
                  "If that is the fallback of a table, give the table Long keys, as in 1L."));
    }
  }
}
