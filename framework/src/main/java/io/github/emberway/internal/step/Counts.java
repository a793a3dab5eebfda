package io.github.emberway.internal.step;

import com.google.firestore.v1.MapValue;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What a step has done.
 *
 * @param matched documents that passed its filters and its predicate
 * @param missing for each field, how often its absence made the predicate fail
 */
public record Counts(
    long read, long matched, long written, long skipped, Map<String, Long> missing) {
  public static final Counts NONE = new Counts(0, 0, 0, 0, Map.of());

  public static Counts from(StoredFields stored) {
    Map<String, Long> missing = new TreeMap<>();
    for (Value entry : stored.list("missingFields")) {
      MapValue fields = entry.getMapValue();
      missing.put(
          fields.getFieldsOrDefault("field", Values.NULL).getStringValue(),
          fields.getFieldsOrDefault("documents", Values.NULL).getIntegerValue());
    }
    return new Counts(
        stored.number("documentsRead"),
        stored.number("documentsMatched"),
        stored.number("documentsWritten"),
        stored.number("documentsSkipped"),
        Collections.unmodifiableMap(missing));
  }

  public static Counts sum(Stream<Counts> parts) {
    return parts.reduce(NONE, Counts::plus);
  }

  public Counts plus(Counts other) {
    Map<String, Long> both = new TreeMap<>(missing);
    other.missing.forEach((field, count) -> both.merge(field, count, Long::sum));
    return new Counts(
        read + other.read,
        matched + other.matched,
        written + other.written,
        skipped + other.skipped,
        Collections.unmodifiableMap(both));
  }

  public Map<String, Value> toFields() {
    List<Value> entries = new ArrayList<>();
    missing.forEach(
        (field, count) ->
            entries.add(
                Values.map(
                    Map.of("field", Values.of(field), "documents", Values.of((long) count)))));
    return Map.of(
        "documentsRead",
        Values.of(read),
        "documentsMatched",
        Values.of(matched),
        "documentsWritten",
        Values.of(written),
        "documentsSkipped",
        Values.of(skipped),
        "missingFields",
        Values.array(entries));
  }
}
