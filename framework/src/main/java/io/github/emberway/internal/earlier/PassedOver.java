package io.github.emberway.internal.earlier;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Notices documents that a part-done step leaves out after an edit of its `where` or of an `if`,
 * and that no later step of the migration changes. People narrow a condition to get past the
 * document that has failed, and forget those behind it. Thread-safe.
 */
final class PassedOver {
  private static final int MOST_NOTED = 1_000;

  /** For each document, the key whose new condition has left it out. */
  private final NavigableMap<String, String> keys = new ConcurrentSkipListMap<>();

  private volatile Consumer<String> warn = unused -> {};

  /** For each step of the migration. At most one of them is part-done. */
  BatchHooks watching(Step step, @Nullable SavedStep earlier, Consumer<String> warnOfStep) {
    SavedStep.Edit edit = earlier == null || earlier.done() ? null : earlier.edit();
    if (edit == null) {
      return keys.isEmpty()
          ? BatchHooks.NONE
          : onEachBatch(batch -> batch.changes().forEach(change -> keys.remove(change.source())));
    }
    warn = warnOfStep;
    List<String> choices = step.fingerprint().choices();
    // Older progress has the condition alone.
    boolean hasANewWhere =
        isNew(0, choices, edit.choices())
            || (!edit.condition().isEmpty()
                && !edit.condition().equals(step.fingerprint().condition()));
    Set<Integer> newIfs =
        IntStream.range(0, choices.size() - 1)
            .filter(i -> isNew(i + 1, choices, edit.choices()))
            .boxed()
            .collect(Collectors.toSet());
    return onEachBatch(
        batch -> {
          if (keys.size() >= MOST_NOTED) {
            return;
          }
          if (hasANewWhere) {
            batch.unmatched().keySet().forEach(name -> keys.put(name, "where"));
          }
          if (!newIfs.isEmpty()) {
            noteThoseLeftOut(batch, step.editor(), newIfs);
          }
        });
  }

  void afterTheLastStep() {
    Map.Entry<String, String> first = keys.firstEntry();
    if (first != null) {
      warn.accept(
          "Its `"
              + first.getValue()
              + "` was edited part-way or has other params, and it has since passed over documents"
              + " that no later step changes, such as "
              + Names.relative(first.getKey())
              + ". If the old step chose those, they still need the change.");
    }
  }

  private void noteThoseLeftOut(Batch batch, Editor editor, Set<Integer> newIfs) {
    Map<String, Document> lookedUp = new HashMap<>();
    batch.lookedUp().forEach(one -> lookedUp.put(one.getName(), one));
    batch.documents().stream()
        .filter(one -> editor.passedOverBy(newIfs, one, lookedUp, batch.answers()))
        .forEach(one -> keys.put(one.getName(), "if"));
  }

  private static boolean isNew(int place, List<String> choices, List<String> before) {
    return place < Math.min(choices.size(), before.size())
        && !choices.get(place).isEmpty()
        && !choices.get(place).equals(before.get(place));
  }

  private static BatchHooks onEachBatch(Consumer<Batch> action) {
    return new BatchHooks() {
      @Override
      public void counted(Batch batch) {
        action.accept(batch);
      }
    };
  }
}
