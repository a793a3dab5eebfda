package io.github.emberway.internal.step;

import org.jspecify.annotations.Nullable;

/** What an editor makes of a document. */
public sealed interface EditResult permits Draft, EditResult.NoMatch {
  /** The step's predicate does not hold, perhaps because it read a field that is missing. */
  record NoMatch(@Nullable String missingField) implements EditResult {}
}
