package io.github.emberway.internal.progress;

import com.google.common.collect.Maps;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.step.MigrationStep;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides what becomes of a part-done migration's progress after an edit. It does no I/O.
 *
 * @param kept the steps whose progress stays and whose fingerprint is to change
 * @param dropped the steps that start again
 * @param misfit why the progress cannot be kept, or null if it can
 */
public record ProgressAfterEdit(
    List<SavedStep> kept, List<SavedStep> dropped, @Nullable String misfit) {
  public static boolean differs(List<SavedStep> saved, List<MigrationStep> steps) {
    return saved.stream().anyMatch(step -> isEdited(step, steps));
  }

  /**
   * For a versioned migration.
   *
   * @param stepsBefore how many steps the file had when the progress was saved
   * @param hasOtherQuery whether a param in the query of the step with this number has changed
   */
  public static ProgressAfterEdit of(
      List<SavedStep> saved,
      int stepsBefore,
      List<MigrationStep> steps,
      IntPredicate hasOtherQuery) {
    int end = saved.size();
    while (end > 0
        && saved.get(end - 1).counts().written() == 0
        && differs(saved.subList(0, end), steps)) {
      end--;
    }
    List<SavedStep> kept = new ArrayList<>();
    List<SavedStep> dropped = new ArrayList<>();
    for (SavedStep step : saved.subList(0, end)) {
      // A step about indexes can safely run again. Those after it do too, to keep their order.
      boolean runsAgain = isOfIndexes(step) && (isEdited(step, steps) || !dropped.isEmpty());
      if (runsAgain) {
        dropped.add(step);
      }
      if (steps.size() > stepsBefore && hasHandedOver(step, saved.size(), steps)) {
        return new ProgressAfterEdit(
            List.of(),
            List.of(),
            "step "
                + step.number()
                + " was edited after it had written, and a new step looks like what it was, so its"
                + " documents would change twice (if they are meant to, put that step in a new"
                + " migration)");
      }
      if (isEdited(step, steps)) {
        String misfit = misfit(step, stepsBefore, steps);
        if (misfit == null && !runsAgain) {
          misfit = mixUp(step, saved, steps);
        }
        if (misfit == null && hasOtherQuery.test(step.number())) {
          misfit = "now has another query, since a param in that has changed";
        }
        if (misfit != null) {
          return new ProgressAfterEdit(
              List.of(), List.of(), "step " + step.number() + " " + misfit);
        }
        if (!runsAgain) {
          kept.add(step.edited(steps.get(step.number() - 1).fingerprint()));
        }
      }
    }
    dropped.addAll(saved.subList(end, saved.size()));
    return new ProgressAfterEdit(kept, dropped, null);
  }

  /**
   * For a versioned class, whose steps are known only when it runs, so any may have been edited. A
   * step that has finished never starts again, since its code may have written in other ways.
   */
  public static ProgressAfterEdit ofClass(List<SavedStep> saved) {
    Map<Boolean, List<SavedStep>> byWhetherKept =
        saved.stream()
            .filter(step -> !isOfIndexes(step))
            .collect(Collectors.partitioningBy(step -> step.done() || step.counts().written() > 0));
    return new ProgressAfterEdit(
        byWhetherKept.getOrDefault(true, List.of()).stream()
            .map(step -> step.edited(step.fingerprint()))
            .toList(),
        byWhetherKept.getOrDefault(false, List.of()),
        null);
  }

  private static boolean isOfIndexes(SavedStep step) {
    return step.fingerprint().shape().equals(IndexStep.SHAPE);
  }

  /**
   * A repeatable migration is recorded as what its file says, so it runs again from the first step
   * that differs.
   */
  public static ProgressAfterEdit ofRepeatable(List<SavedStep> saved, List<MigrationStep> steps) {
    return new ProgressAfterEdit(
        List.of(), saved.stream().dropWhile(step -> !isEdited(step, steps)).toList(), null);
  }

  private static boolean isEdited(SavedStep step, List<MigrationStep> steps) {
    return step.number() > steps.size()
        || !steps.get(step.number() - 1).fingerprint().equals(step.fingerprint());
  }

  /**
   * Steps are known by their place, so an edit is accepted only if it cannot be a move in disguise.
   */
  private static @Nullable String misfit(
      SavedStep step, int stepsBefore, List<MigrationStep> steps) {
    if (step.number() > steps.size()) {
      return "is gone";
    }
    if (steps.stream().anyMatch(other -> other.fingerprint().equals(step.fingerprint()))) {
      return "has moved to another place";
    }
    Fingerprint now = steps.get(step.number() - 1).fingerprint();
    if (!now.shape().equals(step.fingerprint().shape())) {
      return "now has another source, other operations or other fields to write"
          + (now.choices().newSince(step.fingerprint().choices()).inElements().isEmpty()
              ? ""
              : " (a `where` that is added under `each` counts as that, so give the operations"
                  + " there an `if` instead)");
    }
    if (stepsBefore == steps.size()) {
      return null;
    }
    boolean seemsPushedBack =
        steps.size() > stepsBefore
            && !now.condition().equals(step.fingerprint().condition())
            && hasALookalike(step, step.fingerprint().condition(), step.number(), steps);
    return seemsPushedBack
        ? "seems to have moved, and no step can be put before one that has written (let its own"
            + " expressions deal with the documents that are left)"
        : "differs, and steps were also added or removed (if step "
            + step.number()
            + " is still the same step, make the two edits one at a time, with a repair after"
            + " each)";
  }

  /** As when a step is turned into a clean-up, and what it was is then added behind it. */
  private static boolean hasHandedOver(SavedStep step, int begun, List<MigrationStep> steps) {
    SavedStep.Edit edit = step.edit();
    return edit != null && hasALookalike(step, edit.condition(), begun, steps);
  }

  private static boolean hasALookalike(
      SavedStep step, String condition, int after, List<MigrationStep> steps) {
    return steps.stream()
        .skip(after)
        .map(MigrationStep::fingerprint)
        .anyMatch(
            other ->
                other.shape().equals(step.fingerprint().shape())
                    && other.condition().equals(condition));
  }

  /**
   * Two steps of one shape that are edited may have changed places, or one may have taken the
   * other's.
   */
  private static @Nullable String mixUp(
      SavedStep step, List<SavedStep> saved, List<MigrationStep> steps) {
    Fingerprint was = step.fingerprint();
    Fingerprint now = steps.get(step.number() - 1).fingerprint();
    Map<Integer, SavedStep> begun = Maps.uniqueIndex(saved, SavedStep::number);
    for (int number = 1; number <= steps.size(); number++) {
      Fingerprint other = steps.get(number - 1).fingerprint();
      Fingerprint otherWas =
          Optional.ofNullable(begun.get(number)).map(SavedStep::fingerprint).orElse(null);
      if (number == step.number()) {
        continue;
      }
      if (now.equals(otherWas)) {
        return "is now what step " + number + " was";
      }
      if (!other.shape().equals(was.shape()) || other.equals(otherWas)) {
        continue;
      }
      if (!was.condition().isEmpty() && !was.condition().equals(now.condition())) {
        return "now has another `where`, and may have changed places with step "
            + number
            + ", which writes the same fields (if it has not, "
            + (otherWas == null
                ? "take that step out, make the edit and put the step back, with a repair after"
                    + " each)"
                : "edit the two one at a time, with a repair after each)");
      }
      if (otherWas != null
          && (was.condition().isEmpty() || was.condition().equals(other.condition()))) {
        return "differs, and may have changed places with step "
            + number
            + ", which writes the same fields (if it has not, edit the two one at a time, with a"
            + " repair after each)";
      }
    }
    return null;
  }
}
