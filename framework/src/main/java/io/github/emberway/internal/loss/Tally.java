package io.github.emberway.internal.loss;

import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Counts documents, and keeps the first by name, so that a plan and a run name the same. Not
 * thread-safe.
 */
public final class Tally {
  private long documents;
  private String first = "";
  private String detail = "";

  public void add(String name) {
    add(name, "");
  }

  /** {@code about} follows the document's path, if it is the one that is named. */
  public void add(String name, String about) {
    if (documents++ == 0 || NameOrder.STANDARD.compare(name, first) < 0) {
      first = name;
      detail = about;
    }
  }

  /**
   * Empty if it has counted none. {@code sentence} is given words such as "2 documents, such as
   * users/a".
   */
  public Stream<String> warning(UnaryOperator<String> sentence) {
    return documents == 0
        ? Stream.empty()
        : Stream.of(
            sentence.apply(
                Text.count(documents, "document") + ", such as " + Names.relative(first) + detail));
  }
}
