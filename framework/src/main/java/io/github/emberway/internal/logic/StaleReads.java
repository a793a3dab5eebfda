package io.github.emberway.internal.logic;

import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.operation.OperationList;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.value.FieldName;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds an expression that reads a field which an earlier operation of its step always takes away.
 */
final class StaleReads {
  private StaleReads() {}

  static List<Doubts.Doubt> in(OperationList list) {
    List<Doubts.Doubt> doubts = new ArrayList<>();
    Set<FieldName> gone = new HashSet<>();
    for (OperationList.Entry entry : list.entries()) {
      Operation operation = entry.operation();
      Stream.concat(Stream.ofNullable(entry.condition()), operation.expressions().stream())
          .forEach(
              expression ->
                  expression.usage().paths().stream()
                      .filter(read -> gone.stream().anyMatch(read::startsWith))
                      .sorted()
                      .forEach(
                          read ->
                              doubts.add(
                                  new Doubts.Doubt(
                                      new Doubts.Place(expression.where(), read.toString()),
                                      "it reads "
                                          + read
                                          + ", which an earlier operation has removed or renamed by"
                                          + " then.",
                                      true))));
      if (operation.removesFields() && entry.condition() == null) {
        gone.addAll(operation.changes());
      }
      Collection<FieldName> written =
          operation.removesFields() ? operation.inputs().keySet() : operation.changes();
      gone.removeIf(field -> written.stream().anyMatch(field::overlaps));
    }
    return doubts;
  }
}
