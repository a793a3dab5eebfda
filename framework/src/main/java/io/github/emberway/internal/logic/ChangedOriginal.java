package io.github.emberway.internal.logic;

import com.google.common.collect.Streams;
import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.operation.OperationList;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.value.FieldName;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Finds a value that was probably set "for the copy", and that the original gets too, or instead. A
 * removal before the copy has a warning of its own, when the file is read.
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

  /** For a change between the last copy and a `delete`, which is stored nowhere. */
  static Optional<Doubts.Doubt> beforeItsDelete(StepLogic logic) {
    List<OperationList.Entry> entries = logic.list().entries();
    int last = entries.size() - 1;
    if (last < 2
        || entries.get(last).condition() != null
        || !entries.get(last).operation().deletes()
        || entries.get(last).operation().target().isPresent()) {
      return Optional.empty();
    }
    Operation change = entries.get(last - 1).operation();
    if (change.target().isPresent() || change.deletes() || change.changes().isEmpty()) {
      return Optional.empty();
    }
    String clause =
        "the copy is made before the step's last change, and the original is then deleted, so that"
            + " change is stored nowhere. Make it first, and then use `moveTo`.";
    return Streams.findLast(logic.operations().stream().flatMap(one -> one.target().stream()))
        .map(target -> new Doubts.Doubt(new Doubts.Place(target.where(), clause), clause, true));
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
