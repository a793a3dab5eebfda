package io.github.emberway.internal.step;

import com.google.firestore.v1.RunQueryRequest;
import java.util.List;

/** The documents that a step visits. */
public sealed interface Selection {
  /**
   * The documents of a query.
   *
   * @param pattern the parts that their collection's path must have, with "*" for any one id; empty
   *     for any path
   */
  record Matching(RunQueryRequest query, List<String> pattern) implements Selection {}

  /** These documents, by full name, whether or not they exist. */
  record Named(List<String> names) implements Selection {}
}
