package io.github.emberway.internal.engine;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.traverse.OnConflict;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The documents to which a page's edits write, as they are now, and whether those writes may land.
 *
 * @param targets by name, with the entries for old values
 */
record Targets(StepRun run, PageEditor editing, List<Edit> edits, Map<String, Document> targets) {
  Document of(Draft.Copy copy) {
    return requireNonNull(targets.get(copy.name()));
  }

  Document oldEntry(String document) {
    String name = editing.oldValues().entryName(document);
    return targets.getOrDefault(name, Writes.absent(name));
  }

  /**
   * Looks at the whole page first, so that as a rule not even the first of the sources is written.
   */
  void refuseRunningTotal() {
    Set<String> sentTo = new HashSet<>();
    for (Edit edit : edits) {
      for (Draft.Copy copy : edit.copies()) {
        if (editing.addsTo(edit, copy)
            && (!sentTo.add(copy.name()) || OldValues.wasTarget(oldEntry(copy.name())))) {
          throw new BatchBuilder.Unmigratable(
              Text.safe(
                  run.step().label()
                      + ": cannot copy "
                      + Names.relative(edit.document().getName())
                      + ": it and another document both read "
                      + Names.relative(copy.name())
                      + " through a lookup, and write it. A lookup sees a document as it was before"
                      + " the step, so it cannot keep a running total. Let the step visit the"
                      + " totals instead, and look up a count or a sum."),
              true);
        }
      }
    }
  }

  /** Why the edit cannot land, or null if it can. */
  @Nullable DocumentFailure conflict(Edit edit) {
    for (Draft.Copy copy : edit.copies()) {
      Document target = of(copy);
      boolean differs = !target.getFieldsMap().equals(copy.fields());

      boolean restsOnTarget = editing.addsTo(edit, copy);
      boolean changedByStep = restsOnTarget && Writes.exists(oldEntry(copy.name()));
      if (restsOnTarget && !changedByStep && editing.lookedUpAnother(target)) {
        throw new BatchBuilder.Outdated();
      }
      String trouble = null;
      if (Writes.exists(target) && differs && copy.onConflict() == OnConflict.FAIL) {
        trouble = "holds other data, and onConflict is not `overwrite` or `keep`";
      } else if (changedByStep
          || (restsOnTarget
              && Writes.exists(target)
              && editing.editOf(target).filter(own -> own.write() != null).isPresent())) {
        trouble =
            "is looked up, and is also changed by this step. A lookup sees it as it was before the"
                + " step, so writing it back would lose that change and any later one; make the"
                + " change in a step of its own";
      } else if (differs && isMadeAgain(edit, copy, target)) {
        trouble =
            "holds other data, and both have been written since the step began. The application may"
                + " have made it again after it was moved; merge the two, and delete this one";
      } else if (Writes.exists(target)
          && (editing
                  .editOf(target)
                  .filter(own -> dependsOnOrder(edit, copy, differs, own))
                  .isPresent()
              || editing.goesWithATree(target))) {
        trouble =
            "is itself to be copied or moved by this step, or changed by it, so one of the two"
                + " could be lost; go by way of another collection";
      }
      if (trouble != null) {
        if (editing.isOutdated(edit.document())) {
          throw new BatchBuilder.Outdated();
        }
        return new DocumentFailure(
            run.step().label(),
            copy.kind() == Draft.Copy.Kind.WRITTEN ? "write from" : "copy or move",
            "its target " + trouble,
            " (the target is " + Names.relative(copy.name()) + ")",
            null);
      }
    }
    return null;
  }

  /** A sweep meets such a document, and `overwrite` or `keep` would then lose one of the two. */
  private boolean isMadeAgain(Edit edit, Draft.Copy copy, Document target) {
    return copy.kind() == Draft.Copy.Kind.IN_TREE
        && edit.deletes()
        && run.isWrittenSinceStart(target)
        && Values.instant(edit.document().getCreateTime()).isAfter(run.saved().began());
  }

  /** Whether it matters which comes first: this copy, or the step's edit of its target. */
  private static boolean dependsOnOrder(
      Edit edit, Draft.Copy copy, boolean differs, Edit ofTarget) {
    boolean overwrites = copy.onConflict() == OnConflict.OVERWRITE;
    return ofTarget.deletes()
        || (!ofTarget.copies().isEmpty() && (edit.deletes() || (differs && overwrites)))
        || (ofTarget.write() != null && overwrites && !differs);
  }
}
