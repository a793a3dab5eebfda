package io.github.emberway.internal.warning;

import com.google.common.collect.Sets;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.loss.DoubleWraps;
import io.github.emberway.internal.loss.Fallbacks;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.QueryRules;
import java.time.Instant;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Notes what a step's batches show, in bounded memory. Thread-safe. */
public final class StepWatch implements BatchHooks {
  private static final int MOST_NAMES = 2_000;
  private static final int WRITES_NOTED = 500;
  private static final int MOST_PROBED_FIELDS = 3;
  private final FieldWatch fields;

  /** False for a document that only goes with one above it. */
  private final Predicate<Document> isOwn;

  private final LookupWatch lookups;
  private final TargetWatch targetWatch;
  private final TargetPathWatch targetPaths;
  private final NewDocumentWatch newDocuments;
  private final SequelWatch sequel;
  private final Fallbacks fallbacks = new Fallbacks();
  private final DoubleWraps wraps = new DoubleWraps();
  private final boolean computes;
  private final Editor editor;
  private final EarlierSteps earlier;
  private final WarningReads probe;
  private final NavigableSet<String> deleted = new TreeSet<>(NameOrder.STANDARD);
  private final NavigableSet<String> copies = new TreeSet<>(NameOrder.STANDARD);
  private final AtomicLong written = new AtomicLong();
  private volatile List<String> aboutTheQuery = List.of();
  private volatile boolean startsAfresh;
  private boolean admittedAny;
  private long matched;

  public StepWatch(Step step, EarlierSteps earlier, WarningReads probe) {
    this.probe = probe;
    this.lookups = new LookupWatch(probe, earlier);
    this.targetWatch = new TargetWatch(step);
    this.targetPaths = new TargetPathWatch(step, probe);
    this.newDocuments = new NewDocumentWatch(step, probe);
    this.fields = new FieldWatch(step);
    this.sequel = new SequelWatch(step, earlier);
    this.editor = step.editor();
    this.earlier = earlier;
    this.computes = editor.origins() == null || !editor.computedFields().isEmpty();

    boolean recursive = step.editor().trees() != Editor.Trees.NONE;
    this.isOwn = document -> !recursive || step.selection().reaches(document.getName());
  }

  /** The top-level fields that a warning needs to see, beside those that the step reads. */
  public static Set<FieldName> reads(Step step) {
    return Sets.union(
        Set.copyOf(FieldWatch.spellingAName(step.editor()).values()),
        Sets.union(FieldWatch.namesakes(step.editor()), SimilarNameWatch.reads(step.editor())));
  }

  @Override
  public void before(Batch batch, long index) {
    newDocuments.see(batch);
    if (startsAfresh && editor.trees() != Editor.Trees.NONE) {
      targetPaths.lookBelowTargets(batch);
    }
    if (!batch.answers().isEmpty()) {
      lookups.lookAtTypes(batch);
    }
  }

  @Override
  public void counted(Batch batch) {
    fields.see(batch.documents().stream().filter(isOwn).toList());
    batch.changes().forEach(fields::see);
    if (computes) {
      fallbacks.see(batch.changes());
    }
    wraps.see(batch.changes());
    lookups.see(batch);
    targetWatch.see(batch);
    targetPaths.see(batch);
    sequel.see(batch);
    earlier.see(editor, batch, written.getAndAdd(batch.changes().size()) < WRITES_NOTED);
    synchronized (this) {
      admittedAny |= !batch.documents().isEmpty();
      matched += batch.counts().matched();
      batch.changes().forEach(this::note);
    }
  }

  /**
   * For a step that has work left.
   *
   * @param writingSince when an earlier run began the step, or null if none has written
   */
  public void begin(Step step, @Nullable Instant writingSince) {
    startsAfresh = writingSince == null;
    if (step.selection() instanceof Selection.Matching matching) {
      // The step's own writes may have given a queried field another type.
      lookAtWhatItsQueryLeavesOut(
          matching,
          writingSince != null && mayChangeWhatItQueries(matching)
              ? probe.unchangedSince(writingSince)
              : probe);
    }
  }

  private void lookAtWhatItsQueryLeavesOut(Selection.Matching matching, WarningReads reads) {
    aboutTheQuery = QueryWarnings.before(matching, editor.namedFields(), reads);
    MixedTypes.filteredFields(matching).stream()
        .filter(fields::compares)
        .limit(MOST_PROBED_FIELDS)
        .forEach(field -> fields.seeTypes(MixedTypes.extremes(matching, field, reads)));
    new QueryRules(matching.query().getStructuredQuery())
        .fields().stream()
            .filter(field -> field.segments().size() > 1)
            .limit(MOST_PROBED_FIELDS)
            .forEach(field -> fields.seePaths(MixedTypes.withLists(matching, field, reads)));
  }

  private boolean mayChangeWhatItQueries(Selection.Matching matching) {
    Set<FieldName> changed =
        editor.changedFields().isEmpty() ? editor.namedFields() : editor.changedFields();
    return editor.origins() == null
        || new QueryRules(matching.query().getStructuredQuery())
            .fields().stream().anyMatch(field -> changed.stream().anyMatch(field::overlaps));
  }

  List<String> aboutTheQuery() {
    return aboutTheQuery;
  }

  /** Without the fields that another warning is about. */
  List<String> aboutFallbacks() {
    return fallbacks.warnings(
        field ->
            fields.foundAnotherType(Set.of(field))
                || editor.doubts().stream()
                    .anyMatch(
                        doubt ->
                            doubt.place().fields().contains(field)
                                || doubt.place().subject().endsWith(" of " + field)));
  }

  DoubleWraps wraps() {
    return wraps;
  }

  NewDocumentWatch newDocuments() {
    return newDocuments;
  }

  FieldWatch fields() {
    return fields;
  }

  SequelWatch sequel() {
    return sequel;
  }

  TargetWatch targets() {
    return targetWatch;
  }

  TargetPathWatch targetPaths() {
    return targetPaths;
  }

  LookupWatch lookups() {
    return lookups;
  }

  synchronized boolean admittedAny() {
    return admittedAny;
  }

  /** False where other machines or an earlier run have done some of the step. */
  synchronized boolean sawAll(Counts counts) {
    return matched > 0 && matched == counts.matched();
  }

  /** The first of the full names of the documents that it has deleted, in order. */
  synchronized List<String> deleted() {
    return List.copyOf(deleted);
  }

  /** Knows the first in order, of a step that takes trees. */
  synchronized boolean hasMade(String name) {
    return copies.contains(name);
  }

  private void note(Change change) {
    if (change.after() == null) {
      keepIfAmongTheFirst(deleted, change.name());
    } else if (change.isCopy() && editor.trees() != Editor.Trees.NONE) {
      keepIfAmongTheFirst(copies, change.name());
    }
  }

  private static void keepIfAmongTheFirst(NavigableSet<String> first, String name) {
    if (first.size() < MOST_NAMES || NameOrder.STANDARD.compare(name, first.last()) < 0) {
      first.add(name);
    }
    if (first.size() > MOST_NAMES) {
      first.pollLast();
    }
  }
}
