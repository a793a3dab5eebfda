package io.github.emberway.internal.testkit;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.report.MaskedValues;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts fields, and how two sets of them differ, into the words of a plan's samples. */
public final class FieldDifferences {
  private static final MaskedValues VALUES = new MaskedValues(List.of());

  private FieldDifferences() {}

  public static String show(Map<String, Value> fields) {
    return VALUES.text(Values.map(fields));
  }

  /** A line for each field. A server timestamp that is wanted stands for any timestamp. */
  public static List<String> between(Map<String, Value> wanted, Map<String, Value> found) {
    return FieldChange.between(wanted, found).stream()
        .filter(field -> !isAnyTime(field))
        .sorted(Comparator.comparing(FieldChange::name))
        .map(
            field ->
                field.name()
                    + ": expected "
                    + text(field.before())
                    + ", found "
                    + text(field.after()))
        .toList();
  }

  private static boolean isAnyTime(FieldChange field) {
    return Transforms.SERVER_TIMESTAMP.equals(field.before())
        && field.after() != null
        && field.after().hasTimestampValue();
  }

  private static String text(@Nullable Value value) {
    return value == null ? "nothing" : VALUES.text(value);
  }
}
