package io.github.emberway.internal.loss;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Values;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Notices a step that wraps plain values in a map, and does the same to maps, which probably had
 * the new shape already. Thread-safe.
 */
public final class DoubleWraps {
  private static final int MOST_FIELDS = 100;

  private final Set<String> wrapsPlainValues = new HashSet<>();

  /** By top-level field, since the keys below can be data. */
  private final Map<String, Tally> wrapsMaps = new TreeMap<>();

  /** Takes changes in any order. */
  public synchronized void see(List<Change> changes) {
    for (Change change : changes) {
      Map<String, Value> after = change.after();
      if (after == null || change.isCopy()) {
        continue;
      }
      after.forEach(
          (field, value) -> {
            Value old = value.hasMapValue() ? change.before().getFieldsMap().get(field) : null;
            // What `wrapsTwice` finds has a warning that names the line.
            if (old != null
                && !old.equals(value)
                && !new Replacement(old, value).wrapsTwice()
                && wrapsPlainValues.size() + wrapsMaps.size() < MOST_FIELDS
                && wrapsAMap(field, old, value)) {
              wrapsMaps.computeIfAbsent(field, any -> new Tally()).add(change.name());
            }
          });
    }
  }

  public synchronized List<String> warnings() {
    return wrapsMaps.entrySet().stream()
        .filter(one -> wrapsPlainValues.contains(one.getKey()))
        .flatMap(
            one ->
                one.getValue()
                    .warning(
                        some ->
                            "It wraps plain values of "
                                + FieldName.of(one.getKey())
                                + " in a map, and also wraps a map in "
                                + some
                                + ". If that has the new shape already, test the type first."))
        .toList();
  }

  /** Notes the plain values that it finds wrapped on its way. */
  private boolean wrapsAMap(String field, Value old, Value value) {
    Map<String, Value> entries = Values.fields(value);
    if (entries.containsValue(old) && !Values.isNothing(old)) {
      if (!Values.isMap(old)) {
        wrapsPlainValues.add(field);
      }
      return Values.isMap(old);
    }
    boolean found = false;
    for (Map.Entry<String, Value> inner : Values.fields(old).entrySet()) {
      Value now = entries.get(inner.getKey());
      if (now != null && now.hasMapValue() && !now.equals(inner.getValue())) {
        found |= wrapsAMap(field, inner.getValue(), now);
      }
    }
    return found;
  }
}
