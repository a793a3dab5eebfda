package io.github.emberway.internal.warning;

import com.google.common.base.Suppliers;
import com.google.common.hash.BloomFilter;
import com.google.common.hash.Funnels;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.loss.Tally;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Notices two trees that become one. A missing root has no data to hold against its target, so
 * `onConflict` cannot. Thread-safe.
 */
final class TreeMergeWatch {
  private record Tree(String root, String target) {}

  private static final int MOST_TREES = 500_000;
  private static final int MOST_OPEN = 2_000;
  private static final int PROBED = 20;
  private static final int LOOKED_BELOW = 10;
  private static final double FALSE_ALARM = 1e-10;

  private final Selection selection;
  private final WarningReads probe;

  /** The target of each root so far, both alone and together with that root. */
  private final Supplier<BloomFilter<CharSequence>> met =
      Suppliers.memoize(
          () -> BloomFilter.create(Funnels.unencodedCharsFunnel(), 2 * MOST_TREES, FALSE_ALARM));

  /**
   * For the trees whose root has not followed them, its target. A root goes last, so at the end
   * these are the missing ones.
   */
  private final Map<String, String> open = new TreeMap<>(NameOrder.STANDARD);

  private final Set<String> lookedBelow = new HashSet<>();

  private final Tally heldBack = new Tally();

  private int trees;
  private @Nullable String orphans;
  private @Nullable String shared;

  TreeMergeWatch(Step step, WarningReads probe) {
    this.selection = step.selection();
    this.probe = probe;
  }

  /**
   * Comes before the batch is written, in a step that had written nothing before this run. What
   * lies below a target is then not the step's own.
   */
  synchronized void lookBelowTargets(Batch batch) {
    for (Map.Entry<String, Draft.Copy> arrival : batch.arrived().entries()) {
      if (lookedBelow.size() >= LOOKED_BELOW || orphans != null) {
        return;
      }
      Tree tree = tree(arrival.getKey(), arrival.getValue());
      if (tree != null && lookedBelow.add(tree.target())) {
        orphans =
            probe.first(1, Queries.select(Queries.group(tree.target(), ""), Set.of())).stream()
                .flatMap(List::stream)
                .filter(below -> !probe.exists(tree.target()))
                .map(below -> Names.parent(below.getName()))
                .findFirst()
                .orElse(null);
      }
    }
  }

  synchronized void see(Batch batch, boolean mayCollide) {
    batch
        .arrived()
        .forEach(
            (source, copy) -> {
              Tree tree = tree(source, copy);
              if (tree != null && !tree.root().equals(source) && open.size() < MOST_OPEN) {
                open.put(tree.root(), tree.target());
              }
              if (tree != null && mayCollide) {
                note(tree.root(), tree.target());
              }
            });
    if (!open.isEmpty()) {
      batch.keptOut().keySet().stream().filter(open::containsKey).forEach(heldBack::add);
      batch.documents().forEach(document -> open.remove(document.getName()));
    }
  }

  /** For a step that has ended. */
  synchronized Optional<String> warning() {
    if (shared != null) {
      return Optional.of(
          "Several trees go to one target, such as "
              + Names.relative(shared)
              + ", and are merged there. A tree whose root is missing counts too.");
    }
    Optional<String> parted =
        heldBack
            .warning(
                some ->
                    "`onConflict: keep` holds back "
                        + some
                        + ", whose subcollections go below the other document even so.")
            .findFirst();
    if (parted.isPresent()) {
      return parted;
    }
    if (orphans != null) {
      return Optional.of(
          "It puts a tree where the target is missing and has subcollections, such as "
              + Names.relative(orphans)
              + ". Those now belong to that tree. Were they left behind by a deleted document?");
    }
    return open.entrySet().stream()
        .limit(PROBED)
        .filter(tree -> probe.exists(tree.getValue()))
        .findFirst()
        .map(
            tree ->
                "It puts a tree whose root is missing below a document that exists, such as that of"
                    + " "
                    + Names.relative(tree.getKey())
                    + " below "
                    + Names.relative(tree.getValue())
                    + ". If the two do not belong together, add `where: true` to leave such trees"
                    + " where they are.");
  }

  /** Null for a copy that is no part of a tree. */
  private @Nullable Tree tree(String source, Draft.Copy copy) {
    String root =
        switch (copy.kind()) {
          case WITH_TREE -> source;
          case IN_TREE -> selection.rootOf(source);
          case ALONE, WRITTEN -> null;
        };
    return root == null
        ? null
        : new Tree(
            root,
            copy.name().substring(0, copy.name().length() - (source.length() - root.length())));
  }

  private void note(String root, String target) {
    if (shared == null && trees < MOST_TREES && met.get().put(root + "//" + target)) {
      trees++;
      shared = met.get().put(target) ? null : target;
    }
  }
}
