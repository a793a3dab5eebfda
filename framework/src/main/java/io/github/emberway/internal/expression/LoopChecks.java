package io.github.emberway.internal.expression;

import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Notices a loop that meets a map where its author expects a list. */
final class LoopChecks {
  private static final Pattern IGNORES_ORDER =
      Pattern.compile("sort|.*@sortBy.*|size|sum|@in|sets\\..*|math\\.@(max|min)");

  /** Such a map stands for a list, in all but its order. */
  private static final Misreading NUMBERED_KEYS =
      new Misreading(
          value ->
              value instanceof Map<?, ?> map
                  && IntStream.rangeClosed(1, 10)
                      .allMatch(i -> map.containsKey(Integer.toString(i))),
          "makes a list from a map whose keys are numbers, and takes 10 before 2. Loop over"
              + " m.map(k, k).sortBy(k, int(k)) for their order as numbers.");

  private static final Misreading UNSET_FLAGS =
      new Misreading(
          value -> isASet(value) && ((Map<?, ?>) value).containsValue(false),
          "takes the keys of a map of flags, and also those that are false. Leave those out with"
              + " m.filter(k, m[k]).");

  private LoopChecks() {}

  static List<ExpressionWatch.Check> of(
      CelNavigableExpr node,
      List<CelNavigableExpr> all,
      Position where,
      Function<CelExpr, String> text) {
    CelExpr.CelComprehension loop = node.expr().comprehension();
    List<Long> range = List.of(loop.iterRange().id());
    Doubts.Place place = new Doubts.Place(where, "the loop over " + text.apply(loop.iterRange()));
    List<ExpressionWatch.Check> checks = new ArrayList<>();
    if (loop.accuInit().getKind() == CelExpr.ExprKind.Kind.LIST && keepsItsOrder(node)) {
      checks.add(new FunctionChecks.Argument(range, place, NUMBERED_KEYS));
    }
    if (!readsItsValues(node) && isTheOnlyUse(loop.iterRange(), all, text)) {
      checks.add(new FunctionChecks.Argument(range, place, UNSET_FLAGS));
    }
    if (loop.iterVar2().isEmpty()) {
      checks.add(
          new TwoMeaningsCheck(
              range,
              place,
              value -> value instanceof List<?> list && !list.isEmpty(),
              value -> value instanceof Map<?, ?> map && !map.isEmpty(),
              "takes a list's elements for some documents, and a map's keys for others. For the"
                  + " values of both, use transformList(k, v, ...)."));
    } else {
      checks.add(
          new TwoMeaningsCheck(
              range,
              place,
              value -> value instanceof List<?> list && !list.isEmpty(),
              LoopChecks::isASet,
              "takes a list's elements for some documents, and true or false for others, where a"
                  + " map holds its data in its keys. Test the type first, as in type(x) =="
                  + " list."));
    }
    return checks;
  }

  private static boolean readsItsValues(CelNavigableExpr loop) {
    String value = loop.expr().comprehension().iterVar2();
    return !value.isEmpty()
        && loop.allNodes().anyMatch(one -> one.expr().identOrDefault().name().equals(value));
  }

  /** An expression that names the map a second time may well look at its values. */
  private static boolean isTheOnlyUse(
      CelExpr range, List<CelNavigableExpr> all, Function<CelExpr, String> text) {
    return all.stream()
            .filter(other -> !other.expr().selectOrDefault().testOnly())
            .filter(other -> other.getKind() == range.getKind())
            .filter(
                other ->
                    other
                        .expr()
                        .callOrDefault()
                        .function()
                        .equals(range.callOrDefault().function()))
            .filter(other -> text.apply(other.expr()).equals(text.apply(range)))
            .count()
        == 1;
  }

  private static boolean isASet(Object value) {
    return value instanceof Map<?, ?> map
        && !map.isEmpty()
        && map.values().stream().allMatch(Boolean.class::isInstance);
  }

  /** False if something around it sorts, counts or searches its list. */
  private static boolean keepsItsOrder(CelNavigableExpr node) {
    return Stream.iterate(node.parent(), Optional::isPresent, at -> at.orElseThrow().parent())
        .flatMap(Optional::stream)
        .noneMatch(
            around -> IGNORES_ORDER.matcher(around.expr().callOrDefault().function()).matches());
  }
}
