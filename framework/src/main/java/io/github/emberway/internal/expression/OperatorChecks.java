package io.github.emberway.internal.expression;

import com.google.common.collect.ImmutableSet;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.ValueOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Notices an order or a sum that is given texts where its author expects numbers. */
final class OperatorChecks {
  private static final ImmutableSet<String> ORDERS = ImmutableSet.of("_<_", "_<=_", "_>_", "_>=_");

  /** One `<`, `<=`, `>` or `>=`. It is cleared once it has met something else than two texts. */
  private record Order(List<Long> operands, Doubts.Place place) implements ExpressionWatch.Check {
    @Override
    public boolean isOpen(Doubts doubts) {
      return !doubts.isCleared(place) && !doubts.isCertain(place) && doubts.isWorthALook(place);
    }

    @Override
    public void see(Object left, Object right, Doubts doubts) {
      if (!(left instanceof String a && right instanceof String b)) {
        doubts.clear(place);
        return;
      }
      if (ValueOrder.differsAsNumbers(a, b)) {
        doubts.raise(
            place,
            () ->
                place.subject()
                    + " orders two texts that read as numbers, and as a text 9 comes after 10."
                    + " Convert both with int() or double().");
      }
    }
  }

  private OperatorChecks() {}

  static List<ExpressionWatch.Check> all(
      List<CelNavigableExpr> nodes, Position where, Function<CelExpr, String> text) {
    List<ExpressionWatch.Check> checks = new ArrayList<>();
    for (CelNavigableExpr node : nodes) {
      String function = node.expr().callOrDefault().function();
      List<CelExpr> sides = node.expr().callOrDefault().args();
      List<Long> operands = sides.stream().map(CelExpr::id).toList();
      if (ORDERS.contains(function) && sides.stream().allMatch(KeyCheck::mayBeAText)) {
        checks.add(new Order(operands, new Doubts.Place(where, text.apply(node.expr()))));
      } else if (function.equals("_+_")
          && sides.stream().allMatch(side -> KeyCheck.holderOf(side).isPresent())) {
        checks.add(
            new TwoMeaningsCheck(
                operands,
                new Doubts.Place(where, text.apply(node.expr())),
                value -> value instanceof Number,
                "adds numbers for some documents, and joins texts for others. Convert the texts"
                    + " with double() or int()."));
      }
    }
    return checks;
  }
}
