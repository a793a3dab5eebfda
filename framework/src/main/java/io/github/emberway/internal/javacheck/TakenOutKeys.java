package io.github.emberway.internal.javacheck;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.MapDifference;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds a key that a function has taken out of `getData`, and that its write does not delete. */
final class TakenOutKeys {
  private TakenOutKeys() {}

  /** Says which. Below the top level, it names only the map, since its keys can be data. */
  static Optional<String> find(Document document, Map<?, ?> data, Write write) {
    Map<String, Value> stored = document.getFieldsMap();
    Map<String, Value> written = write.getUpdate().getFieldsMap();
    Set<String> out = Sets.filter(stored.keySet(), key -> !data.containsKey(key));
    if (!write.hasUpdateMask() || 2 * out.size() > stored.size()) {
      return Optional.empty();
    }
    if (!out.isEmpty()) {
      // Some of it has come back as it was.
      return Collections.disjoint(stored.entrySet(), written.entrySet())
          ? Optional.empty()
          : Optional.of(FieldName.of(Collections.min(out)).toString());
    }
    // An update replaces a map, and only a merge goes into it.
    List<String> mask = write.getUpdateMask().getFieldPathsList();
    return stored.keySet().stream()
        .filter(key -> lacksAKey(data.get(key), stored.getOrDefault(key, Values.NULL)))
        .map(key -> FieldName.of(key).toString())
        .filter(name -> !mask.contains(name))
        .sorted()
        .findFirst()
        .map(name -> "a key of " + name);
  }

  /**
   * A top-level map that the code has read, and merges with some of its own entries and without
   * others, or with one under a new key.
   */
  static Optional<FieldName> leftInAMerge(
      Document document, Write write, Predicate<FieldName> isRead) {
    List<String> mask = write.getUpdateMask().getFieldPathsList();
    return write.getUpdate().getFieldsMap().entrySet().stream()
        .filter(field -> write.hasUpdateMask() && field.getValue().hasMapValue())
        .map(field -> FieldName.WHOLE.child(field.getKey()))
        .filter(name -> !mask.contains(name.toString()))
        .filter(
            name ->
                dropsAKey(
                    isRead.test(name),
                    requireNonNullElse(Fields.get(document, name), Values.NULL),
                    requireNonNullElse(Fields.get(write.getUpdate(), name), Values.NULL)))
        .filter(name -> !deletesWithin(name, write))
        .findFirst();
  }

  private static boolean dropsAKey(boolean isRead, Value stored, Value written) {
    MapDifference<String, Value> keys =
        Maps.difference(Values.fields(stored), Values.fields(written));
    boolean renames =
        keys.entriesOnlyOnLeft().values().stream()
            .filter(value -> !Values.isNothing(value) && !value.hasBooleanValue())
            .anyMatch(keys.entriesOnlyOnRight()::containsValue);
    return !keys.entriesInCommon().isEmpty()
        && (renames || (isRead && !keys.entriesOnlyOnLeft().isEmpty()));
  }

  private static boolean deletesWithin(FieldName map, Write write) {
    return write.getUpdateMask().getFieldPathsList().stream()
        .map(FieldName::parse)
        .anyMatch(path -> path.startsWith(map) && Fields.get(write.getUpdate(), path) == null);
  }

  private static boolean lacksAKey(@Nullable Object data, Value stored) {
    return data instanceof HashMap<?, ?> map
        && Values.fields(stored).entrySet().stream()
            .anyMatch(
                one ->
                    !map.containsKey(one.getKey())
                        || lacksAKey(map.get(one.getKey()), one.getValue()));
  }
}
