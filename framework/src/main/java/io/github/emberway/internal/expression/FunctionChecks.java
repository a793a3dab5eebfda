package io.github.emberway.internal.expression;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.celruntime.CelValues;
import io.github.emberway.internal.celruntime.EvaluationLimits;
import io.github.emberway.internal.pattern.Regexes;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notices a function that takes a value in another way than its caller expects. */
final class FunctionChecks {
  /** Values that a function takes in another way than its caller expects. */
  private record Misreading(Predicate<Object> of, String clause) {}

  private static final Misreading COUNTS_FROM_ZERO =
      new Misreading(
          value -> true, "counts from 0, unlike a calendar. Add 1, or `+ 0` if you mean that.");

  /** Calls around one that counts from 0, which show that its author knows that. */
  private static final ImmutableSet<String> RECKONING =
      ImmutableSet.of("_+_", "_-_", "_*_", "_/_", "_%_", "div", "_[_]", "_[?_]");

  /** Texts over this length are not searched a second time for a warning. */
  private static final int LONGEST_SEARCHED = 1_000;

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
      if (!doubts.isCertain(place) && misreading.of().test(argument)) {
        doubts.raise(place, () -> place.subject() + " " + misreading.clause());
      }
    }
  }

  private FunctionChecks() {}

  static List<ExpressionWatch.Check> all(
      List<CelNavigableExpr> nodes, Position where, Function<CelExpr, String> text) {
    Set<String> called = nodes.stream().map(FunctionChecks::function).collect(Collectors.toSet());
    List<ExpressionWatch.Check> checks = new ArrayList<>();
    for (CelNavigableExpr node : nodes) {
      Misreading misreading = misreading(node, called);
      if (misreading == null && !isCount(node)) {
        continue;
      }
      List<Long> argument = List.of(EvaluationLimits.operandsOf(node.expr()).get(0).id());
      Doubts.Place place = new Doubts.Place(where, text.apply(node.expr()));
      checks.add(
          misreading != null
              ? new Argument(argument, place, misreading)
              : new TwoMeaningsCheck(
                  argument,
                  place,
                  value -> value instanceof List || value instanceof Map,
                  "counts elements for some documents, and the characters of a text for others."
                      + " Test the type first, as in type(x) == list."));
    }
    return checks;
  }

  private static @Nullable Misreading misreading(CelNavigableExpr call, Set<String> called) {
    return switch (function(call)) {
      case "getMonth", "getDayOfMonth", "getDayOfYear" ->
          isKnownToCountFromZero(call) ? null : COUNTS_FROM_ZERO;
      case "matches" ->
          KeyCheck.textOf(EvaluationLimits.operandsOf(call.expr()).get(1))
              .flatMap(Regexes::fitsOnlyInPart)
              .map(
                  fits ->
                      new Misreading(
                          value ->
                              value instanceof String one
                                  && one.length() <= LONGEST_SEARCHED
                                  && fits.test(one),
                          "is true for a text of which only a part fits. Write ^(...)$ for the"
                              + " whole text, or .* on both sides if a part is enough."))
              .orElse(null);
      case "getMilliseconds" -> called.contains("getSeconds") ? null : MISREAD.get(function(call));
      default -> MISREAD.get(function(call));
    };
  }

  /** It is worked on, or compared with 0 or with the same part of another time. */
  private static boolean isKnownToCountFromZero(CelNavigableExpr call) {
    return call.parent().map(FunctionChecks::function).filter(RECKONING::contains).isPresent()
        || comparedWith(call)
            .anyMatch(
                other -> isZero(other) || other.callOrDefault().function().equals(function(call)));
  }

  /** A test for emptiness is as right for a text as for a list. */
  private static boolean isCount(CelNavigableExpr node) {
    return function(node).equals("size") && comparedWith(node).noneMatch(FunctionChecks::isZero);
  }

  private static Stream<CelExpr> comparedWith(CelNavigableExpr node) {
    return node.parent().filter(parent -> function(parent).matches("_([<>]=?|[=!]=)_")).stream()
        .flatMap(parent -> parent.expr().call().args().stream())
        .filter(side -> side.id() != node.id());
  }

  private static boolean isZero(CelExpr node) {
    return node.constantOrDefault().equals(CelConstant.ofValue(0L));
  }

  private static String function(CelNavigableExpr node) {
    return node.expr().callOrDefault().function();
  }
}
