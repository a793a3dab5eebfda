package io.github.emberway.internal.warning;

import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Notices data that is lost where a step meets an existing target, or what an earlier step has left
 * undone. Thread-safe.
 */
final class LossWatch {
  /** How many documents, and the first of them by name, so that a plan and a run name the same. */
  private record Tally(long documents, String first, String detail) {
    Tally plus(Tally other) {
      Tally least = NameOrder.STANDARD.compare(first, other.first) <= 0 ? this : other;
      return new Tally(documents + other.documents, least.first, least.detail);
    }

    @Override
    public String toString() {
      return Text.count(documents, "document") + ", such as " + Names.relative(first) + detail;
    }
  }

  private static final int MOST_HELD_BACK = 1_000;

  private final EarlierSteps earlier;
  private final boolean deletesTrees;
  private final Set<String> heldBack = new HashSet<>();
  private final boolean buildsOnData;

  private @Nullable Tally keptOut;
  private @Nullable Tally overwritten;
  private @Nullable String strippedAfterSkip;
  private @Nullable String usedAfterSkip;
  private @Nullable String deletedAfterKeep;
  private @Nullable String deletedUncopied;

  /** Stays false for a step that is there to mend the skipped documents. */
  private boolean changedAnother;

  LossWatch(Editor editor, EarlierSteps earlier) {
    this.deletesTrees = editor.trees() != Editor.Trees.NONE && !editor.createsDocuments();
    this.buildsOnData = editor.createsDocuments() || !FieldOrigins.NONE.equals(editor.origins());
    this.earlier = earlier;
  }

  /** Some of the documents whose copy `keep` has held back. */
  synchronized Set<String> heldBack() {
    return Set.copyOf(heldBack);
  }

  synchronized void see(Batch batch) {
    batch.keptOut().keySet().stream()
        .limit(MOST_HELD_BACK - heldBack.size())
        .forEach(heldBack::add);
    for (Change change : batch.changes()) {
      String target = batch.keptOut().get(change.name());
      if (target != null && !change.isCopy() && takesDataAway(change)) {
        Tally one = new Tally(1, change.name(), ", whose target is " + Names.relative(target));
        keptOut = keptOut == null ? one : keptOut.plus(one);
      }
      if (earlier.haveSkippedAny()) {
        noteWhetherSkipped(change);
      }
      if (change.after() == null && change.movedTo() == null) {
        noteDelete(change.name());
      }
      if (change.isCopy() && Writes.exists(change.before())) {
        noteOverwrite(change);
      }
    }
  }

  synchronized List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (strippedAfterSkip != null) {
      warnings.add(
          "It deletes documents or fields that an earlier step has skipped, such as in "
              + strippedAfterSkip
              + ". Give it a `where` that tells those apart.");
    } else if (usedAfterSkip != null && changedAnother) {
      warnings.add(
          "It builds on documents that an earlier step has skipped, such as "
              + usedAfterSkip
              + ", as if they had been migrated. Give it a `where` that tells those apart.");
    }
    if (deletedAfterKeep != null) {
      warnings.add(
          "It deletes documents that an earlier step has not copied, because of `onConflict: keep`,"
              + " such as "
              + deletedAfterKeep
              + ".");
    }
    if (deletedUncopied != null) {
      warnings.add(
          "It deletes subcollections, such as "
              + deletedUncopied
              + ". The earlier step that copies their parents copies no subcollections, unless it"
              + " has `recursive: true`.");
    }
    if (keptOut != null) {
      warnings.add(
          "It drops data of "
              + keptOut
              + ". The target holds other data and keeps it, because of `onConflict: keep`, so what"
              + " the step takes from the source is stored nowhere.");
    }
    if (overwritten != null) {
      warnings.add(
          "It drops or empties fields as it overwrites "
              + overwritten
              + ". To keep them, merge into the looked-up document, and leave empty values out.");
    }
    return warnings;
  }

  private void noteDelete(String name) {
    if (earlier.haveHeldBack(name)) {
      deletedAfterKeep = Names.relative(name);
    }
    if (deletesTrees && deletedUncopied == null && earlier.haveCopiedOnlyItsParent(name)) {
      deletedUncopied = Names.relative(Names.parent(name));
    }
  }

  private void noteWhetherSkipped(Change change) {
    String source = Names.relative(change.source());
    if (!earlier.haveSkipped(change.source())) {
      changedAnother = true;
    } else if (!change.isCopy() && takesDataAway(change)) {
      strippedAfterSkip = source;
    } else if (buildsOnData) {
      usedAfterSkip = source;
    }
  }

  private void noteOverwrite(Change copy) {
    copy.fields().stream()
        .filter(field -> !Values.isNothing(field.before()) && Values.isNothing(field.after()))
        .map(FieldChange::name)
        .min(Comparator.naturalOrder())
        .ifPresent(
            lost -> {
              Tally one = new Tally(1, copy.name(), ", which loses its value of " + lost);
              overwritten = overwritten == null ? one : overwritten.plus(one);
            });
  }

  private static boolean takesDataAway(Change change) {
    return change.movedTo() == null
        && (change.after() == null
            || change.fields().stream()
                .anyMatch(field -> field.after() == null || field.after().hasNullValue()));
  }
}
