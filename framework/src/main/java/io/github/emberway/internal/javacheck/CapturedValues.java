package io.github.emberway.internal.javacheck;

import com.google.cloud.Timestamp;
import com.google.cloud.firestore.DocumentSnapshot;
import com.google.common.collect.ImmutableList;
import com.google.common.hash.Hashing;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.Values;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Sums up the plain values that a step's functions take from outside them, so that a resume can
 * tell when one differs, as a random id or a total does.
 */
public final class CapturedValues {
  private static final int MOST_ELEMENTS = 100_000;

  private static final ImmutableList<Class<?>> PLAIN =
      ImmutableList.of(
          String.class,
          Long.class,
          Integer.class,
          Double.class,
          Boolean.class,
          BigDecimal.class,
          UUID.class,
          Instant.class,
          LocalDate.class,
          Timestamp.class);

  /** Not the views, behind which another library's code may run. */
  private static final Pattern OWN_COLLECTION =
      Pattern.compile("java\\.util\\.(ImmutableCollections\\$.*|(concurrent\\.)?\\w+)");

  private CapturedValues() {}

  /** Comes before any of {@code code} is called. Empty if it has no such value. */
  public static String digest(List<?> code) {
    List<String> parts = new ArrayList<>();
    for (OuterVariable variable : OuterVariable.of(code)) {
      Object value = variable.value();
      boolean isFixed = Modifier.isFinal(variable.field().getModifiers());
      // A field that changes, or that holds a collection, is often a cache which outlives a run.
      if (isFixed && isPlain(value)) {
        parts.add(text(value));
      } else if (variable.isCaptured() && value instanceof DocumentSnapshot snapshot) {
        parts.add(
            Long.toString(sumOfElements(Objects.requireNonNullElse(snapshot.getData(), Map.of()))));
      } else if (value != null
          && variable.isCaptured()
          && OWN_COLLECTION.matcher(value.getClass().getName()).matches()) {
        parts.add(Long.toString(sumOfElements(value)));
      }
    }
    return parts.isEmpty() ? "" : Digest.of(Values.strings(parts.stream().sorted().toList()));
  }

  /** The same in any order, since that of a set varies between runs. */
  private static long sumOfElements(Object holder) {
    Collection<?> elements =
        holder instanceof Map<?, ?> map
            ? map.entrySet()
            : holder instanceof Collection<?> all ? all : List.of();
    try {
      return elements.size() > MOST_ELEMENTS
          ? elements.size()
          : elements.stream()
              .map(
                  one ->
                      one instanceof Map.Entry<?, ?> entry
                          ? text(entry.getKey()) + "=" + text(entry.getValue())
                          : text(one))
              .mapToLong(one -> Hashing.farmHashFingerprint64().hashUnencodedChars(one).asLong())
              .sum();
    } catch (ConcurrentModificationException anotherThreadFillsIt) {
      return 0;
    }
  }

  private static boolean isPlain(@Nullable Object value) {
    return value != null && (PLAIN.contains(value.getClass()) || isADate(value));
  }

  /** A Date's own text depends on the machine's time zone, and its hash code on its time alone. */
  private static String text(@Nullable Object value) {
    return value == null || !isPlain(value)
        ? ""
        : String.valueOf(isADate(value) ? value.hashCode() : value);
  }

  /** By its name, since the core must not use a class that reads the wall clock. */
  private static boolean isADate(Object value) {
    return value.getClass().getName().equals("java.util.Date");
  }
}
