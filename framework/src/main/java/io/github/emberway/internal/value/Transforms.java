package io.github.emberway.internal.value;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.common.math.LongMath;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Increments, array unions and the like.
 *
 * <p>Every write is guarded by the version that was read, so the engine works these out itself and
 * can tell when they change nothing. Only the server timestamp is left to the server. Until it is
 * worked out, a transform travels inside a value as a map with a key that no user can write.
 */
public final class Transforms {
  private static final String KEY = "__transform__";
  private static final String OPERAND = "operand";

  public static final Value SERVER_TIMESTAMP = marker("serverTimestamp", Values.NULL);

  private Transforms() {}

  public static Value marker(String name, Value operand) {
    return Values.map(Map.of(KEY, Values.of(name), OPERAND, operand));
  }

  public static boolean isTransform(Value value) {
    return value.hasMapValue() && value.getMapValue().containsFields(KEY);
  }

  public static boolean holdsServerTimestamp(Value value) {
    return value.hasMapValue()
        && (isTransform(value)
            || Values.fields(value).values().stream().anyMatch(Transforms::holdsServerTimestamp));
  }

  /** Whether an increment or a change to a list stands in it, at any depth of maps. */
  public static boolean buildsOnTheOldValue(Value assigned) {
    return isTransform(assigned)
        ? !assigned.equals(SERVER_TIMESTAMP)
        : Values.fields(assigned).values().stream().anyMatch(Transforms::buildsOnTheOldValue);
  }

  /** The value as it is stored, once the server has put in its time. */
  public static Value withServerTime(Value value, Value time) {
    return isTransform(value)
        ? time
        : Values.isMap(value)
            ? Values.map(
                Maps.transformValues(Values.fields(value), inner -> withServerTime(inner, time)))
            : value;
  }

  /** What a field holds once {@code assigned} replaces {@code current}. */
  public static Value assign(@Nullable Value current, Value assigned) {
    if (Values.isMap(assigned)) {
      Map<String, Value> fields = new LinkedHashMap<>();
      Values.fields(assigned).forEach((key, inner) -> fields.put(key, assign(null, inner)));
      return Values.map(fields);
    }
    if (!isTransform(assigned)) {
      return assigned;
    }
    Value operand = assigned.getMapValue().getFieldsOrThrow(OPERAND);
    return switch (assigned.getMapValue().getFieldsOrThrow(KEY).getStringValue()) {
      case "increment" -> increment(current, operand);
      case "arrayUnion" -> union(current, Values.elements(operand));
      case "arrayRemove" -> remove(current, Values.elements(operand));
      default -> assigned;
    };
  }

  public static Value apply(FieldTransform transform, @Nullable Value current, Value serverTime) {
    return switch (transform.getTransformTypeCase()) {
      case SET_TO_SERVER_VALUE -> serverTime;
      case INCREMENT -> increment(current, transform.getIncrement());
      case MAXIMUM -> extreme(current, transform.getMaximum(), 1);
      case MINIMUM -> extreme(current, transform.getMinimum(), -1);
      case APPEND_MISSING_ELEMENTS ->
          union(current, transform.getAppendMissingElements().getValuesList());
      case REMOVE_ALL_FROM_ARRAY ->
          remove(current, transform.getRemoveAllFromArray().getValuesList());
      default ->
          throw new UnsupportedOperationException(
              "the field transform " + transform.getTransformTypeCase());
    };
  }

  private static Value increment(@Nullable Value current, Value amount) {
    if (current == null || !Values.isNumber(current)) {
      return amount;
    }
    return current.hasIntegerValue() && amount.hasIntegerValue()
        ? Values.of(LongMath.saturatedAdd(current.getIntegerValue(), amount.getIntegerValue()))
        : Values.of(Values.asDouble(current) + Values.asDouble(amount));
  }

  private static Value extreme(@Nullable Value current, Value given, int sign) {
    boolean replaces =
        current == null
            || !Values.isNumber(current)
            || Values.isNaN(given)
            || (!Values.isNaN(current) && sign * ValueOrder.compare(given, current) > 0);
    return replaces ? given : requireNonNull(current);
  }

  private static Value union(@Nullable Value current, List<Value> added) {
    List<Value> elements = new ArrayList<>(current == null ? List.of() : Values.elements(current));
    for (Value element : added) {
      if (!ValueOrder.contains(elements, element)) {
        elements.add(element);
      }
    }
    return Values.array(elements);
  }

  private static Value remove(@Nullable Value current, List<Value> removed) {
    List<Value> elements = current == null ? List.of() : Values.elements(current);
    return Values.array(
        elements.stream().filter(element -> !ValueOrder.contains(removed, element)).toList());
  }
}
