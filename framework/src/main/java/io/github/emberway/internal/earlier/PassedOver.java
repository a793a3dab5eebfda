package io.github.emberway.internal.earlier;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.Names;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Notices documents that a part-done step leaves out after an edit of its `where` or of an `if`.
 * People narrow a condition to get past the document that has failed, and forget those behind it. A
 * later step may see to them, but nothing shows whether it does the same. Thread-safe.
 */
final class PassedOver implements BatchHooks {
  private final Editor editor;
  private final boolean hasANewWhere;
  private final Set<Integer> newIfs;
  private final boolean choosesOtherElements;

  /** The first document that a new condition has left out, and the key of that condition. */
  private Map.@Nullable Entry<String, String> first;

  PassedOver(Step step, @Nullable SavedStep earlier) {
    SavedStep.Edit edit = earlier == null || earlier.done() ? null : earlier.edit();
    Fingerprint.Choices fresh =
        edit == null
            ? Fingerprint.Choices.UNKNOWN
            : step.fingerprint().choices().newSince(edit.choices());
    this.editor = step.editor();
    // Older progress has the condition alone.
    this.hasANewWhere =
        !fresh.where().isEmpty()
            || (edit != null
                && !edit.condition().isEmpty()
                && !edit.condition().equals(step.fingerprint().condition()));
    this.newIfs =
        IntStream.range(0, fresh.ifs().size())
            .filter(i -> !fresh.ifs().get(i).isEmpty())
            .boxed()
            .collect(Collectors.toSet());
    this.choosesOtherElements = !fresh.inElements().isEmpty();
  }

  @Override
  public void counted(Batch batch) {
    if (hasANewWhere) {
      batch.unmatched().keySet().forEach(name -> note(name, "where"));
    }
    if (!newIfs.isEmpty()) {
      Map<String, Document> lookedUp = batch.lookedUpByName();
      batch.documents().stream()
          .filter(one -> isBeforeTheFirst(one.getName()))
          .filter(one -> editor.passedOverBy(newIfs, one, lookedUp, batch.answers()))
          .forEach(one -> note(one.getName(), "if"));
    }
  }

  synchronized Optional<String> warning() {
    if (first != null) {
      return Optional.of(
          "Its `"
              + first.getValue()
              + "` was edited part-way or has other params, and it has since passed over documents"
              + " such as "
              + Names.relative(first.getKey())
              + ". If the old step chose those, they still need the change, unless a later step"
              + " makes it.");
    }
    return choosesOtherElements
        ? Optional.of(
            "A condition under its `each` was edited part-way or has other params. If that passes"
                + " over elements which the old one chose, they still need the change.")
        : Optional.empty();
  }

  private synchronized boolean isBeforeTheFirst(String name) {
    return first == null || name.compareTo(first.getKey()) < 0;
  }

  private synchronized void note(String name, String key) {
    if (isBeforeTheFirst(name)) {
      first = Map.entry(name, key);
    }
  }
}
