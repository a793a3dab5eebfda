package io.github.emberway.internal.warning;

import com.google.common.collect.Streams;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.loss.Tally;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds what a step reads and takes away against what the earlier steps of the run have done.
 * Thread-safe.
 */
final class SequelWatch {
  private final EarlierSteps earlier;
  private final Editor editor;
  private final Set<FieldName> removed;
  private final boolean takesAll;
  private final boolean isOfAGroup;
  private final boolean buildsOnData;

  private final Tally uncopied = new Tally();
  private final Tally copies = new Tally();
  private final Tally neverLookedUp = new Tally();
  private final Tally passedOverByCode = new Tally();

  private @Nullable String strippedAfterSkip;
  private @Nullable String usedAfterSkip;

  /** Stays false for a step that is there to mend the skipped documents. */
  private boolean changedAnother;

  SequelWatch(Step step, EarlierSteps earlier) {
    this.earlier = earlier;
    this.editor = step.editor();
    this.removed = editor.removedFields();
    this.takesAll =
        editor.testedFields().isEmpty()
            && step.selection() instanceof Selection.Matching all
            && !all.query().getStructuredQuery().hasWhere();
    this.isOfAGroup = step.selection() instanceof Selection.Matching all && all.isGroup();
    this.buildsOnData = editor.createsDocuments() || !FieldOrigins.NONE.equals(editor.origins());
  }

  synchronized void see(Batch batch) {
    for (Change change : batch.changes()) {
      noteWhetherSkipped(change);
      if (!editor.createsDocuments() && (change.after() == null || !removed.isEmpty())) {
        noteWhetherCarried(change);
      }
    }
  }

  synchronized List<String> warnings() {
    return Streams.concat(
            Stream.ofNullable(strippedAfterSkip)
                .map(
                    path ->
                        "It deletes documents or fields that an earlier step has skipped, such as"
                            + " in "
                            + path
                            + ". Give it a condition that tells those apart."),
            Stream.ofNullable(usedAfterSkip)
                .filter(path -> strippedAfterSkip == null && changedAnother)
                .map(
                    path ->
                        "It builds on documents that an earlier step has skipped, such as "
                            + path
                            + ", as if they had been migrated. If it is meant for those alone, it"
                            + " has changed others too. Give it a condition that tells those"
                            + " apart."),
            uncopied.warning(
                some ->
                    "It deletes "
                        + some
                        + ", that an earlier step's copy has left out. A copy leaves out what it"
                        + " does not match, what `keep` holds back, and subcollections unless it is"
                        + " recursive."),
            copies.warning(
                some ->
                    "It deletes "
                        + some
                        + ", that an earlier step has just made as copies. They lie where this step"
                        + " looks too."),
            neverLookedUp.warning(
                some ->
                    "It drops data of "
                        + some
                        + ", that the lookups of an earlier step never found. So that step has"
                        + " stored it nowhere."),
            passedOverByCode.warning(
                some ->
                    "It deletes fields of "
                        + some
                        + ", that the function of an earlier step has left unchanged. Was that step"
                        + " to convert them?"))
        .toList();
  }

  private void noteWhetherSkipped(Change change) {
    if (!earlier.haveSkipped(change.source())) {
      changedAnother = true;
    } else if (!change.isCopy() && change.takesDataAway() && !onlyRenames(change)) {
      strippedAfterSkip = Names.relative(change.source());
    } else if (buildsOnData) {
      usedAfterSkip = Names.relative(change.source());
    }
  }

  private void noteWhetherCarried(Change change) {
    String name = change.name();
    boolean isDeleted = change.after() == null;
    if (isDeleted && earlier.haveLeftOutOfACopy(name, isOfAGroup)) {
      (earlier.haveCreated(name) ? copies : uncopied).add(name);
    } else if (isDeleted && isOfAGroup && takesAll && earlier.haveCreated(name)) {
      copies.add(name);
    }
    if (takesAll
        && earlier.missedByLookups(name).stream()
            .anyMatch(read -> isDeleted || removed.stream().anyMatch(read::overlaps))) {
      neverLookedUp.add(name);
    }
    if (takesAll && !isDeleted && earlier.havePassedOverInCode(name) && change.takesDataAway()) {
      passedOverByCode.add(name);
    }
  }

  private boolean onlyRenames(Change change) {
    Map<String, Value> after = change.after();
    return after != null
        && removed.isEmpty()
        && change.fields().stream()
            .map(FieldChange::before)
            .allMatch(before -> before == null || Values.holds(Values.map(after), before));
  }
}
