package io.github.emberway.internal.engine;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.step.TreeDecision;
import io.github.emberway.internal.value.Writes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides what becomes of trees before any of their documents is written, by a trial edit of their
 * roots. So a root that cannot be migrated keeps its tree together.
 */
record TreeJudge(StepRun run, Map<String, DocumentFailure> rejected) {
  /**
   * The outcome for one root.
   *
   * @param failure why the root itself cannot be migrated, or null
   * @param targets the names of all that it writes
   */
  record Verdict(TreeDecision decision, @Nullable DocumentFailure failure, List<String> targets) {}

  /** By name, for the first of the roots, and at least for one. */
  Map<String, Verdict> judge(List<Document> roots) {
    PageEditor editing = new PageEditor(run, run.step().editor(), TreePage.NONE, ByteString.EMPTY);
    Targets targets = editing.withTargets(roots);
    Map<String, Verdict> verdicts = new HashMap<>();
    for (Edit edit : targets.edits()) {
      String name = edit.document().getName();
      DocumentFailure failure =
          edit.verdict() instanceof Draft ? trouble(edit, targets) : edit.failure();
      verdicts.put(
          name,
          new Verdict(
              edit.seen() ? TreeDecision.of(name, edit.verdict()) : belowUnseen(edit.document()),
              failure,
              Lists.transform(edit.copies(), Draft.Copy::name)));
    }
    return verdicts;
  }

  static DocumentFailure nested(Step step) {
    return new DocumentFailure(
        step.label(),
        "migrate",
        "it lies below another document of the group, so it could go with that one or by itself;"
            + " name one level at a time, with `collection` and `*`",
        "",
        null);
  }

  private @Nullable DocumentFailure trouble(Edit edit, Targets targets) {
    String name = edit.document().getName();
    if (run.step().editor().createsDocuments()
        && !name.equals(run.step().selection().rootOf(name))) {
      return nested(run.step());
    }
    return rejected.containsKey(name) ? rejected.get(name) : targets.conflict(edit);
  }

  /**
   * A root that the step itself has written counts as missing for what lay there before. What the
   * application has created below it since belongs to the new tree. Where the step looks among its
   * own targets, any missing root may be a new one that has yet to arrive, or never will.
   */
  private TreeDecision belowUnseen(Document root) {
    TreeDecision decision = belowMissing(root.getName());
    boolean mayBeNew =
        Writes.exists(root)
            || decision.copies().stream().anyMatch(copy -> run.source().reaches(copy.name()));
    return mayBeNew ? decision.onlyForOldDocuments() : decision;
  }

  private TreeDecision belowMissing(String root) {
    Editor editor = run.step().editor();
    try {
      return TreeDecision.of(
          root,
          editor.trees() == Editor.Trees.ALL ? editor.edit(Writes.absent(root), Map.of()) : null);
    } catch (DocumentFailure failure) {
      return TreeDecision.failing(root, failure);
    }
  }
}
