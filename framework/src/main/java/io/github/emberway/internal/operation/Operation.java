package io.github.emberway.internal.operation;

import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.value.FieldName;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** One thing that a step does to a document. Immutable. */
public interface Operation {
  /** Throws {@link DocumentFailure} if the document cannot be migrated. */
  Draft apply(Draft draft, Scope scope);

  /** The fields that it looks at or writes, apart from its expressions; null for all. */
  @Nullable Collection<FieldName> fields();

  default boolean createsDocuments() {
    return false;
  }

  /** Whether it removes the document, so that nothing can follow it. */
  default boolean isLast() {
    return false;
  }
}
