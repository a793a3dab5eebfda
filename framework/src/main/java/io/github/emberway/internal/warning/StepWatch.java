package io.github.emberway.internal.warning;

import com.google.common.base.CharMatcher;
import com.google.common.base.Suppliers;
import com.google.common.hash.BloomFilter;
import com.google.common.hash.Funnels;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.loss.Tally;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.value.Writes;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notes what a step's batches show, in bounded memory. Thread-safe. */
public final class StepWatch implements BatchHooks {
  private static final int MOST_DELETED = 2_000;
  private static final int WRITES_NOTED = 500;
  private static final int MOST_TARGETS = 1_000_000;
  private static final double FALSE_ALARM = 1e-10;

  private static final CharMatcher SLASH = CharMatcher.is('/');
  private static final int MOST_PROBED_FIELDS = 3;
  private static final Pattern SPACE_AT_AN_END = Pattern.compile("/[\\h\\v]|[\\h\\v](/|$)");

  private static final Pattern NO_ID = Pattern.compile("/(null|undefined)(/|$)");

  private final FieldWatch fields;

  /** False for a document that only goes with one above it. */
  private final Predicate<Document> isOwn;

  private final LookupWatch lookups;
  private final TargetWatch targetWatch;
  private final TreeMergeWatch trees;
  private final SequelWatch sequel;
  private final Editor editor;
  private final Selection selection;
  private final EarlierSteps earlier;
  private final WarningReads probe;
  private final NavigableSet<String> deleted = new TreeSet<>(NameOrder.STANDARD);
  private final Supplier<BloomFilter<CharSequence>> targets =
      Suppliers.memoize(
          () -> BloomFilter.create(Funnels.unencodedCharsFunnel(), MOST_TARGETS, FALSE_ALARM));
  private final boolean watchesTargets;
  private final boolean sourcesVaryInDepth;

  /** For each operation that writes other documents. */
  private final Map<String, NavigableMap<Integer, String>> targetsByDepth = new TreeMap<>();

  private final AtomicLong written = new AtomicLong();
  private int targetsSeen;
  private Draft.@Nullable Copy sharedTarget;

  private final Tally namelessTargets = new Tally();
  private @Nullable String spacedTarget;

  private boolean admittedAny;
  private long matched;

  public StepWatch(Step step, EarlierSteps earlier, WarningReads probe) {
    this.probe = probe;
    this.lookups = new LookupWatch(probe, earlier);
    this.targetWatch = new TargetWatch(step);
    this.trees = new TreeMergeWatch(step, probe);
    this.fields = new FieldWatch(step);
    this.sequel = new SequelWatch(step, earlier);
    this.editor = step.editor();
    this.selection = step.selection();
    this.earlier = earlier;

    boolean recursive = step.editor().trees() != Editor.Trees.NONE;
    this.isOwn = document -> !recursive || step.selection().reaches(document.getName());
    this.watchesTargets = step.editor().targetsMayCollide();
    this.sourcesVaryInDepth =
        step.selection() instanceof Selection.Matching matching && matching.isGroup();
  }

  @Override
  public void before(Batch batch, long index) {
    if (!batch.answers().isEmpty()) {
      lookups.lookAtTypes(batch);
    }
  }

  @Override
  public void counted(Batch batch) {
    fields.see(batch.documents().stream().filter(isOwn).toList());
    batch.changes().forEach(fields::see);
    lookups.see(batch);
    targetWatch.see(batch);
    trees.see(batch, watchesTargets);
    sequel.see(batch);
    earlier.see(editor, batch, written.getAndAdd(batch.changes().size()) < WRITES_NOTED);
    synchronized (this) {
      admittedAny |= !batch.documents().isEmpty();
      matched += batch.counts().matched();
      batch.changes().forEach(this::noteChange);
      batch.copies().stream()
          .filter(copy -> !sourcesVaryInDepth && copy.kind() != Draft.Copy.Kind.IN_TREE)
          .forEach(this::noteDepth);
      batch.copies().stream().filter(copy -> watchesTargets).forEach(this::noteTarget);
      if (watchesTargets && sharedTarget == null && editor.deletesDocuments()) {
        noteTwin(batch);
      }
    }
  }

  /** Comes before the step, which may itself give a field another type. */
  public void lookAtWhatItsQueryLeavesOut(Step step) {
    if (step.selection() instanceof Selection.Matching matching) {
      MixedTypes.filteredFields(matching).stream()
          .filter(fields::compares)
          .limit(MOST_PROBED_FIELDS)
          .forEach(field -> fields.seeTypes(MixedTypes.extremes(matching, field, probe)));
      new QueryRules(matching.query().getStructuredQuery())
          .fields().stream()
              .filter(field -> field.segments().size() > 1)
              .limit(MOST_PROBED_FIELDS)
              .forEach(field -> fields.seePaths(MixedTypes.withLists(matching, field, probe)));
    }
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

  TreeMergeWatch trees() {
    return trees;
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

  /** The path of a document that it has made, with a space at one end of an id. */
  synchronized Optional<String> spacedTarget() {
    return Optional.ofNullable(spacedTarget);
  }

  /**
   * Java puts the word null in a path where a field is missing, and some applications store that
   * word.
   */
  synchronized Stream<String> aboutNamelessTargets() {
    return namelessTargets.warning(
        some ->
            "It writes "
                + some
                + ", whose path has null or undefined for an id. Is a field missing?");
  }

  /** The first of the full names of the documents that it has deleted, in order. */
  synchronized List<String> deleted() {
    return List.copyOf(deleted);
  }

  /** A copy to a target that another document was sent to as well. */
  synchronized Optional<Draft.Copy> sharedTarget() {
    return Optional.ofNullable(sharedTarget);
  }

  /** One of the deepest, where documents of one depth have gone to several depths. */
  synchronized Optional<String> deeperTarget() {
    return targetsByDepth.values().stream()
        .filter(depths -> depths.size() > 1)
        .map(depths -> depths.lastEntry().getValue())
        .findFirst();
  }

  private void noteDepth(Draft.Copy copy) {
    String name = copy.name();
    targetsByDepth
        .computeIfAbsent(copy.madeBy(), key -> new TreeMap<>())
        .merge(SLASH.countIn(name), name, BinaryOperator.minBy(NameOrder.STANDARD));
  }

  /** Whether this is found in the path of its target, and not in that of its source. */
  private static boolean addsToThePath(Pattern fault, Change copy) {
    return fault.matcher(copy.name()).find() && !fault.matcher(copy.source()).find();
  }

  private void noteChange(Change change) {
    if (change.isCopy() && addsToThePath(NO_ID, change)) {
      namelessTargets.add(change.name());
    }
    if (change.isCopy()
        && spacedTarget == null
        && !Writes.exists(change.before())
        && addsToThePath(SPACE_AT_AN_END, change)) {
      spacedTarget = Names.relative(change.name());
    }
    if (change.after() == null
        && (deleted.size() < MOST_DELETED
            || NameOrder.STANDARD.compare(change.name(), deleted.last()) < 0)) {
      deleted.add(change.name());
    }
    if (deleted.size() > MOST_DELETED) {
      deleted.pollLast();
    }
  }

  /**
   * A document that moves onto an equal one of the same step, as Ann does onto ann, writes nothing
   * there.
   */
  private void noteTwin(Batch batch) {
    Set<String> changed = batch.changes().stream().map(Change::name).collect(Collectors.toSet());
    sharedTarget =
        batch.arrived().values().stream()
            .filter(
                copy ->
                    copy.kind() != Draft.Copy.Kind.WRITTEN
                        && selection.reaches(copy.name())
                        && !changed.contains(copy.name()))
            .findFirst()
            .orElse(null);
  }

  private void noteTarget(Draft.Copy copy) {
    String name = copy.name();
    if (sharedTarget == null && targets.get().mightContain(name)) {
      sharedTarget = copy;
    } else if (sharedTarget == null && targetsSeen++ < MOST_TARGETS) {
      targets.get().put(name);
    }
  }
}
