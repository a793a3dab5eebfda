package io.github.emberway.internal.engine;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.progress.TreePosition;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.PageSizer;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.TreeDecision;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads the pages of one range of a recursive step. A tree belongs to the range of its root, which
 * can hand parts of a large one to other ranges, its branches.
 *
 * <p>A step that takes every tree walks them all with one query. Any other finds its roots as
 * usual, and asks for the tree of each one that it takes.
 */
final class TreeReader {
  private static final int MOST_AT_ONCE = 32;

  /** A document at which the walk stops, and what is known to lie below it. */
  private static final class Tree {
    private final Document root;
    private @Nullable Page below;

    Tree(Document root, @Nullable Page below) {
      this.root = root;
      this.below = below;
    }

    boolean isLeaf() {
      return below != null && below.documents().isEmpty();
    }
  }

  private final StepRun run;
  private final TreeJudge judge;
  private final PageSizer sizer = new PageSizer();
  private int pagesInTree;

  // Both keep a page from paying for far more than it can hold.
  private int rootsWanted = Integer.MAX_VALUE;
  private int largestTree = Integer.MAX_VALUE - 1;

  TreeReader(StepRun run, Map<String, DocumentFailure> rejected) {
    this.run = run;
    this.judge = new TreeJudge(run, rejected);
  }

  /** {@code walk} reads so many of the range's next documents. */
  TreePage read(Checkpoint at, int size, IntFunction<Page> walk) {
    TreePage page = new TreePage(at.after(), size);
    TreePosition position = at.tree();
    if (position != null && !position.root().isEmpty()) {
      pagesInTree++;
      resume(position, page);
      return page;
    }
    pagesInTree = 0;
    boolean whole = run.source().walksTrees();
    Page found = walk.apply(whole ? size : Math.min(size, rootsWanted));
    List<Tree> trees =
        whole
            ? group(found)
            : found.documents().stream().map(root -> new Tree(root, null)).toList();
    int done = fill(page, trees);
    rootsWanted = 2 * done + 1;
    if (done == trees.size() && found.complete()) {
      page.complete();
    }
    return page;
  }

  /** Whether the tree under way has proved large enough to share. */
  boolean isInLargeTree() {
    return pagesInTree >= 2;
  }

  /** The query for what a range has left of a tree. */
  static RunQueryRequest scan(RpcClient rpc, TreePosition position) {
    return Queries.between(
        Queries.group(rpc.name(position.root()), ""),
        position.after().isEmpty() ? "" : rpc.name(position.after()),
        position.through().isEmpty() ? "" : rpc.name(position.through()));
  }

  private List<Tree> group(Page found) {
    Map<String, List<Document>> byRoot = new LinkedHashMap<>();
    for (Document document : found.documents()) {
      byRoot
          .computeIfAbsent(run.source().treeOf(document.getName()), root -> new ArrayList<>())
          .add(document);
    }
    List<Tree> trees = new ArrayList<>();
    byRoot.forEach(
        (root, all) -> {
          boolean exists = all.get(0).getName().equals(root);
          boolean complete = found.complete() || trees.size() + 1 < byRoot.size();
          List<Document> below = all.subList(exists ? 1 : 0, all.size());
          trees.add(
              new Tree(
                  exists ? all.get(0) : Writes.absent(root),
                  below.isEmpty() && !complete
                      ? null
                      : new Page(below, found.readTime(), complete)));
        });
    return trees;
  }

  /** Returns how many of the trees the page finishes. */
  private int fill(TreePage page, List<Tree> trees) {
    boolean mayCollide = run.step().editor().targetsMayCollide();
    Predicate<Tree> isJudged =
        tree -> run.source().reaches(tree.root.getName()) && (mayCollide || !tree.isLeaf());
    Map<String, TreeJudge.Verdict> verdicts =
        judge.judge(trees.stream().filter(isJudged).map(tree -> tree.root).toList());
    Set<String> targets = new HashSet<>();
    int done = 0;
    for (; done < trees.size() && page.room(run.pageBytes()) > 0; done++) {
      Tree tree = trees.get(done);
      TreeJudge.Verdict verdict = verdicts.get(tree.root.getName());
      if (!run.source().reaches(tree.root.getName())) {
        page.passOver(tree.root);
      } else if (!isJudged.test(tree)) {
        page.addRoot(tree.root, null);
      } else if (verdict == null
          || page.holds(tree.root)
          || targets.contains(tree.root.getName())
          || !Collections.disjoint(targets, verdict.targets())) {
        // It is judged again once the trees before it have landed.
        break;
      } else if (verdict.failure() != null) {
        page.addFailedRoot(tree.root, verdict.failure());
      } else {
        targets.addAll(verdict.targets());
        if (tree.below == null && verdict.decision().takesTree()) {
          fetch(trees.subList(done, trees.size()), verdicts, page.room(run.pageBytes()));
        }
        if (!add(page, tree, verdict.decision())) {
          break;
        }
      }
    }
    return done;
  }

  /** Returns whether all of the tree has gone into the page. */
  private boolean add(TreePage page, Tree tree, TreeDecision decision) {
    if (decision.takesTree()) {
      Page below = requireNonNull(tree.below);
      // Begun near the end of a page, even a small tree would take three commits and a sweep.
      if (page.isNearlyFull()
          && !(below.complete() && below.documents().size() < page.room(run.pageBytes()))) {
        return false;
      }
      TreePosition start = TreePosition.start(Names.relative(decision.root()), decision.digest());
      if (!addBelow(page, below, decision, start)) {
        return false;
      }
    }
    page.addRoot(tree.root, decision);
    return true;
  }

  /** Returns whether that was the end of the tree, with room left for its root. */
  private boolean addBelow(TreePage page, Page below, TreeDecision decision, TreePosition from) {
    for (Document document : below.documents()) {
      if (page.room(run.pageBytes()) == 0) {
        return false;
      }
      // Of what the sweep meets, the older documents have been skipped, and are listed as that.
      page.addBelow(
          document,
          decision,
          from,
          (from.stage() != TreePosition.Stage.SWEEPING || run.isWrittenSinceStart(document))
              && !(decision.takesOnlyOld() && run.isCreatedSinceStart(document)));
    }
    return below.complete() && page.room(run.pageBytes()) > 0;
  }

  /** Asks at once for as many of the first trees as are likely to fit. */
  private void fetch(List<Tree> ahead, Map<String, TreeJudge.Verdict> verdicts, int room) {
    List<Tree> wave =
        ahead.stream()
            .filter(
                tree -> {
                  TreeJudge.Verdict verdict = verdicts.get(tree.root.getName());
                  return tree.below == null
                      && verdict != null
                      && verdict.failure() == null
                      && verdict.decision().takesTree();
                })
            .limit(Math.max(1, Math.min(MOST_AT_ONCE, room / (largestTree + 1))))
            .toList();
    run.inParallel(
        wave,
        tree ->
            tree.below =
                below(
                    TreePosition.start(Names.relative(tree.root.getName()), ""),
                    room,
                    run.pageBytes() / wave.size()));
    largestTree =
        wave.stream()
            .map(tree -> requireNonNull(tree.below))
            .mapToInt(below -> below.complete() ? below.documents().size() : room)
            .max()
            .orElse(0);
  }

  private void resume(TreePosition position, TreePage page) {
    Document root = run.rpc().get(run.rpc().name(position.root())).last();
    TreeJudge.Verdict verdict = requireNonNull(judge.judge(List.of(root)).get(root.getName()));
    TreeDecision decision = verdict.decision();
    if (verdict.failure() != null
        || !decision.takesTree()
        || !decision.digest().equals(position.decision())) {
      page.addFailedRoot(
          root,
          Objects.requireNonNullElseGet(verdict.failure(), this::changedMeanwhile)
              .withDetail(". Some of the documents below it are done already"));
      if (position.stage() == TreePosition.Stage.BRANCH) {
        page.complete();
      }
      return;
    }
    int room = page.room(run.pageBytes());
    Page below = below(position, room, run.pageBytes());
    TreePosition from = position;
    boolean hasBranches =
        position.stage() == TreePosition.Stage.WALKING && !position.through().isEmpty();
    if (position.stage() == TreePosition.Stage.BRANCH) {
      if (addBelow(page, below, decision, from)) {
        page.complete();
      }
      return;
    }
    if (hasBranches || (decision.deletes() && position.stage() == TreePosition.Stage.WALKING)) {
      if (!below.documents().isEmpty()) {
        addBelow(page, below, decision, from);
        return;
      }
      if (hasBranches
          && run.progressStore().ranges(run.saved()).stream()
              .anyMatch(range -> isOpenBranch(range, position.root()))) {
        page.putOff();
        return;
      }
      if (decision.deletes()) {
        from = position.sweep();
        below = below(from, room, run.pageBytes());
      }
    }
    if (addBelow(page, below, decision, from)) {
      page.addRoot(root, decision);
    }
  }

  private static boolean isOpenBranch(Checkpoint range, String root) {
    TreePosition position = range.tree();
    return !range.done()
        && position != null
        && position.stage() == TreePosition.Stage.BRANCH
        && position.root().equals(root);
  }

  private DocumentFailure changedMeanwhile() {
    return new DocumentFailure(
        run.step().label(),
        "finish the tree of",
        "it or the step has changed since the tree was begun, so that it no longer goes the same"
            + " way",
        ". Put back what was changed, so that the tree can end where it began",
        null);
  }

  /** A plan that samples roots still has to see all of their trees. */
  private Page below(TreePosition position, int size, long maxBytes) {
    RpcClient rpc = run.source().walksTrees() ? run.rpc() : run.unsampled();
    return new Pager(rpc, scan(rpc, position), sizer).next(size, maxBytes);
  }
}
