package io.github.emberway.internal.expression;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.celruntime.CelValues;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Notices a test for equality between values that a person would take for the same. */
final class EqualityChecks {
  private static final ImmutableSet<String> EQUALITIES = ImmutableSet.of("_==_", "_!=_", "@in");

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

  /** One call of `sets.contains` or its like, which compares the elements of two lists. */
  private record OfSets(List<Long> operands, Doubts.Place place) implements ExpressionWatch.Check {
    private static final int MOST_OF_EACH = 30;

    @Override
    public void see(Object left, Object right, Doubts doubts) {
      if (left instanceof List<?> some && right instanceof List<?> others) {
        for (Object one : Iterables.limit(some, MOST_OF_EACH)) {
          Iterables.limit(others, MOST_OF_EACH)
              .forEach(other -> compare(place, one, other, doubts));
        }
      }
    }
  }

  private EqualityChecks() {}

  static List<ExpressionWatch.Check> all(
      List<CelNavigableExpr> nodes, Position where, Function<CelExpr, String> text) {
    List<CelNavigableExpr> tests =
        nodes.stream()
            .filter(node -> EQUALITIES.contains(node.expr().callOrDefault().function()))
            .toList();
    List<CelExpr> equalities = Lists.transform(tests, CelNavigableExpr::expr);
    List<ExpressionWatch.Check> checks = new ArrayList<>();
    for (CelNavigableExpr node : tests) {
      List<CelExpr> sides = node.expr().call().args();
      checks.addAll(NearTextChecks.of(node, equalities, where, text));
      if (!triesAnotherTypeToo(constantLast(node.expr()).get(0), equalities, text)) {
        checks.add(
            new Equality(
                sides.stream().map(CelExpr::id).toList(),
                new Doubts.Place(
                    where,
                    text.apply(node.expr()),
                    ExpressionInputs.fieldsOfDoc(node),
                    Doubts.Excuse.NONE),
                node.expr().call().function().equals("@in"),
                sides.stream().noneMatch(side -> side.getKind() == CelExpr.ExprKind.Kind.CONSTANT)
                    && sides.stream()
                        .map(text)
                        .anyMatch(side -> side.matches("(.*\\.\\??)?(id|path)"))));
      }
    }
    for (CelNavigableExpr node : nodes) {
      if (node.expr().callOrDefault().function().startsWith("sets.")) {
        checks.add(
            new OfSets(
                Lists.transform(node.expr().call().args(), CelExpr::id),
                new Doubts.Place(where, text.apply(node.expr()))));
        checks.add(NearTextChecks.ofBothSides(node, where, text));
      }
    }
    return checks;
  }

  static Stream<CelExpr> comparedWith(
      CelExpr left, List<CelExpr> equalities, Function<CelExpr, String> text) {
    return equalities.stream()
        .map(EqualityChecks::constantLast)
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
      // A value of another type may be a marker such as 'N/A', but not if the two read the same, or
      // one is a list that holds the other.
      if (Collections.disjoint(CelValues.readings(a), CelValues.readings(b))
          && !holds(a, b)
          && !holds(b, a)) {
        doubts.suspect(place, clause);
      } else {
        doubts.raise(place, clause);
      }
    }
  }

  private static boolean holds(Object list, Object element) {
    return list instanceof List<?> all
        && all.stream().limit(ExpressionWatch.MOST_LOOKED_AT).anyMatch(element::equals);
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

  static List<CelExpr> constantLast(CelExpr comparison) {
    List<CelExpr> sides = comparison.call().args();
    return sides.get(0).getKind() == CelExpr.ExprKind.Kind.CONSTANT ? Lists.reverse(sides) : sides;
  }
}
