package io.github.emberway.internal.earlier;

import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Counts the documents that a warning is about, and names some of their fields. Thread-safe. */
final class FieldExamples {
  private static final int MOST_SHOWN = 5;

  private final NavigableSet<String> examples = new TreeSet<>();
  private long count;
  private boolean hasMore;

  synchronized void add(String name, List<FieldName> fields) {
    count++;
    for (FieldName field : fields) {
      examples.add(field + " of " + Names.relative(name));
      if (examples.size() > MOST_SHOWN) {
        examples.pollLast();
        hasMore = true;
      }
    }
  }

  synchronized boolean isEmpty() {
    return count == 0;
  }

  /** Such as "2 documents WHICH: n of p/a, n of p/b." */
  synchronized String describe(String which) {
    return Text.count(count, "document")
        + " "
        + which
        + ": "
        + String.join(", ", examples)
        + (hasMore ? " and more." : ".");
  }
}
