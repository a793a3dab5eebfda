package io.github.emberway.internal.step;

import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The documents that a step visits. */
public sealed interface Selection {
  /** A few words for a report, with no stored value. */
  default String describe() {
    if (!(this instanceof Matching matching)) {
      return this instanceof Named named
          ? Text.count(named.names().size(), "document")
          : "what it wrote";
    }
    StructuredQuery.CollectionSelector from = matching.query().getStructuredQuery().getFrom(0);
    if (!matching.pattern().isEmpty()) {
      return String.join("/", matching.pattern());
    }
    return from.getAllDescendants()
        ? "the group " + from.getCollectionId()
        : Names.relative(matching.query().getParent() + "/" + from.getCollectionId());
  }

  /**
   * The documents of a query.
   *
   * @param pattern the parts that their collection's path must have, with "*" for any one id; empty
   *     for any path
   */
  record Matching(RunQueryRequest query, List<String> pattern) implements Selection {}

  /** These documents, by full name, whether or not they exist. */
  record Named(List<String> names) implements Selection {}

  /**
   * Lists of documents that are stored elsewhere, each with an editor of its own.
   *
   * @param sizes how many documents each part has, by its key, in the order in which to start them
   */
  record InParts(Map<String, Integer> sizes, Function<String, Part> open) implements Selection {}

  /** Some documents, by path, whether or not they exist. */
  record Part(List<String> paths, Editor editor) {}
}
