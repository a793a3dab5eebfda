package io.github.emberway.internal.engine;

import com.google.firestore.v1.Document;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.progress.TreePosition;
import io.github.emberway.internal.scan.RangeSplitter;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Hands the second half of what one range has left to a new range. */
final class RangeDivider {
  private final StepRun run;
  private final Committer committer;
  private final RangeSplitter ofRange;
  private final RangeSplitter ofTree;

  RangeDivider(StepRun run, Committer committer) {
    this.run = run;
    this.committer = committer;
    this.ofRange = new RangeSplitter(run.rpc());
    this.ofTree = new RangeSplitter(run.rpc());
  }

  /** Returns false if it has found no place. {@code page} is the last that the range has read. */
  boolean splitRange(List<Document> page) {
    Checkpoint at = committer.checkpoint();
    String middle =
        at.listed() || (!at.through().isEmpty() && at.reached().equals(at.through()))
            ? null
            : ofRange.find(run.source().scan(at), page);
    String boundary = middle == null ? "" : Names.relative(run.source().treeOf(middle));
    // A second worker on the same range may have moved the checkpoint past that page.
    if (boundary.isEmpty()
        || boundary.equals(at.through())
        || !(at.reached().isEmpty() || NameOrder.isAlwaysBefore(at.reached(), boundary))) {
      return false;
    }
    commit(at.endingAt(boundary), List.of(newRange(boundary, at.through(), false)));
    return true;
  }

  /**
   * The range will have to wait for its branches, so the roots after this one go to a new range
   * too.
   */
  void splitTree() {
    Checkpoint at = committer.checkpoint();
    TreePosition position = at.tree();
    if (position == null
        || position.after().isEmpty()
        || position.stage() == TreePosition.Stage.SWEEPING) {
      return;
    }
    String middle =
        ofTree.find(
            TreeReader.scan(run.rpc(), position),
            List.of(Writes.absent(run.rpc().name(position.after()))));
    if (middle == null) {
      return;
    }
    String root = position.root();
    List<Checkpoint> added =
        new ArrayList<>(
            List.of(
                newRange(root, root, at.listed())
                    .within(root, position.branchAfter(Names.relative(middle)))));
    if (!at.listed() && !at.through().equals(root)) {
      added.add(newRange(root, at.through(), false));
    }
    commit(
        at.endingAt(at.listed() ? at.through() : root)
            .within(at.after(), position.endingAt(Names.relative(middle))),
        added);
  }

  private Checkpoint newRange(String after, String through, boolean listed) {
    return Checkpoint.start(
        run.progressStore().newRangeName(run.saved().token()),
        after,
        through,
        listed,
        committer.checkpoint().owner());
  }

  /** If this fails, the next batch meets the same trouble and deals with it. */
  private void commit(Checkpoint shortened, List<Checkpoint> added) {
    committer.commit(
        shortened,
        added.stream()
            .map(
                range ->
                    range.create(
                        range.listed()
                            ? Map.of(Checkpoint.PATHS, Values.strings(List.of()))
                            : Map.of()))
            .toList(),
        ByteString.EMPTY,
        () ->
            added.forEach(
                range ->
                    run.schedule(() -> Committer.read(run.rpc(), range.name(), range.runner()))));
  }
}
