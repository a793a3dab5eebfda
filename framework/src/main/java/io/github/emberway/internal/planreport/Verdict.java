package io.github.emberway.internal.planreport;

import static java.util.Objects.requireNonNull;

import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** What a reviewer wants to know first: whether the run passes, what is lost, and the way back. */
final class Verdict {
  /** Only the details hold users' text. */
  record Answer(String question, String text, boolean isReassuring, List<String> details) {}

  private Verdict() {}

  static List<Answer> of(PlanFindings plan) {
    return plan.of().equals("undo")
        ? List.of(passes(plan), lossesOfUndo(plan))
        : List.of(passes(plan), losses(plan), wayBack(plan));
  }

  static List<String> lostForGood(PlanFindings plan) {
    List<String> lost = new ArrayList<>();
    for (MigrationEffect migration :
        plan.of().equals("undo") ? List.<MigrationEffect>of() : plan.migrations()) {
      for (StepEffect step : migration.steps()) {
        if (!canBeUndone(plan, migration)) {
          lost.addAll(labelled(step));
        }
        step.indexChanges()
            .filter(change -> Objects.requireNonNullElse(change.expiredDocuments(), 0L) > 0)
            .forEach(
                change ->
                    lost.add(
                        step.label()
                            + ": The TTL policy deletes "
                            + Text.count(
                                requireNonNull(change.expiredDocuments()), "expired document")
                            + " of "
                            + change.collectionGroup()
                            + "."));
      }
    }
    return lost;
  }

  static boolean canBeUndone(PlanFindings plan) {
    return plan.of().equals("migrate")
        && plan.migrations().stream().allMatch(MigrationEffect::reversible);
  }

  /** Undo goes back in order, and passes over only a repeatable migration that has no journal. */
  private static boolean canBeUndone(PlanFindings plan, MigrationEffect migration) {
    return migration.reversible()
        && plan.migrations().stream()
            .dropWhile(other -> !other.id().equals(migration.id()))
            .allMatch(later -> later.reversible() || later.version() == null);
  }

  private static Answer passes(PlanFindings plan) {
    String question = "Would the run pass?";
    long skipped = plan.documents().failed();
    if (!plan.errors().isEmpty()) {
      return new Answer(question, "No, it would fail.", false, plan.errors());
    }
    return new Answer(
        question,
        (plan.sample() > 0 ? "Yes, as far as a sample shows" : "Yes")
            + (skipped > 0 ? ", but it would skip " + Text.count(skipped, "document") + "." : "."),
        skipped == 0,
        List.of());
  }

  private static Answer losses(PlanFindings plan) {
    String question = "Is anything deleted or dropped for good?";
    List<String> lost = lostForGood(plan);
    if (!lost.isEmpty()) {
      return new Answer(question, "Yes.", false, lost);
    }
    if (plan.sample() > 0 || !plan.notReached().isEmpty() || !plan.errors().isEmpty()) {
      return new Answer(
          question,
          "Not in the part that was planned.",
          true,
          allLosses(plan).stream().map(loss -> loss + " Undo can put that back.").toList());
    }
    List<String> undoable = allLosses(plan);
    return new Answer(
        question,
        undoable.isEmpty()
            ? "No."
            : "No. Undo can put back what goes, until prune deletes the journal.",
        true,
        undoable);
  }

  private static Answer lossesOfUndo(PlanFindings plan) {
    List<String> lost = allLosses(plan);
    return new Answer(
        "Does the undo delete or drop anything?",
        lost.isEmpty() ? "No." : "Yes, what the migrations have made.",
        true,
        lost);
  }

  private static Answer wayBack(PlanFindings plan) {
    String question = "Can it be undone?";
    if (canBeUndone(plan)) {
      return new Answer(question, "Yes, with undo.", true, List.of());
    }
    List<MigrationEffect> staying =
        plan.migrations().stream().filter(migration -> !canBeUndone(plan, migration)).toList();
    return new Answer(
        question,
        (staying.size() < plan.migrations().size() ? "Only in part." : "No.")
            + " Values that are overwritten without a journal cannot be put back.",
        false,
        staying.stream()
            .map(
                migration ->
                    migration.script()
                        + (migration.reversible()
                            ? " is reversible, but undo cannot get past a later one that is not."
                            : " is not reversible."))
            .toList());
  }

  private static List<String> allLosses(PlanFindings plan) {
    return plan.steps().flatMap(step -> labelled(step).stream()).toList();
  }

  private static List<String> labelled(StepEffect step) {
    return step.losses().stream().map(loss -> step.label() + ": " + loss).toList();
  }
}
