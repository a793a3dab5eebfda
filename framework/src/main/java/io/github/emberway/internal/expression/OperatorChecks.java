package io.github.emberway.internal.expression;

import com.google.common.collect.ImmutableSet;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.pattern.EpochNumbers;
import io.github.emberway.internal.pattern.MisorderedTexts;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Notices an order or a sum that is given other values than its author expects. */
final class OperatorChecks {
  private static final ImmutableSet<String> ORDERS = ImmutableSet.of("_<_", "_<=_", "_>_", "_>=_");

  private static final Pattern AMOUNT = Pattern.compile("-?(0|[1-9][0-9]*+)(\\.[0-9]++)?");

  private static final Pattern DAY = Pattern.compile("\\d{4}-\\d\\d(-\\d\\d)?");

  /**
   * One `<`, `<=`, `>` or `>=`. It is cleared once it has met something else than two texts.
   *
   * @param endsRight whether equal sides count as if the left one were less
   */
  private record Order(List<Long> operands, Doubts.Place place, boolean endsRight)
      implements ExpressionWatch.Check {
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
      MisorderedTexts.of(a, b)
          .ifPresent(kind -> doubts.raise(place, () -> place.subject() + " " + kind.clause()));
      String end = endsRight ? b : a;
      String other = endsRight ? a : b;
      if (other.length() > end.length() && other.startsWith(end) && DAY.matcher(end).matches()) {
        doubts.raise(
            place,
            () ->
                place.subject()
                    + " meets a time within that very day or month, which as a text comes after"
                    + " it. To take all of it in, use < with the next one.");
      }
    }
  }

  /** A `<=` whose right side makes a timestamp. */
  private record LastDay(List<Long> operands, Doubts.Place place) implements ExpressionWatch.Check {
    @Override
    public void see(Object left, Object right, Doubts doubts) {
      if (left instanceof Instant time
          && right instanceof Instant end
          && time.isAfter(end)
          && time.truncatedTo(ChronoUnit.DAYS).equals(end)) {
        doubts.raise(
            place,
            () ->
                place.subject()
                    + " ends at the start of a day, and meets a later time of that day. To take all"
                    + " of it in, use < with the next one.");
      }
    }
  }

  /** An order or a difference of two numbers, which the shortcut never answers. */
  private record Units(List<Long> operands, Doubts.Place place) implements ExpressionWatch.Check {
    @Override
    public void see(Object left, Object right, Doubts doubts) {
      if (left instanceof Number a
          && right instanceof Number b
          && EpochNumbers.mixUnits(a.doubleValue(), b.doubleValue())) {
        doubts.raise(
            place,
            () ->
                place.subject()
                    + " "
                    + EpochNumbers.MIXED
                    + " int() of a timestamp gives seconds, so multiply that by 1000.");
      }
    }
  }

  /**
   * One `+`. It is cleared once it has met something else than two numbers written as texts. Its
   * place's subject opens the warning.
   */
  private record JoinedNumbers(List<Long> operands, Doubts.Place place)
      implements ExpressionWatch.Check {
    @Override
    public boolean isOpen(Doubts doubts) {
      return !doubts.isCleared(place);
    }

    @Override
    public void see(Object left, Object right, Doubts doubts) {
      if (doubts.isCleared(place)) {
        return;
      }
      if (isAnAmount(left) && isAnAmount(right)) {
        doubts.suspect(
            place,
            () ->
                place.subject()
                    + " that read as numbers, so 10 and 5 give 105. To add them, convert"
                    + " each with double() or int(). If joining is meant, put string() around"
                    + " one.");
      } else {
        doubts.clear(place);
      }
    }

    private static boolean isAnAmount(Object value) {
      return value instanceof String text && AMOUNT.matcher(text).matches();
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
      if (ORDERS.contains(function)
          || function.equals("_-_")
          || (function.matches("math\\.@(max|min)") && sides.size() == 2)) {
        checks.add(new Units(operands, new Doubts.Place(where, text.apply(node.expr()))));
      }
      if (function.equals("_<=_")
          && sides.get(1).callOrDefault().function().matches("timestamp|parseTime")) {
        checks.add(new LastDay(operands, new Doubts.Place(where, text.apply(node.expr()))));
      }
      if (ORDERS.contains(function) && sides.stream().allMatch(KeyCheck::mayBeAText)) {
        checks.add(
            new Order(
                operands,
                new Doubts.Place(where, text.apply(node.expr())),
                function.matches("_(<=|>)_")));
      } else if (function.equals("_+_") && sides.stream().allMatch(OperatorChecks::isOfAnyType)) {
        checks.add(
            new JoinedNumbers(
                operands, new Doubts.Place(where, text.apply(node.expr()) + " joins texts")));
        checks.add(
            new TwoMeaningsCheck(
                operands,
                new Doubts.Place(where, text.apply(node.expr())),
                TwoMeaningsCheck.A_TEXT,
                value -> value instanceof Number,
                "adds numbers for some documents, and joins texts for others. Convert the texts"
                    + " with double() or int()."));
      }
    }
    return checks;
  }

  /** Unlike a constant or a conversion, which says what type its author wants. */
  private static boolean isOfAnyType(CelExpr side) {
    return switch (side.getKind()) {
      case CONSTANT, LIST, MAP -> false;
      case CALL ->
          side.call().function().equals("_+_")
              ? side.call().args().stream().allMatch(OperatorChecks::isOfAnyType)
              : !side.call().function().matches("string|int|double");
      default -> true;
    };
  }
}
