package io.github.emberway.internal.step;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A value that takes the place of a stored one, and the ways in which that is probably a mistake.
 */
public record Replacement(Value before, Value after) {
  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*");
  private static final Pattern NUMBER = Pattern.compile("-?\\d[\\d.]*");

  /** Null or an empty value takes the place of a real one. */
  public boolean empties() {
    return Values.isNothing(after) && !Values.isNothing(before);
  }

  /**
   * The entries of a map that go with it, unless null, an empty value or a list takes its place.
   */
  public Map<String, Value> lostEntries() {
    return !Values.isMap(before) || Values.isNothing(after) || after.hasArrayValue()
        ? Map.of()
        : Maps.filterKeys(Values.fields(before), key -> !Values.fields(after).containsKey(key));
  }

  /** Where a list takes the place of one that is as long, one for each pair of elements. */
  public Stream<Replacement> ofElements() {
    List<Value> old = Values.elements(before);
    List<Value> now = Values.elements(after);
    return IntStream.range(0, old.size() == now.size() ? old.size() : 0)
        .mapToObj(i -> new Replacement(old.get(i), now.get(i)));
  }

  /** A list takes the place of a map, and does not hold its keys. */
  public boolean dropsKeysForAList() {
    return Values.isMap(before)
        && !Values.isNothing(before)
        && after.hasArrayValue()
        && !Values.isNothing(after)
        && Values.words(after).noneMatch(Values.fields(before)::containsKey);
  }

  /** One of the two is a text that reads as the other's type, as "false" does beside true. */
  public boolean mixesTypes() {
    return readsAsTheTypeOf(before, after) || readsAsTheTypeOf(after, before);
  }

  private static boolean readsAsTheTypeOf(Value text, Value other) {
    return text.hasStringValue()
        && switch (other.getValueTypeCase()) {
          case INTEGER_VALUE, DOUBLE_VALUE -> NUMBER.matcher(text.getStringValue()).matches();
          case BOOLEAN_VALUE -> text.getStringValue().matches("(?i)true|false");
          case TIMESTAMP_VALUE -> DATE.matcher(text.getStringValue()).matches();
          case REFERENCE_VALUE ->
              text.getStringValue()
                  .contains(Names.relative(Names.parent(other.getReferenceValue())) + "/");
          default -> false;
        };
  }
}
