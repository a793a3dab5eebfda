package io.github.emberway.internal.warning;

import com.google.common.base.Suppliers;
import com.google.common.hash.BloomFilter;
import com.google.common.hash.Funnels;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Skip;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

/**
 * What the steps so far have done and left undone, across the migrations of a run, in bounded
 * memory. Thread-safe.
 */
public final class EarlierSteps {
  private static final int MOST_WRITTEN = 20_000;
  private static final int EXPECTED_COPIES = 1_000_000;

  private final Set<String> skipped = ConcurrentHashMap.newKeySet();

  /** For some of the documents that were written, whether that has created them. */
  private final Map<String, Boolean> written = new ConcurrentHashMap<>();

  private final List<Selection> copiedFrom = new CopyOnWriteArrayList<>();

  /**
   * It errs only by taking a document for copied, which costs a warning and raises no false one.
   */
  private final Supplier<BloomFilter<CharSequence>> copied =
      Suppliers.memoize(
          () -> BloomFilter.create(Funnels.unencodedCharsFunnel(), EXPECTED_COPIES, 0.001));

  public void skipped(Skip skip) {
    skipped.add(skip.path());
  }

  /**
   * Where other machines or an earlier run have done some of a step, it is not known what that has
   * copied.
   */
  public void ended(Step step, StepWatch watch, Counts counts) {
    if (onlyCopies(step.editor()) && watch.sawAll(counts)) {
      copiedFrom.add(step.selection());
    } else if (onlyCopies(step.editor())) {
      copiedFrom.removeIf(other -> other.describe().equals(step.selection().describe()));
    }
  }

  /**
   * Takes a batch that has landed. {@code noteWrites} is false once the step has given enough
   * samples.
   */
  void see(Editor editor, Batch batch, boolean noteWrites) {
    for (Change change : batch.changes()) {
      if (change.isCopy() && haveSkipped(change.source())) {
        skipped.add(Names.relative(change.name()));
      }
      if (noteWrites && written.size() < MOST_WRITTEN) {
        written.merge(change.name(), !Writes.exists(change.before()), Boolean::logicalOr);
      }
    }
    if (onlyCopies(editor)) {
      batch.documents().stream()
          .map(Document::getName)
          .filter(
              name -> !batch.unmatched().containsKey(name) && !batch.keptOut().containsKey(name))
          .forEach(copied.get()::put);
    }
  }

  boolean haveSkipped(String name) {
    return !skipped.isEmpty() && skipped.contains(Names.relative(name));
  }

  boolean haveWritten(String name) {
    return written.containsKey(name);
  }

  boolean haveCreated(String name) {
    return written.getOrDefault(name, false);
  }

  /**
   * Whether they have copied from where this document lies, or from above it, and not the document
   * itself.
   */
  boolean haveLeftOutOfACopy(String name) {
    return !copiedFrom.isEmpty()
        && copiedFrom.stream().anyMatch(source -> source.rootOf(name) != null)
        && !copied.get().mightContain(name);
  }

  private static boolean onlyCopies(Editor editor) {
    return editor.createsDocuments() && !editor.deletesDocuments();
  }
}
