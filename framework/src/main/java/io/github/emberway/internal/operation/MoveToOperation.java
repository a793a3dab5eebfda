package io.github.emberway.internal.operation;

import io.github.emberway.internal.step.Draft;
import io.github.emberway.traverse.OnConflict;

/** {@code moveTo}: a copy that deletes its source in the same commit. Subcollections stay. */
final class MoveToOperation extends CopyToOperation {
  MoveToOperation(Arguments arguments) {
    super(arguments);
  }

  @Override
  Draft send(Draft draft, String name, OnConflict onConflict) {
    return draft.moveTo(name, onConflict);
  }

  @Override
  public boolean isLast() {
    return true;
  }
}
