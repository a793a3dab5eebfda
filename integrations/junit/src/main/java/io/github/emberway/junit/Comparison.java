package io.github.emberway.junit;

import static java.util.stream.Collectors.joining;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.frontend.Messages;
import io.github.emberway.internal.testkit.FieldDifferences;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;

/** Says how two sets of documents differ, field by field. */
final class Comparison {
  private static final int MOST_LINES = 100;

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
                    : " is not expected: " + FieldDifferences.show(found)));
        continue;
      }
      List<String> fields =
          FieldDifferences.between(wanted, found).stream().map(line -> "  " + line).toList();
      if (!fields.isEmpty()) {
        lines.add(path);
        lines.addAll(fields);
      }
    }
    if (!lines.isEmpty()) {
      Assertions.fail(
          "The documents differ:\n"
              + lines.stream().limit(MOST_LINES).map(Messages::safe).collect(joining("\n"))
              + (lines.size() > MOST_LINES ? "\n... and more" : ""));
    }
  }
}
