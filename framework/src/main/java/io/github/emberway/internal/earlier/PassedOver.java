package io.github.emberway.internal.earlier;

import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.value.Names;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Notices documents that a part-done step leaves out after an edit of its `where`, and that no
 * later step of the migration changes. People narrow a `where` to the document that has failed, and
 * forget those behind it. Thread-safe.
 */
final class PassedOver {
  private static final int MOST_NOTED = 1_000;

  private final NavigableSet<String> names = new ConcurrentSkipListSet<>();
  private volatile Consumer<String> warn = unused -> {};

  /** For each step of the migration. At most one of them is part-done. */
  BatchHooks watching(Fingerprint step, @Nullable SavedStep earlier, Consumer<String> warnOfStep) {
    SavedStep.Edit edit = earlier == null || earlier.done() ? null : earlier.edit();
    boolean hasANewCondition =
        edit != null && !edit.condition().isEmpty() && !edit.condition().equals(step.condition());
    if (hasANewCondition) {
      warn = warnOfStep;
    } else if (names.isEmpty()) {
      return BatchHooks.NONE;
    }
    return new BatchHooks() {
      @Override
      public void counted(Batch batch) {
        if (hasANewCondition && names.size() < MOST_NOTED) {
          names.addAll(batch.unmatched().keySet());
        }
        batch.changes().forEach(change -> names.remove(change.source()));
      }
    };
  }

  void afterTheLastStep() {
    if (!names.isEmpty()) {
      warn.accept(
          "Its `where` was edited part-way, and it has since passed over documents that no later"
              + " step changes, such as "
              + Names.relative(names.first())
              + ". If the old `where` chose those, they still need the change.");
    }
  }
}
