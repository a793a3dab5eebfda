package io.github.emberway.internal.traverse;

import com.google.cloud.firestore.FieldPath;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Placeholders;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Refuses bad arguments, with the value and the allowed range. */
public final class ArgumentChecks {
  private static final Duration LONGEST = Duration.ofHours(24);

  private ArgumentChecks() {}

  public static IntFunction<Duration> fixed(Duration delay) {
    Duration checked = time("delay", delay, Duration.ZERO);
    return retry -> checked;
  }

  static int range(String name, int value, int least, int most) {
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          name
              + " is "
              + value
              + ", and must be from "
              + Text.number(least)
              + " to "
              + Text.number(most));
    }
    return value;
  }

  static long atLeast(String name, long value, long least) {
    if (value < least) {
      throw new IllegalArgumentException(
          name + " is " + value + ", and must be " + least + " or more");
    }
    return value;
  }

  static Duration time(String name, Duration value, Duration least) {
    if (value.compareTo(least) < 0 || value.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException(
          name + " is " + value + ", and must be from " + least.toSeconds() + "s to 24h");
    }
    return value;
  }

  static <T> T valid(String subject, Supplier<T> rule) {
    try {
      return rule.get();
    } catch (InvalidDataException e) {
      throw new IllegalArgumentException(subject + " is not valid: " + e.getMessage(), e);
    }
  }

  /** A field given as a string or as the SDK's path. */
  static FieldName field(@Nullable Object key) {
    if (!(key instanceof String || key instanceof FieldPath)) {
      throw new IllegalArgumentException(
          "a field must be a String or a FieldPath, not "
              + (key == null ? "null" : key.getClass().getName()));
    }
    FieldName name =
        valid(
            "the field " + Text.quote(key.toString()),
            () -> FieldName.parse(key.toString()).writable());
    Placeholders.inField(key.toString())
        .ifPresent(
            sentence -> {
              throw new IllegalArgumentException(sentence);
            });
    return name;
  }

  static void apart(Collection<FieldName> fields) {
    List<FieldName> sorted = fields.stream().sorted().toList();
    for (int i = 1; i < sorted.size(); i++) {
      if (sorted.get(i).startsWith(sorted.get(i - 1))) {
        throw new IllegalArgumentException(
            "the field " + sorted.get(i) + " overlaps " + sorted.get(i - 1));
      }
    }
  }
}
