package io.github.emberway.internal.step;

import java.util.List;
import java.util.function.Predicate;

/**
 * Where a step's lookups may meet what the step itself writes. The tests take a path.
 *
 * @param asSource whether a lookup may find this document, and would notice an edit of it by the
 *     step
 * @param asTarget whether a lookup may find this document, and a copy may go there
 * @param mayHoldTargets whether a copy may go into this collection
 * @param queries the lookups by query
 * @param readsFields whether the lookups tell more than that a document exists
 * @param digest of the tests; empty if the lookups can meet nothing
 */
public record OwnWrites(
    Predicate<String> asSource,
    Predicate<String> asTarget,
    Predicate<String> mayHoldTargets,
    List<Query> queries,
    boolean readsFields,
    String digest) {
  public static final OwnWrites UNSEEN =
      new OwnWrites(path -> false, path -> false, path -> false, List.of(), false, "");

  /**
   * A lookup by query.
   *
   * @param mayFind takes a document's path
   * @param noticesEdits whether the step's edit of one of its own documents can change the answer
   */
  public record Query(LookupQuery.Shape shape, Predicate<String> mayFind, boolean noticesEdits) {}

  public boolean mayBeSeen() {
    return !digest.isEmpty();
  }
}
