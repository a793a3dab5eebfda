package io.github.emberway.internal.expression;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.celruntime.CelValues;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Notices an operator or a function that is given the wrong values, and accepts them. */
final class OperatorChecks {
  private static final ImmutableSet<String> EQUALITIES = ImmutableSet.of("_==_", "_!=_", "@in");

  private static final ImmutableSet<String> ORDERS = ImmutableSet.of("_<_", "_<=_", "_>_", "_>=_");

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
   * One `==`, `!=` or `in`.
   *
   * @param ofNames whether it compares an id or a path with something that is not a constant
   */
  private record Equality(List<Long> operands, Doubts.Place place, boolean isIn, boolean ofNames)
      implements ExpressionWatch.Check {
    @Override
    public boolean isOpen(Doubts doubts) {
      return !doubts.isCleared(place) || (ofNames && doubts.isWorthALook(place));
    }

    @Override
    public void see(Object left, Object right, Doubts doubts) {
      if (ofNames
          && left instanceof String a
          && right instanceof String b
          && (a.endsWith("/" + b) || b.endsWith("/" + a))) {
        doubts.raise(
            place,
            () ->
                place.subject()
                    + " compares a document's path with its id, or with a path that is written in"
                    + " another way. The two are never equal.");
      } else if (!isIn) {
        compare(place, left, right, doubts);
      } else if (right instanceof List<?> list) {
        list.stream()
            .limit(ExpressionWatch.MOST_LOOKED_AT)
            .forEach(element -> compare(place, left, element, doubts));
      } else if (right instanceof Map<?, ?> map
          && left instanceof String
          && KeyCheck.hasOnlyALookalike(map, left)) {
        doubts.raise(place, () -> place.subject() + KeyCheck.LOOKALIKE);
      } else if (right instanceof Map<?, ?> map
          && !(left instanceof String)
          && map.size() <= ExpressionWatch.MOST_LOOKED_AT) {
        map.keySet().forEach(key -> compare(place, left, key, doubts));
      }
    }
  }

  /**
   * A `+` between two fields.
   *
   * @param added is cleared once it has added numbers
   * @param joined is cleared once it has joined texts
   */
  private record Plus(
      List<Long> operands, Doubts.Place place, Doubts.Place added, Doubts.Place joined)
      implements ExpressionWatch.Check {
    @Override
    public boolean isOpen(Doubts doubts) {
      return !doubts.isCleared(joined);
    }

    @Override
    public void see(Object left, Object right, Doubts doubts) {
      if (left instanceof Number && right instanceof Number) {
        doubts.clear(added);
      } else if (left instanceof String && right instanceof String) {
        doubts.clear(joined);
      }
      if (doubts.isCleared(added) && doubts.isCleared(joined)) {
        doubts.raise(
            place,
            () ->
                place.subject()
                    + " adds numbers for some documents, and joins texts for others. Convert the"
                    + " texts with double() or int().");
      }
    }
  }

  /**
   * A comparison with texts that the expression spells out. It watches the other side, which is a
   * list in {@code 'a' in list}.
   */
  private record Wording(List<Long> operands, Doubts.Place place, Set<String> texts)
      implements ExpressionWatch.Check {
    @Override
    public boolean isOpen(Doubts doubts) {
      return !doubts.isCertain(place) && doubts.isWorthALook(place);
    }

    @Override
    public void see(Object value, Object same, Doubts doubts) {
      List<?> values =
          value instanceof List<?> list
              ? list.subList(0, Math.min(list.size(), ExpressionWatch.MOST_LOOKED_AT))
              : List.of(value);
      if (Collections.disjoint(texts, values)
          && values.stream()
              .anyMatch(
                  one ->
                      one instanceof String text
                          && texts.stream().anyMatch(text.strip()::equalsIgnoreCase))) {
        doubts.raise(
            place,
            () ->
                place.subject()
                    + " meets a text that differs only in its case or in spaces at its ends, and so"
                    + " is not equal. Use lower() and trim(), or bool() for true and false.");
      }
    }
  }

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
      Double x = CelValues.number(a);
      Double y = CelValues.number(b);
      if (x != null
          && y != null
          && Integer.signum(a.compareTo(b)) != Integer.signum(x.compareTo(y))) {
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
    List<CelExpr> equalities =
        nodes.stream()
            .map(CelNavigableExpr::expr)
            .filter(node -> EQUALITIES.contains(node.callOrDefault().function()))
            .toList();
    boolean knowsOfSeconds =
        nodes.stream()
            .anyMatch(node -> node.expr().callOrDefault().function().equals("getSeconds"));
    List<ExpressionWatch.Check> checks = new ArrayList<>();
    for (CelNavigableExpr node : nodes) {
      String function = node.expr().callOrDefault().function();
      List<CelExpr> sides = node.expr().callOrDefault().args();
      List<Long> operands = sides.stream().map(CelExpr::id).toList();
      if (EQUALITIES.contains(function)) {
        wording(node, equalities, where, text).ifPresent(checks::add);
      }
      if (EQUALITIES.contains(function)
          && !triesAnotherTypeToo(constantLast(node.expr()).get(0), equalities, text)) {
        checks.add(
            new Equality(
                operands,
                new Doubts.Place(
                    where, text.apply(node.expr()), ExpressionInputs.fieldsOfDoc(node), false),
                function.equals("@in"),
                sides.stream().noneMatch(side -> side.getKind() == CelExpr.ExprKind.Kind.CONSTANT)
                    && sides.stream()
                        .map(text)
                        .anyMatch(side -> side.matches("(.*\\.\\??)?(id|path)"))));
      } else if (ORDERS.contains(function) && sides.stream().allMatch(KeyCheck::mayBeAText)) {
        checks.add(new Order(operands, new Doubts.Place(where, text.apply(node.expr()))));
      } else if (MISREAD.containsKey(function)
          && !(function.equals("getMilliseconds") && knowsOfSeconds)) {
        CelExpr argument = node.expr().call().target().orElseGet(() -> sides.get(0));
        checks.add(
            new Argument(
                List.of(argument.id()),
                new Doubts.Place(where, text.apply(node.expr())),
                requireNonNull(MISREAD.get(function))));
      } else if (function.equals("_+_")
          && sides.stream().allMatch(side -> KeyCheck.holderOf(side).isPresent())) {
        String sum = text.apply(node.expr());
        checks.add(
            new Plus(
                operands,
                new Doubts.Place(where, sum),
                new Doubts.Place(where, sum + " on numbers"),
                new Doubts.Place(where, sum + " on texts")));
      }
    }
    return checks;
  }

  /**
   * With all the texts that this value is compared with, since `x == 'a' || x == 'A'` knows of
   * both.
   */
  private static Optional<Wording> wording(
      CelNavigableExpr node,
      List<CelExpr> equalities,
      Position where,
      Function<CelExpr, String> text) {
    CelExpr left = constantLast(node.expr()).get(0);
    Set<String> texts =
        comparedWith(left, equalities, text)
            .flatMap(right -> KeyCheck.textOf(right).stream())
            .filter(one -> !one.isEmpty())
            .collect(Collectors.toSet());
    return Optional.of(
            new Wording(
                List.of(left.id()),
                new Doubts.Place(
                    where,
                    "comparing " + text.apply(left),
                    ExpressionInputs.fieldsOfDoc(node),
                    true),
                texts))
        .filter(check -> !texts.isEmpty());
  }

  private static Stream<CelExpr> comparedWith(
      CelExpr left, List<CelExpr> equalities, Function<CelExpr, String> text) {
    return equalities.stream()
        .map(OperatorChecks::constantLast)
        .filter(sides -> text.apply(sides.get(0)).equals(text.apply(left)))
        .map(sides -> sides.get(1))
        .flatMap(
            right ->
                right.getKind() == CelExpr.ExprKind.Kind.LIST
                    ? right.list().elements().stream()
                    : Stream.of(right));
  }

  private static void compare(Doubts.Place place, Object a, Object b, Doubts doubts) {
    if (a.getClass() == b.getClass()
        || (a instanceof Number && b instanceof Number)
        || (a instanceof List && b instanceof List)
        || (a instanceof Map && b instanceof Map)) {
      doubts.clear(place);
    } else if (!CelValues.standsForNothing(a)
        && !CelValues.standsForNothing(b)
        && !doubts.isCertain(place)) {
      Supplier<String> clause =
          () ->
              place.subject()
                  + " compares "
                  + CelValues.kind(a)
                  + " with "
                  + CelValues.kind(b)
                  + ". Values of two types are never equal.";
      // A value of another type may be a marker such as 'N/A', but not if the two read the same.
      if (Collections.disjoint(CelValues.readings(a), CelValues.readings(b))) {
        doubts.suspect(place, clause);
      } else {
        doubts.raise(place, clause);
      }
    }
  }

  /** As {@code x == 1 || x == '1'} does, whose author knows of both types. */
  private static boolean triesAnotherTypeToo(
      CelExpr left, List<CelExpr> equalities, Function<CelExpr, String> text) {
    return comparedWith(left, equalities, text)
            .filter(right -> KeyCheck.textOf(right).filter(String::isEmpty).isEmpty())
            .map(right -> right.constantOrDefault().getKind())
            .filter(kind -> kind != CelConstant.Kind.NULL_VALUE && kind != CelConstant.Kind.NOT_SET)
            .distinct()
            .count()
        > 1;
  }

  private static List<CelExpr> constantLast(CelExpr comparison) {
    List<CelExpr> sides = comparison.call().args();
    return sides.get(0).getKind() == CelExpr.ExprKind.Kind.CONSTANT ? Lists.reverse(sides) : sides;
  }
}
