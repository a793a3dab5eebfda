package io.github.emberway.internal.earlier;

import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The steps that were edited after they had written. If the edit has moved a step's work to a later
 * one, that does it again on the documents that were done. Not thread-safe.
 */
final class EditedSteps {
  /**
   * What a step has written before its edit.
   *
   * @param converted the fields that it computes from their own values; empty if that is not known
   */
  private record OldWrites(String step, Set<FieldName> converted, Instant first, Instant last) {
    /** A field of those that this change computes something from. */
    Optional<FieldName> convertedAgainBy(Change change, Editor editor) {
      Instant written = Values.instant(change.before().getUpdateTime());
      if (written.isBefore(first) || written.isAfter(last)) {
        return Optional.empty();
      }
      List<FieldName> inPlace = editor.repetition(change).converted();
      FieldOrigins origins = Objects.requireNonNullElse(editor.origins(), FieldOrigins.NONE);
      return change.fields().stream()
          .flatMap(
              field ->
                  Stream.concat(
                          inPlace.stream().filter(field.name()::overlaps),
                          converted.isEmpty() ? Stream.empty() : origins.of(field.name()).stream())
                      .filter(from -> !isCarriedAsItIs(from, field, change)))
          .filter(from -> converted.isEmpty() || converted.stream().anyMatch(from::overlaps))
          .findFirst();
    }

    /** A rename or a plain copy converts nothing. */
    private static boolean isCarriedAsItIs(FieldName from, FieldChange to, Change change) {
      return to.after() != null && to.after().equals(Fields.get(change.before(), from));
    }
  }

  private final List<OldWrites> all = new ArrayList<>();

  void add(Step step, SavedStep done) {
    FieldOrigins origins = step.editor().originsForUndo();
    if (origins == null || !origins.repetition().marked().isEmpty()) {
      add(
          "the step at " + step.label(),
          origins == null ? Set.of() : Set.copyOf(origins.repetition().marked()),
          done);
    }
  }

  /** For a migration that an earlier run has applied. */
  void add(String migration, List<SavedStep> steps) {
    steps.forEach(step -> add("step " + step.number() + " of " + migration, Set.of(), step));
  }

  private void add(String step, Set<FieldName> converted, SavedStep done) {
    SavedStep.Edit edit = done.edit();
    if (edit != null) {
      all.add(new OldWrites(step, converted, done.began(), edit.lastWrite()));
    }
  }

  /** For a step that comes after those so far. {@code warn} is called once at most. */
  BatchHooks watching(Step step, Consumer<String> warn) {
    if (all.isEmpty()) {
      return BatchHooks.NONE;
    }
    List<OldWrites> earlier = List.copyOf(all);
    AtomicBoolean warned = new AtomicBoolean();
    return new BatchHooks() {
      @Override
      public void counted(Batch batch) {
        for (Change change : warned.get() ? List.<Change>of() : batch.changes()) {
          for (OldWrites old : earlier) {
            Optional<FieldName> field = old.convertedAgainBy(change, step.editor());
            if (field.isPresent() && !warned.getAndSet(true)) {
              warn.accept(warning(old, field.orElseThrow(), change));
            }
          }
        }
      }
    };
  }

  private static String warning(OldWrites old, FieldName field, Change change) {
    return "It computes from "
        + field
        + " in documents that "
        + old.step()
        + " had changed before its edit, such as "
        + Names.relative(change.name())
        + ". If that edit has moved the conversion here, those are converted twice.";
  }
}
