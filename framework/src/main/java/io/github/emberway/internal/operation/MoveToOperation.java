package io.github.emberway.internal.operation;

import io.github.emberway.internal.step.Draft;

/** {@code moveTo}: a copy that deletes its source in the same commit. */
final class MoveToOperation extends CopyToOperation {
  MoveToOperation(Arguments arguments) {
    super(arguments);
  }

  @Override
  Draft send(Draft draft, Draft.Copy copy) {
    return copy.name().equals(draft.read().getName())
        ? draft
        : draft.copyTo(copy).delete(isRecursive());
  }

  @Override
  public boolean deletes() {
    return true;
  }
}
