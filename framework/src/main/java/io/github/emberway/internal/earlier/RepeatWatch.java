package io.github.emberway.internal.earlier;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.loss.Scaling;
import io.github.emberway.internal.loss.StepTrial;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * For one step that runs more than once: notices that it would change its own result, and so
 * converts a document once more on each run. Thread-safe.
 */
final class RepeatWatch implements BatchHooks {
  private static final FieldName PATH = FieldName.of("path");
  private static final int MOST_TRIED = 1_000;

  private final Step step;
  private final String why;
  private final Consumer<String> warn;
  private int triesLeft = MOST_TRIED;

  /** {@code warn} is called once at most. {@code why} says how it comes to run again. */
  RepeatWatch(Step step, String why, Consumer<String> warn) {
    this.why = why;
    this.step = step;
    this.warn = warn;
  }

  @Override
  public synchronized void counted(Batch batch) {
    if (triesLeft == 0) {
      return;
    }
    MergeTrial merges = new MergeTrial(step, batch);
    for (Change change : batch.changes()) {
      Map<String, Value> after = change.after();
      if (triesLeft > 0 && merges.isAMerge(change)) {
        triesLeft--;
        merges.changedByEachRun(change).stream()
            .findFirst()
            .ifPresent(field -> tell(field, change));
      }
      if (triesLeft > 0 && after != null && wouldMeetAgain(step, change)) {
        triesLeft--;
        changedAgain(step, change, after, Scaling::isInPlace, Set.of())
            .ifPresent(field -> tell(field, change));
      }
    }
  }

  /** False for a copy that lies where the step does not look. */
  static boolean wouldMeetAgain(Step step, Change change) {
    return !change.isCopy() || step.selection().reaches(change.name());
  }

  /**
   * A field that the step would change once more, in a document that it reaches and that holds
   * {@code after}. It is {@link #PATH} for a copy that the step would copy or move on.
   *
   * @param counts for a step that cannot be tried: which changes in place are taken to repeat
   * @param alsoConverted for such a step: fields that count as made from themselves
   */
  static Optional<FieldName> changedAgain(
      Step step,
      Change change,
      Map<String, Value> after,
      Predicate<FieldChange> counts,
      Set<FieldName> alsoConverted) {
    Draft again = new StepTrial(step, change.cause()).at(change.name(), after);
    if (again == null) {
      return convertedWithNoMarker(step, change, counts, alsoConverted);
    }
    return change.isCopy()
            && again.copies().stream()
                .map(Draft.Copy::name)
                .anyMatch(name -> step.selection().reaches(name) && !name.equals(change.source()))
        ? Optional.of(PATH)
        : FieldChange.between(after, again.fields()).stream().map(FieldChange::name).findFirst();
  }

  /** For a step that cannot be tried. A new type may be what it tells its own result by. */
  private static Optional<FieldName> convertedWithNoMarker(
      Step step, Change change, Predicate<FieldChange> counts, Set<FieldName> alsoConverted) {
    List<FieldName> inPlace =
        change.fields().stream()
            .filter(field -> keepsItsType(field) && counts.test(field))
            .map(FieldChange::name)
            .toList();
    if (inPlace.isEmpty()) {
      return Optional.empty();
    }
    FieldOrigins.Repetition repetition = step.editor().repetition(change);
    Set<FieldName> tested = repetition.tested();
    boolean hasAMarker =
        change.fields().stream()
            .map(FieldChange::name)
            .anyMatch(
                field -> !inPlace.contains(field) && tested.stream().anyMatch(field::overlaps));
    return inPlace.stream()
        .filter(
            field ->
                !hasAMarker
                    && Stream.concat(repetition.converted().stream(), alsoConverted.stream())
                        .anyMatch(field::overlaps))
        .findFirst();
  }

  private static boolean keepsItsType(FieldChange field) {
    Value before = field.before();
    Value after = field.after();
    return before != null && after != null && before.getValueTypeCase() == after.getValueTypeCase();
  }

  private void tell(FieldName field, Change change) {
    triesLeft = 0;
    warn.accept(
        "It would change its own result again, such as "
            + field.top()
            + " of "
            + Names.relative(change.name())
            + ". "
            + why);
  }
}
