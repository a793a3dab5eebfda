package io.github.emberway.internal.step;

import java.util.function.Predicate;

/**
 * Where a step's lookups may meet what the step itself writes. The tests take a document's path.
 *
 * @param asSource whether a lookup may name it, and would notice an edit of it by the step
 * @param asTarget whether a lookup may name it, and a copy may go there
 * @param readsFields whether the lookups tell more than that a document exists
 * @param digest of the two tests; empty if the lookups can meet nothing
 */
public record OwnWrites(
    Predicate<String> asSource, Predicate<String> asTarget, boolean readsFields, String digest) {

  public static final OwnWrites UNSEEN = new OwnWrites(path -> false, path -> false, false, "");

  public boolean mayBeSeen() {
    return !digest.isEmpty();
  }
}
