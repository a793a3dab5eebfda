package io.github.emberway.internal.logic;

import com.google.common.collect.Maps;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.lookup.Lookup;
import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.operation.OperationList;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.value.FieldName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds an expression that reads a field, and does not get what its author must expect after the
 * earlier operations of the step.
 */
final class StaleReads {
  private final StepLogic logic;
  private final List<Doubts.Doubt> doubts = new ArrayList<>();

  /** What the operations so far always take away. */
  private final Set<FieldName> gone = new HashSet<>();

  /** What they compute without the help of a lookup. */
  private final Set<FieldName> derived = new HashSet<>();

  private StaleReads(StepLogic logic) {
    this.logic = logic;
  }

  static List<Doubts.Doubt> in(StepLogic logic) {
    StaleReads reads = new StaleReads(logic);
    logic.list().entries().forEach(reads::follow);
    return reads.doubts;
  }

  private void follow(OperationList.Entry entry) {
    Operation operation = entry.operation();
    Stream.concat(Stream.ofNullable(entry.condition()), operation.expressions().stream())
        .forEach(this::check);
    if (operation.removesFields() && entry.condition() == null) {
      gone.addAll(operation.changes());
    }
    gone.removeIf(field -> operation.fills().stream().anyMatch(field::overlaps));
    if (operation.expressions().stream().allMatch(one -> lookupsOf(one).isEmpty())) {
      derived.addAll(operation.inputs().keySet());
    }
  }

  private void check(Expression expression) {
    expression.usage().paths().stream()
        .filter(read -> gone.stream().anyMatch(read::startsWith))
        .sorted()
        .forEach(
            read ->
                doubt(
                    expression,
                    "it reads "
                        + read
                        + ", which an earlier operation has removed or renamed by then."));
    lookupsOf(expression)
        .forEach(
            (name, lookup) ->
                lookup
                    .expressions()
                    .flatMap(one -> one.usage().paths().stream())
                    .filter(read -> derived.stream().anyMatch(read::startsWith))
                    .sorted()
                    .findFirst()
                    .ifPresent(
                        read ->
                            doubt(
                                expression,
                                "the lookup `"
                                    + name
                                    + "` goes by "
                                    + read
                                    + " as it was stored, and not as an earlier operation has left"
                                    + " it. Repeat that operation's expression in the lookup, or"
                                    + " use two steps.")));
  }

  private Map<String, Lookup> lookupsOf(Expression expression) {
    return Maps.filterKeys(logic.lookups(), expression.usage().variables()::contains);
  }

  private void doubt(Expression expression, String clause) {
    doubts.add(new Doubts.Doubt(new Doubts.Place(expression.where(), clause), clause, true));
  }
}
