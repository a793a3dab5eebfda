package io.github.emberway.internal.expression;

import com.google.common.collect.ImmutableSet;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.celruntime.EvaluationLimits;
import io.github.emberway.internal.pattern.EpochNumbers;
import io.github.emberway.internal.pattern.Regexes;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Notices a function that takes a value in another way than its caller expects. */
final class FunctionChecks {
  private static final Misreading COUNTS_FROM_ZERO =
      new Misreading(
          value -> true, "counts from 0, unlike a calendar. Add 1, or `+ 0` if you mean that.");

  /** Calls around one that counts from 0, which show that its author knows that. */
  private static final ImmutableSet<String> RECKONING =
      ImmutableSet.of("_+_", "_-_", "_*_", "_/_", "_%_", "div", "_[_]", "_[?_]");

  private static final Pattern DAY_OR_MONTH = Pattern.compile("(?<![dM])(dd?|MM?)(?![dM])");

  /** Texts over this length are not searched a second time for a warning. */
  private static final int LONGEST_SEARCHED = 1_000;

  /** Those that look at what a call gives, and not at its argument. */
  private static final ImmutableSet<Misreading> OF_THE_RESULT =
      ImmutableSet.of(Misreading.FAR_AHEAD, Misreading.NOT_FINITE, Misreading.KEEPS_SPACES);

  /** One call that misreads some values. The shortcut gives up at all of those. */
  record Argument(List<Long> operands, Doubts.Place place, Misreading misreading)
      implements ExpressionWatch.Check {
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
    List<ExpressionWatch.Check> checks = new ArrayList<>();
    for (CelNavigableExpr node : nodes) {
      if (node.getKind() == CelExpr.ExprKind.Kind.COMPREHENSION) {
        checks.addAll(LoopChecks.of(node, nodes, where, text));
      }
      if (takesAParentFromThePath(node)) {
        checks.add(ofDepths(node, where));
      }
      emptyPart(node, nodes)
          .map(
              one ->
                  new Argument(
                      List.of(node.id()), new Doubts.Place(where, text.apply(node.expr())), one))
          .ifPresent(checks::add);
      List<Misreading> misreadings = misreadings(node, nodes);
      boolean readsANumber = function(node).equals("double");
      if (misreadings.isEmpty() && !isCount(node) && !readsANumber) {
        continue;
      }
      List<Long> argument = List.of(EvaluationLimits.operandsOf(node.expr()).get(0).id());
      Doubts.Place place =
          new Doubts.Place(
              where, function(node).contains("@sortBy") ? "sortBy" : text.apply(node.expr()));
      for (Misreading one : misreadings) {
        checks.add(
            new Argument(OF_THE_RESULT.contains(one) ? List.of(node.id()) : argument, place, one));
      }
      if (readsANumber) {
        checks.add(new ThousandsCheck(argument, place));
      }
      if (function(node).equals("int")) {
        checks.add(
            new TwoMeaningsCheck(
                argument,
                place,
                value -> value instanceof Number n && EpochNumbers.isInMillis(n.doubleValue()),
                value -> value instanceof Instant,
                "gives seconds for a timestamp, and other documents seem to hold milliseconds."
                    + " Test the type first."));
        checks.add(
            new TwoMeaningsCheck(
                argument,
                place,
                TwoMeaningsCheck.A_TEXT,
                Misreading::hasAFraction,
                "reads texts for some documents, and cuts off the fraction of a number for others."
                    + " To keep that, use double(), or convert only the texts."));
      }
      if (isCount(node)) {
        checks.add(
            new TwoMeaningsCheck(
                argument,
                place,
                TwoMeaningsCheck.A_TEXT,
                value -> value instanceof List || value instanceof Map,
                "counts elements for some documents, and the characters of a text for others. Test"
                    + " the type first, as in type(x) == list."));
      }
    }
    return checks;
  }

  private static List<Misreading> misreadings(CelNavigableExpr call, List<CelNavigableExpr> all) {
    List<Misreading> usual = Misreading.OF_THE_FIRST_ARGUMENT.get(function(call));
    return switch (function(call)) {
      case "getMonth", "getDayOfMonth", "getDayOfYear" ->
          isKnownToCountFromZero(call) ? List.of() : List.of(COUNTS_FROM_ZERO);
      case "matches" ->
          KeyCheck.textOf(second(call))
              .flatMap(Regexes::fitsOnlyInPart)
              .map(FunctionChecks::partMatch)
              .stream()
              .toList();
      case "getMilliseconds" ->
          all.stream().map(FunctionChecks::function).anyMatch("getSeconds"::equals)
              ? List.of()
              : isAddedTo(call) ? usual : List.of(Misreading.NO_EPOCH_TIME, usual.get(0));
      case "getSeconds" ->
          all.stream().map(FunctionChecks::function).anyMatch("getMinutes"::equals)
              ? usual
              : List.of(Misreading.SECOND_OF_THE_MINUTE);
      case "int", "round", "math.round", "math.floor", "math.ceil", "math.trunc" ->
          isAValueThatIsScaled(call) ? List.of(Misreading.CUTS_BEFORE_SCALING) : usual;
      case "type" -> ofATypeTest(call, all);
      case "_/_" -> hidesItsResult(call) ? List.of(Misreading.NOT_FINITE) : usual;
      case "orValue" -> isReadyForNull(call, all) ? List.of() : List.of(Misreading.KEEPS_NULL);
      case "split" -> usesPartsUntrimmed(call, all) ? List.of(Misreading.KEEPS_SPACES) : usual;
      case "replace" -> Stream.concat(usual.stream(), ofAPath(call).stream()).toList();
      case "parseTime" -> ofTimePatterns(second(call));
      default -> usual;
    };
  }

  /** Not where it takes only the first part, counts the parts or joins them again. */
  private static boolean usesPartsUntrimmed(CelNavigableExpr split, List<CelNavigableExpr> all) {
    return KeyCheck.textOf(second(split)).filter(by -> by.matches("[,;|:/]")).isPresent()
        && split
            .parent()
            .filter(use -> function(use).matches("size|join") || takesTheFirst(use))
            .isEmpty()
        && all.stream().map(FunctionChecks::function).noneMatch("trim"::equals);
  }

  /** Not where the expression speaks of an empty text, or only counts, joins or searches. */
  private static Optional<Misreading> emptyPart(
      CelNavigableExpr split, List<CelNavigableExpr> all) {
    if (!function(split).equals("split")
        || all.stream()
            .anyMatch(
                node ->
                    function(node).matches("size|join|@in")
                        || KeyCheck.textOf(node.expr()).filter(String::isEmpty).isPresent())) {
      return Optional.empty();
    }
    return Optional.of(
        split
            .parent()
            .filter(FunctionChecks::takesOnePart)
            .map(use -> Misreading.ofAnEmptyPart(second(use).constantOrDefault()))
            .orElse(Misreading.ANY_EMPTY_PART));
  }

  private static boolean takesTheFirst(CelNavigableExpr call) {
    return takesOnePart(call) && isZero(second(call));
  }

  private static boolean takesOnePart(CelNavigableExpr call) {
    return function(call).matches("_\\[\\??_]");
  }

  /** The first part is there at any depth, and is how an expression tells the depths apart. */
  private static boolean takesAParentFromThePath(CelNavigableExpr node) {
    return function(node).equals("split")
        && EvaluationLimits.operandsOf(node.expr()).get(0).identOrDefault().name().equals("path")
        && node.parent()
            .filter(index -> function(index).equals("_[_]"))
            .map(FunctionChecks::second)
            .filter(index -> index.getKind() == CelExpr.ExprKind.Kind.CONSTANT && !isZero(index))
            .isPresent();
  }

  private static ExpressionWatch.Check ofDepths(CelNavigableExpr split, Position where) {
    return new TwoMeaningsCheck(
        List.of(split.id()),
        new Doubts.Place(where, "a part of `path`"),
        value -> value instanceof List<?> parts && parts.size() > 2,
        value -> value instanceof List<?> parts && parts.size() == 2,
        "is a parent's id for some documents, and their own for those of a top-level collection."
            + " Choose one depth with a path such as users/*/posts.");
  }

  /** Unlike int(doc.age / 10) * 10, which is there to cut. */
  private static boolean isAValueThatIsScaled(CelNavigableExpr call) {
    return call.parent().map(FunctionChecks::function).filter("_*_"::equals).isPresent()
        && call.allNodes()
            .map(FunctionChecks::function)
            .noneMatch(one -> one.matches("_[-+*/%]_|div"));
  }

  /** `type(x) != int` is how one finds the doubles. */
  private static List<Misreading> ofATypeTest(CelNavigableExpr call, List<CelNavigableExpr> all) {
    if (asksOnlyFor("double", "int", call, all)) {
      return List.of(Misreading.LEAVES_OUT_INTEGERS);
    }
    return asksOnlyFor("int", "double", call, all)
            && function(call.parent().orElseThrow()).equals("_==_")
        ? List.of(Misreading.LEAVES_OUT_FRACTIONS)
        : List.of();
  }

  private static boolean asksOnlyFor(
      String type, String other, CelNavigableExpr call, List<CelNavigableExpr> all) {
    return comparedWith(call).anyMatch(side -> side.identOrDefault().name().equals(type))
        && all.stream().noneMatch(node -> node.expr().identOrDefault().name().equals(other));
  }

  private static boolean isAddedTo(CelNavigableExpr call) {
    return call.parent().map(FunctionChecks::function).filter("_+_"::equals).isPresent();
  }

  /** A quotient that is stored has a warning of its own. */
  private static boolean hidesItsResult(CelNavigableExpr call) {
    return comparedWith(call).findAny().isPresent()
        || call.parent().map(FunctionChecks::function).filter("string"::equals).isPresent();
  }

  /** A `replace` with a count says how many it means. */
  private static Optional<Misreading> ofAPath(CelNavigableExpr replace) {
    List<CelExpr> operands = EvaluationLimits.operandsOf(replace.expr());
    return operands.size() == 3 && operands.get(0).identOrDefault().name().equals("path")
        ? KeyCheck.textOf(operands.get(1))
            .filter(part -> part.length() > 1)
            .map(Misreading::ofARepeatedPart)
        : Optional.empty();
  }

  private static Misreading partMatch(Predicate<String> fitsOnlyInPart) {
    return new Misreading(
        value ->
            value instanceof String one
                && one.length() <= LONGEST_SEARCHED
                && fitsOnlyInPart.test(one),
        "is true for a text of which only a part fits. Write ^(...)$ for the whole text, or .* on"
            + " both sides if a part is enough.");
  }

  private static List<Misreading> ofTimePatterns(CelExpr argument) {
    List<String> patterns =
        Stream.concat(Stream.of(argument), argument.listOrDefault().elements().stream())
            .flatMap(one -> KeyCheck.textOf(one).stream())
            .toList();
    if (patterns.stream()
        .anyMatch(one -> patterns.stream().anyMatch(other -> isSwapOf(one, other)))) {
      return List.of(Misreading.EITHER_WAY_ROUND);
    }
    return patterns.stream().anyMatch(one -> one.matches("(?s)(.*[^y])?yy([^y].*)?"))
        ? List.of(Misreading.FAR_AHEAD)
        : List.of();
  }

  private static boolean isSwapOf(String one, String other) {
    return one.indexOf('d') < one.indexOf('M')
        && other.indexOf('d') > other.indexOf('M')
        && DAY_OR_MONTH
            .matcher(one)
            .replaceAll("#")
            .equals(DAY_OR_MONTH.matcher(other).replaceAll("#"));
  }

  /** The expression speaks of null, or null gives the same answer as the fallback would. */
  private static boolean isReadyForNull(CelNavigableExpr call, List<CelNavigableExpr> all) {
    return comparedWith(call)
            .anyMatch(
                other ->
                    other.getKind() == CelExpr.ExprKind.Kind.CONSTANT
                        && !other.constant().equals(second(call).constantOrDefault()))
        || all.stream()
            .anyMatch(
                node ->
                    node.expr().constantOrDefault().getKind() == CelConstant.Kind.NULL_VALUE
                        || function(node).matches("coalesce|type|optional.ofNonZeroValue"));
  }

  private static CelExpr second(CelNavigableExpr call) {
    return EvaluationLimits.operandsOf(call.expr()).get(1);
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
