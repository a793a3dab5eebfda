package io.github.emberway.internal.migration;

import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * The steps of a run that were edited after they had written. If the edit has moved a step's work
 * to a later one, that does it again on the documents that were done. Not thread-safe.
 */
final class EditedSteps {
  /** What a step has written before its edit. */
  private record OldWrites(
      String step, Selection selection, Set<FieldName> fields, Instant first, Instant last) {
    /** A field of those that this change computes from its own value. */
    Optional<FieldName> convertedAgainBy(Change change, FieldOrigins origins) {
      Instant written = Values.instant(change.before().getUpdateTime());
      if (written.isBefore(first) || written.isAfter(last) || !selection.reaches(change.name())) {
        return Optional.empty();
      }
      return change.fields().stream()
          .map(FieldChange::name)
          .filter(field -> fields.stream().anyMatch(field::overlaps))
          .filter(field -> origins.of(field).stream().anyMatch(field::overlaps))
          .findFirst();
    }
  }

  private final List<OldWrites> all = new ArrayList<>();

  void add(Step step, SavedStep done) {
    SavedStep.Edit edit = done.edit();
    if (edit != null) {
      all.add(
          new OldWrites(
              step.label(),
              step.selection(),
              step.editor().changedFields(),
              done.began(),
              edit.lastWrite()));
    }
  }

  /** For a step that comes after those so far. {@code warn} is called once at most. */
  BatchHooks watching(Step step, Consumer<String> warn) {
    FieldOrigins origins = step.editor().origins();
    if (all.isEmpty() || origins == null) {
      return BatchHooks.NONE;
    }
    List<OldWrites> earlier = List.copyOf(all);
    AtomicBoolean warned = new AtomicBoolean();
    return new BatchHooks() {
      @Override
      public void counted(Batch batch) {
        for (Change change : warned.get() ? List.<Change>of() : batch.changes()) {
          for (OldWrites old : earlier) {
            Optional<FieldName> field = old.convertedAgainBy(change, origins);
            if (field.isPresent() && !warned.getAndSet(true)) {
              warn.accept(warning(old, field.orElseThrow(), change));
            }
          }
        }
      }
    };
  }

  private static String warning(OldWrites old, FieldName field, Change change) {
    return "It converts "
        + field
        + " in documents that the step at "
        + old.step()
        + " had changed before its edit, such as "
        + Names.relative(change.name())
        + ". If that edit has moved the conversion here, those are converted twice.";
  }
}
