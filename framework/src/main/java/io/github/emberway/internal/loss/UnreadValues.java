package io.github.emberway.internal.loss;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the values that are lost with the map or the list around them, although the step has never
 * read them.
 *
 * @param read the fields that the step reads. A field of the elements of a list, or of a map that a
 *     loop goes through, is named as if there were one element in its place
 * @param looped the fields that a loop goes through
 */
public record UnreadValues(Set<FieldName> read, Set<FieldName> looped) {
  private static final UnreadValues ALL = new UnreadValues(Set.of(), Set.of());

  /**
   * The values, at any depth, under keys that the field's new value no longer has. Null and empty
   * ones do not count.
   */
  public Stream<Value> lostIn(FieldName field, Replacement change) {
    return change.before().hasMapValue() || change.before().hasArrayValue()
        ? lost(field, List.of(change.before()), List.of(change.after()))
        : Stream.empty();
  }

  /** Whether any would go with this field, if it were removed. */
  public boolean goWith(FieldName field, Value value) {
    return lost(field, List.of(value), List.of()).findAny().isPresent();
  }

  /** Whether a map is replaced by a value that is not empty, and lacks some of its keys. */
  public static boolean losesKeys(Value before, Value after) {
    return Values.isMap(before)
        && !Values.isNothing(after)
        && ALL.lostIn(FieldName.WHOLE, new Replacement(before, after)).findAny().isPresent();
  }

  /**
   * Takes all the values at one path together, since the elements of a list may have changed their
   * order.
   */
  private Stream<Value> lost(FieldName at, List<Value> before, List<Value> after) {
    if (isRead(at)) {
      return Stream.empty();
    }
    Map<String, List<Value>> kept = byKey(after);
    Stream<Value> own =
        after.isEmpty() && read.stream().noneMatch(one -> one.startsWith(at))
            ? elements(before).filter(value -> !Values.isMap(value) && !Values.isNothing(value))
            : Stream.empty();
    return Stream.concat(
        own,
        byKey(before).entrySet().stream()
            // A map of keys to `true` is a set, and a loop over it needs only the keys.
            .filter(
                key -> !(looped.contains(at) && key.getValue().equals(List.of(Values.of(true)))))
            .flatMap(
                key ->
                    lost(
                        at.child(key.getKey()),
                        key.getValue(),
                        kept.getOrDefault(key.getKey(), List.of()))));
  }

  private static Map<String, List<Value>> byKey(List<Value> values) {
    return elements(values)
        .filter(Values::isMap)
        .flatMap(map -> Values.fields(map).entrySet().stream())
        .collect(
            Collectors.groupingBy(
                Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
  }

  private static Stream<Value> elements(List<Value> values) {
    return values.stream()
        .flatMap(
            value -> value.hasArrayValue() ? Values.elements(value).stream() : Stream.of(value));
  }

  /**
   * A path has the keys of the maps that loops go through, and a name in {@code read} leaves those
   * out.
   */
  private boolean isRead(FieldName path) {
    return read.stream()
        .anyMatch(
            one ->
                path.startsWith(one)
                    || (one.top().equals(path.top())
                        && path.segments().containsAll(one.segments())));
  }
}
