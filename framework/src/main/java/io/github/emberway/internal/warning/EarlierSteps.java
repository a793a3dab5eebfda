package io.github.emberway.internal.warning;

import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Skip;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.Names;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** What the steps so far have left undone, across the migrations of a run. Thread-safe. */
public final class EarlierSteps {
  private static final int MOST_HELD_BACK = 10_000;

  private final Set<String> skipped = ConcurrentHashMap.newKeySet();
  private final Set<String> heldBack = ConcurrentHashMap.newKeySet();
  private final List<Step> copiers = new CopyOnWriteArrayList<>();

  public void skipped(Skip skip) {
    skipped.add(skip.path());
  }

  public void ended(Step step, StepWatch watch) {
    if (step.editor().createsDocuments() && !step.editor().deletesDocuments()) {
      copiers.add(step);
    }
    watch.losses().heldBack().stream()
        .limit(Math.max(0, MOST_HELD_BACK - heldBack.size()))
        .forEach(heldBack::add);
  }

  boolean haveSkippedAny() {
    return !skipped.isEmpty();
  }

  boolean haveSkipped(String name) {
    return skipped.contains(Names.relative(name));
  }

  /** Whether `keep` has held this document's copy back. */
  boolean haveHeldBack(String name) {
    return heldBack.contains(name);
  }

  /** Whether they have copied a document above this one, and nothing has copied this one. */
  boolean haveCopiedOnlyItsParent(String name) {
    return copiers.stream().anyMatch(step -> step.selection().rootOf(name) != null)
        && copiers.stream()
            .noneMatch(
                step ->
                    step.selection().reaches(name)
                        || (step.editor().trees() != Editor.Trees.NONE
                            && step.selection().rootOf(name) != null));
  }
}
