package io.github.emberway.junit;

import static java.util.stream.Collectors.joining;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.plan.Samples;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Assertions;

/** Says how two sets of documents differ, field by field. */
final class Comparison {
  private static final int MOST_LINES = 100;
  private static final Samples VALUES = new Samples(List.of());

  private Comparison() {}

  static void check(
      Map<String, Map<String, Value>> expected, Map<String, Map<String, Value>> actual) {
    List<String> lines = new ArrayList<>();
    for (String path :
        Stream.concat(expected.keySet().stream(), actual.keySet().stream())
            .distinct()
            .sorted()
            .toList()) {
      Map<String, Value> wanted = expected.get(path);
      Map<String, Value> found = actual.get(path);
      if (wanted == null || found == null) {
        lines.add(
            path
                + (found == null
                    ? " is missing"
                    : " is not expected: " + VALUES.text(Values.map(found))));
        continue;
      }
      List<String> fields =
          FieldChange.between(wanted, found).stream()
              .filter(field -> !isAnyTime(field))
              .sorted(Comparator.comparing(FieldChange::name))
              .map(
                  field ->
                      "  "
                          + field.name()
                          + ": expected "
                          + show(field.before())
                          + ", found "
                          + show(field.after()))
              .toList();
      if (!fields.isEmpty()) {
        lines.add(path);
        lines.addAll(fields);
      }
    }
    if (!lines.isEmpty()) {
      Assertions.fail(
          "The documents differ:\n"
              + lines.stream().limit(MOST_LINES).map(Text::safe).collect(joining("\n"))
              + (lines.size() > MOST_LINES ? "\n... and more" : ""));
    }
  }

  private static boolean isAnyTime(FieldChange field) {
    return Transforms.SERVER_TIMESTAMP.equals(field.before())
        && field.after() != null
        && field.after().hasTimestampValue();
  }

  private static String show(@Nullable Value value) {
    return value == null ? "nothing" : VALUES.text(value);
  }
}
