package io.github.emberway.internal.warning;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Notices data that is lost where a step meets an existing target, or what an earlier step has left
 * undone. Thread-safe.
 */
final class LossWatch {
  /** How many documents, and the first of them by name, so that a plan and a run name the same. */
  private record Tally(long documents, String first, String detail) {
    Tally plus(@Nullable Tally other) {
      if (other == null) {
        return this;
      }
      Tally least = NameOrder.STANDARD.compare(first, other.first) <= 0 ? this : other;
      return new Tally(documents + other.documents, least.first, least.detail);
    }

    @Override
    public String toString() {
      return Text.count(documents, "document") + ", such as " + Names.relative(first) + detail;
    }
  }

  private final EarlierSteps earlier;
  private final Editor editor;
  private final Selection selection;
  private final Set<FieldName> removed;
  private final boolean takesAll;
  private final boolean buildsOnData;

  private @Nullable Tally keptOut;
  private @Nullable Tally overwritten;
  private @Nullable String strippedAfterSkip;
  private @Nullable String usedAfterSkip;

  private @Nullable Tally deletedUncopied;
  private @Nullable Tally neverLookedUp;
  private @Nullable Tally passedOverByCode;
  private @Nullable Tally orphaned;
  private @Nullable Tally retyped;

  /** Stays false for a step that is there to mend the skipped documents. */
  private boolean changedAnother;

  LossWatch(Step step, EarlierSteps earlier) {
    this.editor = step.editor();
    this.selection = step.selection();
    this.removed = editor.removedFields();
    this.takesAll =
        editor.testedFields().isEmpty()
            && selection instanceof Selection.Matching all
            && !all.query().getStructuredQuery().hasWhere();
    this.buildsOnData = editor.createsDocuments() || !FieldOrigins.NONE.equals(editor.origins());
    this.earlier = earlier;
  }

  synchronized void see(Batch batch) {

    for (Change change : batch.changes()) {
      String target = batch.keptOut().get(change.name());
      if (target != null && !change.isCopy() && takesDataAway(change)) {
        Tally one = new Tally(1, change.name(), ", whose target is " + Names.relative(target));
        keptOut = one.plus(keptOut);
      }
      noteWhetherSkipped(change);
      if (takesAll
          && !editor.createsDocuments()
          && (change.after() == null || !removed.isEmpty())) {
        noteWhetherCarried(change);
      }
      if (change.isCopy() && editor.deletesDocuments()) {
        noteWhetherItsParentIsLost(change);
      }
      if (change.after() == null
          && !editor.createsDocuments()
          && earlier.haveLeftOutOfACopy(change.name())) {
        Tally one = new Tally(1, change.name(), "");
        deletedUncopied = one.plus(deletedUncopied);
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
    if (deletedUncopied != null) {
      warnings.add(
          "It deletes "
              + deletedUncopied
              + ", that an earlier step's copy has left out. A copy leaves out what it does not"
              + " match, what `keep` holds back, and subcollections unless it is recursive.");
    }
    if (neverLookedUp != null) {
      warnings.add(
          "It drops data of "
              + neverLookedUp
              + ", that the lookups of an earlier step never found. So that step has stored it"
              + " nowhere.");
    }
    if (passedOverByCode != null) {
      warnings.add(
          "It deletes fields of "
              + passedOverByCode
              + ", that the function of an earlier step has left unchanged. Was that step to"
              + " convert them?");
    }
    if (orphaned != null) {
      warnings.add(
          "It moves "
              + orphaned
              + ", to where neither the path nor the data says which parent they had.");
    }
    if (retyped != null) {
      warnings.add(
          "It stores a text in place of another type as it overwrites "
              + retyped
              + ". Convert it, as with int() or bool().");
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

  private void noteWhetherCarried(Change change) {
    Tally one = new Tally(1, change.name(), "");
    if (earlier.missedByLookups(change.name()).stream()
        .anyMatch(read -> change.after() == null || removed.stream().anyMatch(read::overlaps))) {
      neverLookedUp = one.plus(neverLookedUp);
    }
    if (change.after() != null && earlier.havePassedOverInCode(change.name())) {
      passedOverByCode = one.plus(passedOverByCode);
    }
  }

  private void noteWhetherItsParentIsLost(Change copy) {
    if (selection instanceof Selection.Matching matching
        && !matching.isOneCollection()
        && matching.reaches(copy.source())
        && Names.segments(Names.relative(copy.source())).size() > 2) {
      String parent = Names.id(Names.parent(Names.parent(copy.source())));
      Value data = Values.map(requireNonNull(copy.after()));
      if (!Names.relative(copy.name()).contains(parent)
          && !data.toByteString().toStringUtf8().contains(parent)
          && !Values.holds(
              data,
              Values.of(
                  Objects.requireNonNullElse(Longs.tryParse(parent), Long.MIN_VALUE)
                      .longValue()))) {
        orphaned = new Tally(1, copy.source(), "").plus(orphaned);
      }
    }
  }

  private void noteWhetherSkipped(Change change) {

    if (!earlier.haveSkipped(change.source())) {
      changedAnother = true;
    } else if (!change.isCopy() && takesDataAway(change) && !onlyRenames(change)) {
      strippedAfterSkip = Names.relative(change.source());
    } else if (buildsOnData) {
      usedAfterSkip = Names.relative(change.source());
    }
  }

  private void noteOverwrite(Change copy) {
    List<FieldChange> fields = copy.fields();
    fields.stream()
        .filter(
            field ->
                field.before() != null
                    && field.after() != null
                    && field.after().hasStringValue()
                    && new Replacement(field.before(), field.after()).mixesTypes())
        .findFirst()
        .ifPresent(
            field ->
                retyped =
                    new Tally(
                            1,
                            copy.name(),
                            ", where "
                                + field.name()
                                + " was "
                                + Values.kind(requireNonNull(field.before())))
                        .plus(retyped));
    fields.stream()
        .filter(field -> !Values.isNothing(field.before()) && Values.isNothing(field.after()))
        .map(FieldChange::name)
        .min(Comparator.naturalOrder())
        .ifPresent(
            lost -> {
              Tally one = new Tally(1, copy.name(), ", which loses its value of " + lost);
              overwritten = one.plus(overwritten);
            });
  }

  private static boolean takesDataAway(Change change) {
    return change.movedTo() == null
        && (change.after() == null
            || change.fields().stream()
                .anyMatch(field -> field.after() == null || field.after().hasNullValue()));
  }

  private boolean onlyRenames(Change change) {
    Map<String, Value> after = change.after();
    return after != null
        && change.fields().stream()
            .map(FieldChange::before)
            .allMatch(before -> before == null || Values.holds(Values.map(after), before))
        && removed.isEmpty();
  }
}
