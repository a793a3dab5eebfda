package io.github.emberway.internal.expression;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.celruntime.CelValues;
import io.github.emberway.internal.celruntime.EvaluationLimits;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** Notices a function that takes a value in another way than its caller expects. */
final class FunctionChecks {
  /** Values that a function takes in another way than its caller expects. */
  private record Misreading(Predicate<Object> of, String clause) {}

  /** By function. The seconds from 1973 to 2286 are milliseconds of early 1970. */
  private static final ImmutableMap<String, Misreading> MISREAD =
      ImmutableMap.of(
          "timestampFromMillis",
              new Misreading(
                  value ->
                      value instanceof Number n && n.doubleValue() >= 1e8 && n.doubleValue() < 1e10,
                  "gives a time in early 1970. If the number counts seconds, multiply it by 1000."),
          "timestamp",
              new Misreading(
                  value -> value instanceof Long n && n > 0 && n < 100_000_000,
                  "takes an integer for seconds, and gives a time before 1974. For a date such as"
                      + " 20240105, use parseTime on its text."),
          "getMilliseconds",
              new Misreading(
                  value -> value instanceof Duration time && time.abs().toSeconds() > 0,
                  "gives only the part below a second. For the total, add getSeconds() * 1000."),
          "string",
              new Misreading(
                  value -> value instanceof CelValues.Reference to && !to.root().isEmpty(),
                  "meets a reference into another database, and gives only its path. ref() of that"
                      + " points into this one."));

  /**
   * One call of a function that misreads some values of its argument. The shortcut has none of
   * these functions.
   */
  private record Argument(List<Long> operands, Doubts.Place place, Misreading misreading)
      implements ExpressionWatch.Check {
    @Override
    public boolean isOpen(Doubts doubts) {
      return false;
    }

    @Override
    public void see(Object argument, Object same, Doubts doubts) {
      if (misreading.of().test(argument)) {
        doubts.raise(place, () -> place.subject() + " " + misreading.clause());
      }
    }
  }

  private FunctionChecks() {}

  static List<ExpressionWatch.Check> all(
      List<CelNavigableExpr> nodes, Position where, Function<CelExpr, String> text) {
    boolean knowsOfSeconds =
        nodes.stream()
            .anyMatch(node -> node.expr().callOrDefault().function().equals("getSeconds"));
    List<ExpressionWatch.Check> checks = new ArrayList<>();
    for (CelNavigableExpr node : nodes) {
      String function = node.expr().callOrDefault().function();
      if (MISREAD.containsKey(function)
          && !(function.equals("getMilliseconds") && knowsOfSeconds)) {
        checks.add(
            new Argument(
                List.of(EvaluationLimits.operandsOf(node.expr()).get(0).id()),
                new Doubts.Place(where, text.apply(node.expr())),
                requireNonNull(MISREAD.get(function))));
      }
    }
    return checks;
  }
}
