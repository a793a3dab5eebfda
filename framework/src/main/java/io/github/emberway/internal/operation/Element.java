package io.github.emberway.internal.operation;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One element of a list, or one value of a map.
 *
 * @param key its index or its key
 */
record Element(Value key, Value item) {
  /** In order, and none for null. {@code what} names the value in an error. */
  static List<Element> of(@Nullable Value value, String what) {
    if (value == null || value.hasNullValue()) {
      return List.of();
    }
    if (value.hasArrayValue()) {
      List<Value> items = Values.elements(value);
      return IntStream.range(0, items.size())
          .mapToObj(i -> new Element(Values.of(i), items.get(i)))
          .toList();
    }
    if (!Values.isMap(value)) {
      throw new InvalidDataException(
          what + " is " + Values.kind(value) + ", and neither a list nor a map");
    }
    return new TreeMap<>(Values.fields(value))
        .entrySet().stream()
            .map(one -> new Element(Values.of(one.getKey()), one.getValue()))
            .toList();
  }

  /** Notices a loop that is given both. One of them is then often a single element, or a set. */
  static void noteListOrMap(List<Element> elements, Position loop, Doubts doubts) {
    if (elements.isEmpty()) {
      return;
    }
    boolean isList = elements.get(0).key.hasIntegerValue();
    doubts.clear(new Doubts.Place(loop, isList ? "a list" : "a map"));
    if (doubts.isCleared(new Doubts.Place(loop, isList ? "a map" : "a list"))) {
      doubts.raise(
          new Doubts.Place(loop, "a list and a map"),
          () ->
              "the loop meets a list in some documents and a map in others, of which it takes the"
                  + " values. If that is not meant, test the type first, as in type(x) == list.");
    }
  }

  static boolean areFlagsOfWhichOneIsFalse(List<Element> elements) {
    return elements.stream().allMatch(one -> one.key.hasStringValue() && one.item.hasBooleanValue())
        && elements.stream().anyMatch(one -> !one.item.getBooleanValue());
  }

  /** For the end of an error. A map's keys are stored data, so it names none. */
  String place(String within) {
    return key.hasIntegerValue()
        ? " (at index " + key.getIntegerValue() + " of " + within + ")"
        : " (at a value of " + within + ")";
  }
}
