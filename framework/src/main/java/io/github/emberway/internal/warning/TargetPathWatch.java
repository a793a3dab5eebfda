package io.github.emberway.internal.warning;

import com.google.common.base.CharMatcher;
import com.google.common.base.Suppliers;
import com.google.common.collect.Streams;
import com.google.common.hash.BloomFilter;
import com.google.common.hash.Funnels;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.loss.Tally;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.traverse.OnConflict;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notices targets whose paths look wrong, or that several documents share. Thread-safe. */
final class TargetPathWatch {
  private static final int MOST_TARGETS = 1_000_000;
  private static final double FALSE_ALARM = 1e-10;

  private static final CharMatcher SLASH = CharMatcher.is('/');
  private static final Pattern SPACE_AT_AN_END = Pattern.compile("/[\\h\\v]|[\\h\\v](/|$)");

  /** A byte-order mark, a soft hyphen, and spaces and marks of direction that have no width. */
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\x{FEFF}\\x{AD}\\x{200B}\\x{200E}\\x{200F}\\x{202A}-\\x{202E}\\x{2060}]");

  private static final Pattern NO_ID = Pattern.compile("/(null|undefined)(/|$)");

  private final Editor editor;
  private final Selection selection;
  private final TreeMergeWatch trees;
  private final boolean mayCollide;
  private final boolean sourcesVaryInDepth;
  private final Supplier<BloomFilter<CharSequence>> targets =
      Suppliers.memoize(
          () -> BloomFilter.create(Funnels.unencodedCharsFunnel(), MOST_TARGETS, FALSE_ALARM));

  /** For each operation that writes other documents. */
  private final Map<String, NavigableMap<Integer, String>> targetsByDepth = new TreeMap<>();

  /** Java puts the word null in a path where a field is missing, and some applications store it. */
  private final Tally namelessTargets = new Tally();

  private final Tally withInvisibleCharacters = new Tally();

  private int targetsSeen;
  private Draft.@Nullable Copy sharedTarget;
  private @Nullable String spacedTarget;

  TargetPathWatch(Step step, WarningReads probe) {
    this.editor = step.editor();
    this.selection = step.selection();
    this.trees = new TreeMergeWatch(step, probe);
    this.mayCollide = editor.targetsMayCollide();
    this.sourcesVaryInDepth =
        selection instanceof Selection.Matching matching && matching.isGroup();
  }

  void lookBelowTargets(Batch batch) {
    trees.lookBelowTargets(batch);
  }

  synchronized void see(Batch batch) {
    trees.see(batch, mayCollide);
    batch.changes().stream().filter(Change::isCopy).forEach(this::noteId);
    batch.copies().stream()
        .filter(copy -> !sourcesVaryInDepth && copy.kind() != Draft.Copy.Kind.IN_TREE)
        .forEach(this::noteDepth);
    batch.copies().stream().filter(copy -> mayCollide).forEach(this::noteTarget);
    if (mayCollide && sharedTarget == null && editor.deletesDocuments()) {
      noteTwin(batch);
    }
  }

  /** For a step that has ended. */
  synchronized Optional<String> aboutMergedTrees() {
    return sharedTarget == null ? trees.warning() : Optional.empty();
  }

  synchronized List<String> warnings() {
    return Streams.concat(
            namelessTargets.warning(
                some ->
                    "It writes "
                        + some
                        + ", whose path has null or undefined for an id. Is a field missing?"),
            withInvisibleCharacters.warning(
                some ->
                    "It writes "
                        + some
                        + ", whose path has a character that cannot be seen, such as the byte-order"
                        + " mark where two files were joined. Take it out of the data."),
            Stream.ofNullable(spacedTarget)
                .map(
                    path ->
                        "It makes a document whose path has a space at one end of an id, such as "
                            + Text.quote(path)
                            + ". If that is not meant, use trim()."),
            targetsByDepth.values().stream()
                .filter(depths -> depths.size() > 1)
                .limit(1)
                .map(
                    depths ->
                        "Some of its targets lie deeper than others, such as "
                            + Names.relative(depths.lastEntry().getValue())
                            + ". Does a value in the path hold slashes?"),
            Stream.ofNullable(sharedTarget).map(TargetPathWatch::aboutShared))
        .toList();
  }

  private static String aboutShared(Draft.Copy copy) {
    return "Several documents go to one target, such as "
        + Names.relative(copy.name())
        + (copy.onConflict() == OnConflict.FAIL
            ? ". They hold the same data, so they become one document."
            : ". Which of them it ends up with is a matter of chance, and may differ between a plan"
                + " and the run.");
  }

  private void noteId(Change copy) {
    if (addsToThePath(NO_ID, copy)) {
      namelessTargets.add(copy.name());
    }
    if (addsToThePath(INVISIBLE, copy)) {
      withInvisibleCharacters.add(copy.name());
    }
    if (spacedTarget == null
        && !Writes.exists(copy.before())
        && addsToThePath(SPACE_AT_AN_END, copy)) {
      spacedTarget = Names.relative(copy.name());
    }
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
