package io.github.emberway.internal.javacheck;

import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells whether a counter, an array or a collection outside a function has changed. */
final class Gauge {
  /** Of a larger collection only the size is read, and a larger array is not watched. */
  private static final int MOST_ELEMENTS = 1_000;

  private final OuterVariable variable;
  private final Supplier<@Nullable Object> content;
  private final int first;

  private Gauge(OuterVariable variable, Supplier<@Nullable Object> content) {
    this.variable = variable;
    this.content = content;
    this.first = reading(content.get());
  }

  /** Empty if the variable holds nothing in which code could count or collect. */
  static Optional<Gauge> of(OuterVariable variable) {
    Object value = variable.value();
    if (value instanceof Number && !isAJdkCounter(value)) {
      return Modifier.isFinal(variable.field().getModifiers())
          ? Optional.empty()
          : Optional.of(new Gauge(variable, variable::value));
    }
    return value != null && (canGather(value) || holdsSomethingThatCan(value))
        ? Optional.of(new Gauge(variable, () -> value))
        : Optional.empty();
  }

  String name() {
    return variable.name();
  }

  /** Whether it began as a counter at zero or as an empty collection. */
  boolean beganEmpty() {
    return first == 0;
  }

  boolean hasChanged() {
    return reading(content.get()) != first;
  }

  /** Whether its type lets several threads change it at once. */
  boolean isThreadSafe() {
    Object value = content.get();
    String type = value == null ? "" : value.getClass().getName();
    return type.startsWith("java.util.concurrent.") || type.contains("Synchronized");
  }

  /** The first of those in a collection or a map of the JDK's that are not null. */
  static List<?> someElements(Object value) {
    Collection<?> elements =
        value.getClass().getName().startsWith("java.util.") ? elementsOf(value) : null;
    try {
      return elements == null
          ? List.of()
          : elements.stream().limit(MOST_ELEMENTS).filter(Objects::nonNull).toList();
    } catch (ConcurrentModificationException anotherThreadFillsIt) {
      return List.of();
    }
  }

  private static boolean isAJdkCounter(Object value) {
    return value instanceof Number && value.getClass().getName().startsWith("java.util.");
  }

  /** Another library's collection may do anything when it is asked for its size. */
  private static boolean canGather(Object value) {
    String type = value.getClass().getName();
    return isAJdkCounter(value)
        || ((value instanceof Collection || value instanceof Map)
            && type.startsWith("java.util.")
            && Stream.of("Immutable", "Unmodifiable", "Empty", "Sub").noneMatch(type::contains))
        || (isAnArrayOfNumbers(value) && Array.getLength(value) <= MOST_ELEMENTS);
  }

  /** As {@code Map.of("eu", new AtomicLong())} does. */
  private static boolean holdsSomethingThatCan(Object value) {
    Collection<?> elements =
        value.getClass().getName().startsWith("java.util.ImmutableCollections")
            ? elementsOf(value)
            : null;
    return elements != null && elements.stream().limit(MOST_ELEMENTS).anyMatch(Gauge::canGather);
  }

  private static boolean isAnArrayOfNumbers(Object value) {
    return value instanceof int[] || value instanceof long[] || value instanceof double[];
  }

  private static int reading(@Nullable Object value) {
    Collection<?> elements = elementsOf(value);
    if (elements == null || elements.size() > MOST_ELEMENTS) {
      return shallowReading(value);
    }
    try {
      return elements.stream().mapToInt(one -> 1 + 31 * shallowReading(one)).sum();
    } catch (ConcurrentModificationException anotherThreadFillsIt) {
      return -1;
    }
  }

  /** Calls no method of a class that is not the JDK's. */
  private static int shallowReading(@Nullable Object value) {
    if (value instanceof Number number && value.getClass().getName().startsWith("java.")) {
      return Double.hashCode(number.doubleValue());
    } else if (value == null || !canGather(value)) {
      return System.identityHashCode(value);
    }
    Collection<?> elements = elementsOf(value);
    return elements != null
        ? elements.size()
        : IntStream.range(0, Array.getLength(value))
            .map(index -> Double.hashCode(Array.getDouble(value, index)))
            .reduce(0, (sum, one) -> 31 * sum + one);
  }

  private static @Nullable Collection<?> elementsOf(@Nullable Object value) {
    return value instanceof Map<?, ?> map
        ? map.values()
        : value instanceof Collection<?> all ? all : null;
  }
}
