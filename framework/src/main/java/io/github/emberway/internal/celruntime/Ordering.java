package io.github.emberway.internal.celruntime;

import com.google.common.collect.Streams;
import dev.cel.common.values.CelByteString;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.ValueOrder;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;

/**
 * Equality and order of CEL's values. Numbers lie on one line whatever their type, NaN is equal to
 * nothing and has no order, and text is ordered by code point.
 */
final class Ordering {
  private Ordering() {}

  static boolean equal(Object a, Object b) {
    if (a instanceof Number x && b instanceof Number y) {
      return !isNaN(x) && !isNaN(y) && compareNumbers(x, y) == 0;
    }
    if (a instanceof Optional<?> x && b instanceof Optional<?> y) {
      return (x.isEmpty() || y.isEmpty()) ? x.isEmpty() == y.isEmpty() : equal(x.get(), y.get());
    }
    if (a instanceof Optional || b instanceof Optional) {
      // As plain CEL has it, `doc.?a != null` would hold for every document.
      throw new InvalidDataException(
          "it compares an optional with a plain value, and the two are never equal. Use"
              + " `.orValue(null)` or `.hasValue()` on the optional");
    }
    if (a instanceof List<?> x && b instanceof List<?> y) {
      return x.size() == y.size()
          && Streams.zip(x.stream(), y.stream(), Ordering::equal).allMatch(same -> same);
    }
    if (a instanceof Map<?, ?> x && b instanceof Map<?, ?> y) {
      return x.size() == y.size()
          && x.entrySet().stream()
              .allMatch(
                  entry ->
                      find(y, entry.getKey())
                          .filter(other -> equal(entry.getValue(), other))
                          .isPresent());
    }
    return a.equals(b);
  }

  static boolean isIn(Object wanted, Object container) {
    if (container instanceof Map<?, ?> map) {
      return wanted instanceof Optional ? equal(wanted, "") : find(map, wanted).isPresent();
    }
    return ((List<?>) container).stream().anyMatch(element -> equal(wanted, element));
  }

  static Optional<Object> find(Map<?, ?> map, Object key) {
    return key instanceof Number
        ? map.keySet().stream().filter(other -> equal(key, other)).findFirst().map(map::get)
        : Optional.ofNullable(map.get(key));
  }

  /** What `<` and its kin give. */
  static boolean holds(Object a, Object b, IntPredicate order) {
    boolean unordered = a instanceof Number && b instanceof Number && (isNaN(a) || isNaN(b));
    return !unordered && order.test(compare(a, b));
  }

  static int compare(Object a, Object b) {
    if (a instanceof Number x && b instanceof Number y) {
      if (isNaN(x) || isNaN(y)) {
        throw new InvalidDataException("it would have to put NaN in order");
      }
      return compareNumbers(x, y);
    } else if (a instanceof String x && b instanceof String y) {
      return ValueOrder.compareText(x, y);
    } else if (a instanceof Boolean x && b instanceof Boolean y) {
      return x.compareTo(y);
    } else if (a instanceof Instant x && b instanceof Instant y) {
      return x.compareTo(y);
    } else if (a instanceof Duration x && b instanceof Duration y) {
      return x.compareTo(y);
    } else if (a instanceof CelByteString x && b instanceof CelByteString y) {
      return Arrays.compareUnsigned(x.toByteArray(), y.toByteArray());
    }
    throw new IllegalArgumentException("no order");
  }

  /** Stable. A lone element is checked too, so that a list's length does not decide what fails. */
  static List<Object> sorted(List<?> list, Function<Object, Object> key) {
    list.stream().limit(1).map(key).forEach(first -> compare(first, first));
    List<Object> sorted = new ArrayList<>(list);
    sorted.sort(Comparator.comparing(key, Ordering::compare));
    return sorted;
  }

  /** The first of the greatest values for a sign of 1, and of the least for -1. */
  static Object extreme(List<?> values, int sign) {
    Object best = values.get(0);
    for (Object value : values) {
      best = sign * compare(value, best) > 0 ? value : best;
    }
    return best;
  }

  static List<Object> distinct(List<?> list) {
    List<Object> kept = new ArrayList<>();
    for (Object element : list) {
      if (!isIn(element, kept)) {
        kept.add(element);
      }
    }
    return kept;
  }

  private static int compareNumbers(Number a, Number b) {
    if (a instanceof Long x && b instanceof Long y) {
      return x.compareTo(y);
    }
    double x = a.doubleValue();
    double y = b.doubleValue();
    if (x != y) {
      return x < y ? -1 : 1;
    }
    // Past 2^53, an integer and a double can look equal and differ.
    return a instanceof Double && b instanceof Double ? 0 : exact(a).compareTo(exact(b));
  }

  private static BigDecimal exact(Number number) {
    return number instanceof Double fraction
        ? new BigDecimal(fraction)
        : new BigDecimal(number.toString());
  }

  private static boolean isNaN(Object value) {
    return value instanceof Double number && number.isNaN();
  }
}
