package io.github.emberway.internal.spec;

import io.github.emberway.internal.text.Problems;
import java.util.regex.Pattern;

/**
 * Catches a step's {@code where} or {@code query} that has slipped under its operation. It would be
 * taken for a field, and the step would run on every document.
 */
final class Misplaced {
  private static final Pattern EXPRESSION =
      Pattern.compile("\\b(doc|id|path|createTime|updateTime|params|now)\\b|==|[<>(]");

  private Misplaced() {}

  static void check(Node.Mapping fields, String operation, Problems problems) {
    for (Node.Entry entry : fields.entries().values()) {
      String key = entry.key().text();
      boolean filter =
          (key.equals("where") && looksLikePredicate(entry.value()))
              || (key.equals("query") && looksLikeQuery(entry.value()));
      if (filter && entry.key().plain()) {
        problems.add(
            entry.key().where(),
            "`"
                + key
                + "` stands inside `"
                + operation
                + "`, so it names a field and filters nothing. Move it out to the level of the"
                + " step, or put the key in quotes if it is a field.");
      } else if (entry.value() instanceof Node.Mapping inner) {
        check(inner, operation, problems);
      }
    }
  }

  private static boolean looksLikePredicate(Node value) {
    return value instanceof Node.Scalar scalar && EXPRESSION.matcher(scalar.text()).find();
  }

  private static boolean looksLikeQuery(Node value) {
    return value instanceof Node.Sequence list
        && list.items().stream()
            .anyMatch(item -> item instanceof Node.Mapping filter && filter.get("field") != null);
  }
}
