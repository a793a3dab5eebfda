package io.github.emberway.internal.operation;

import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.value.FieldName;
import java.util.Collection;
import java.util.List;

/** {@code delete}: deletes the document. Its subcollections stay, unless it is recursive. */
final class DeleteOperation implements Operation {
  private final boolean recursive;

  DeleteOperation(Arguments arguments) {
    arguments.requireTrue();
    this.recursive = arguments.recursive();
  }

  @Override
  public Draft apply(Draft draft, Scope scope) {
    return draft.delete(recursive);
  }

  @Override
  public Collection<FieldName> fields() {
    return List.of();
  }

  @Override
  public boolean deletes() {
    return true;
  }

  @Override
  public boolean isRecursive() {
    return recursive;
  }
}
