package io.github.emberway.internal.logic;

import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.value.FieldName;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Finds a value that was probably set "for the copy", and that the original gets too. A removal has
 * a warning of its own, when the file is read.
 */
final class ChangedOriginal {
  private ChangedOriginal() {}

  /**
   * {@code tested} are the fields that choose documents. One of those is a marker, and is meant.
   */
  static Optional<Doubts.Doubt> in(StepLogic logic, Set<FieldName> tested) {
    List<FieldName> changed = new ArrayList<>();
    for (Operation operation : logic.deletes() ? List.<Operation>of() : logic.operations()) {
      if (operation.removesFields()) {
        break;
      }
      if (operation.isCopy() && !changed.isEmpty()) {
        return Optional.of(doubt(operation, changed.get(0)));
      }
      if (operation.target().isEmpty()) {
        operation.changes().stream()
            .filter(field -> tested.stream().noneMatch(field::overlaps))
            .forEach(changed::add);
      }
    }
    return Optional.empty();
  }

  private static Doubts.Doubt doubt(Operation copy, FieldName field) {
    String clause =
        "what the step sets before `copyTo`"
            + (field.equals(FieldName.WHOLE) ? "" : ", such as " + field + ",")
            + " is stored in the original too. To set it in the copy alone, use `write`, as in"
            + " `data: \"doc + {'archived': true}\"`.";
    return new Doubts.Doubt(
        new Doubts.Place(copy.target().orElseThrow().where(), clause), clause, true);
  }
}
