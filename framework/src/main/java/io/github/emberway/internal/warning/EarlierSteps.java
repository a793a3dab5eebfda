package io.github.emberway.internal.warning;

import com.google.common.base.Suppliers;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.SetMultimap;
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
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What the steps so far have done and left undone, across the migrations of a run, in bounded
 * memory. Thread-safe.
 */
public final class EarlierSteps {
  private static final int MOST_CREATED = 20_000;
  private static final String BY_CODE = "by code ";
  private static final String LOOKED_UP = "looked up ";
  private static final int EXPECTED_COPIES = 1_000_000;

  private final Set<String> skipped = ConcurrentHashMap.newKeySet();

  private final Map<String, String> skippedByCollection = new ConcurrentHashMap<>();

  /** Some of the documents that they have created. */
  private final Set<String> created = ConcurrentHashMap.newKeySet();

  /**
   * The ids of the collections in which lookups have found documents, with the fields that they
   * read.
   */
  private final SetMultimap<String, FieldName> lookedUpIn =
      Multimaps.synchronizedSetMultimap(HashMultimap.create());

  private final List<Selection> changedByCode = new CopyOnWriteArrayList<>();
  private final List<Selection> copiedFrom = new CopyOnWriteArrayList<>();

  /**
   * The documents that were copied, looked up or changed by code. It errs only by taking in too
   * many, which costs a warning and raises no false one.
   */
  private final Supplier<BloomFilter<CharSequence>> met =
      Suppliers.memoize(
          () -> BloomFilter.create(Funnels.unencodedCharsFunnel(), EXPECTED_COPIES, 0.001));

  public void skipped(Skip skip) {
    noteSkipped(skip.path());
  }

  /**
   * Where other machines or an earlier run have done some of a step, it is not known what that has
   * copied.
   */
  public void ended(Step step, StepWatch watch, Counts counts) {
    if (watch.sawAll(counts)) {
      watch
          .lookups()
          .foundIn()
          .forEach(id -> lookedUpIn.putAll(id, step.editor().lookedUpFields()));
      if (step.editor().origins() == null && counts.written() > 0) {
        changedByCode.add(step.selection());
      }
    }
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
        noteSkipped(Names.relative(change.name()));
      }
      if (noteWrites && !Writes.exists(change.before()) && created.size() < MOST_CREATED) {
        created.add(change.name());
      }
    }
    Stream.concat(
            batch.lookedUp().stream(),
            batch.answers().values().stream().flatMap(answer -> answer.documents().stream()))
        .forEach(found -> met.get().put(LOOKED_UP + found.getName()));
    if (editor.origins() == null) {
      batch.changes().forEach(change -> met.get().put(BY_CODE + change.name()));
    }
    if (onlyCopies(editor)) {
      batch.documents().stream()
          .map(Document::getName)
          .filter(
              name -> !batch.unmatched().containsKey(name) && !batch.keptOut().containsKey(name))
          .forEach(met.get()::put);
    }
  }

  boolean haveSkipped(String name) {
    return !skipped.isEmpty() && skipped.contains(Names.relative(name));
  }

  /** One of the skipped documents of this collection. */
  Optional<String> skippedIn(String collection) {
    return Optional.ofNullable(skippedByCollection.get(Names.relative(collection)));
  }

  /**
   * If their lookups have found others of its collection and not this document, the fields that
   * they read of those.
   */
  Set<FieldName> missedByLookups(String name) {
    Set<FieldName> fields =
        lookedUpIn.isEmpty() ? Set.of() : lookedUpIn.get(Names.id(Names.parent(name)));
    return fields.isEmpty() || met.get().mightContain(LOOKED_UP + name)
        ? Set.of()
        : Set.copyOf(fields);
  }

  boolean havePassedOverInCode(String name) {
    return changedByCode.stream().anyMatch(source -> source.reaches(name))
        && !met.get().mightContain(BY_CODE + name);
  }

  boolean haveCreated(String name) {
    return created.contains(name);
  }

  /**
   * Whether they have copied from where this document lies, or from above it, and not the document
   * itself. For a step on a group, a copy from any collection of that id counts.
   */
  boolean haveLeftOutOfACopy(String name, boolean ofAGroup) {
    return !copiedFrom.isEmpty()
        && copiedFrom.stream()
            .anyMatch(
                source -> source.rootOf(name) != null || (ofAGroup && isANamesake(source, name)))
        && !met.get().mightContain(name);
  }

  private static boolean isANamesake(Selection source, String name) {
    return source instanceof Selection.Matching matching
        && matching.collectionId().equals(Names.id(Names.parent(name)));
  }

  private static boolean onlyCopies(Editor editor) {
    return editor.createsDocuments() && !editor.deletesDocuments();
  }

  private void noteSkipped(String path) {
    skipped.add(path);
    skippedByCollection.merge(
        path.substring(0, Math.max(0, path.lastIndexOf('/'))),
        path,
        BinaryOperator.minBy(Comparator.naturalOrder()));
  }
}
