package io.github.emberway.internal.javacheck;

import io.github.emberway.internal.step.Doubts;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Notices a function or a predicate that counts or collects as it goes. Thread-safe. */
public final class SideEffects {
  /**
   * Something that the code can change.
   *
   * @param reading is 0 for a counter at zero and for an empty collection
   */
  private record Gauge(String name, IntSupplier reading, int first) {
    boolean hasChanged() {
      return reading.getAsInt() != first;
    }
  }

  private static final int LONGEST_ARRAY = 1_000;
  private static final Doubts.Place PLACE = new Doubts.Place(null, "side effect");

  private final List<Gauge> gauges = new ArrayList<>();
  private @Nullable List<Gauge> changed;

  /** Comes before any of {@code code} is called. */
  public SideEffects(List<?> code) {
    OuterVariable.of(code).forEach(this::lookAt);
  }

  /** Whether the code has a counter at zero or an empty collection, as it may be about to fill. */
  public boolean holdsSomethingEmpty() {
    return gauges.stream().anyMatch(gauge -> gauge.first() == 0);
  }

  /** Comes before other code runs that may rightly change the same things, as a hook may. */
  public synchronized void stopWatching() {
    changed = changedSoFar();
  }

  public synchronized Optional<Doubts.Doubt> doubt() {
    return changedSoFar().stream()
        .findFirst()
        .map(
            gauge ->
                new Doubts.Doubt(
                    PLACE,
                    "Its function or predicate changes "
                        + gauge.name()
                        + ". It runs on many threads and in no fixed order, runs again for a batch"
                        + " that is tried again, and on resume runs only for the documents that are"
                        + " left. That is fine for a cache. For a total, a numbering or a search"
                        + " for duplicates, read the documents through context.firestore() first.",
                    true));
  }

  private List<Gauge> changedSoFar() {
    return changed != null ? changed : gauges.stream().filter(Gauge::hasChanged).toList();
  }

  private void lookAt(OuterVariable variable) {
    Object value = variable.value();
    String field = "the field " + variable.field().getName();
    if (value instanceof Number && !isAJdkCounter(value)) {
      if (!Modifier.isFinal(variable.field().getModifiers())) {
        watch(field, () -> reading(variable.value()));
      }
    } else if (value != null && canGather(value)) {
      watch(
          variable.isCaptured()
              ? "a variable outside it, of the type " + value.getClass().getSimpleName()
              : field,
          () -> reading(value));
    }
  }

  private void watch(String name, IntSupplier reading) {
    gauges.add(new Gauge(name, reading, reading.getAsInt()));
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
            && !type.contains("Immutable")
            && !type.contains("Unmodifiable")
            && !type.contains("Empty")
            && !type.contains("Sub"))
        || ((value instanceof int[] || value instanceof long[] || value instanceof double[])
            && Array.getLength(value) <= LONGEST_ARRAY);
  }

  private static int reading(@Nullable Object value) {
    if (value instanceof Number number) {
      return Double.hashCode(number.doubleValue());
    } else if (value instanceof Collection<?> all) {
      return all.size();
    } else if (value instanceof Map<?, ?> all) {
      return all.size();
    } else if (value == null || !canGather(value)) {
      return 0;
    }
    double[] numbers = new double[Array.getLength(value)];
    Arrays.setAll(numbers, index -> Array.getDouble(value, index));
    return Arrays.hashCode(numbers) - Arrays.hashCode(new double[numbers.length]);
  }
}
