package io.github.emberway.internal.celruntime;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multimap;
import com.google.common.collect.Multiset;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.navigation.CelNavigableExpr;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Finds a call that has failed, in an evaluation that reports only a missing field. Where both
 * sides of {@code ||} fail, or two elements in {@code exists}, CEL gives the first error.
 * Thread-safe.
 */
public final class HiddenErrors {
  private static final ImmutableSet<String> LOGIC = ImmutableSet.of("_||_", "_&&_");

  /** Those that need not work out all operands, and those that fail at a missing key. */
  private static final ImmutableSet<String> NOT_WATCHED =
      ImmutableSet.of("_||_", "_&&_", "_?_:_", "or", "orValue", "_[_]", "@not_strictly_false");

  private final Map<Long, CelExpr> byLastOperand = new LinkedHashMap<>();

  /** For each {@code ||} and {@code &&}, the calls below it. */
  private final Multimap<Long, Long> below = LinkedHashMultimap.create();

  public HiddenErrors(CelAbstractSyntaxTree ast) {
    for (CelNavigableExpr node : CelNavigableAst.fromAst(ast).getRoot().allNodes().toList()) {
      if (node.getKind() == CelExpr.ExprKind.Kind.CALL
          && !NOT_WATCHED.contains(function(node))
          && couldDecideAlone(node)) {
        List<CelExpr> operands = EvaluationLimits.operandsOf(node.expr());
        if (!operands.isEmpty()) {
          byLastOperand.put(operands.get(operands.size() - 1).id(), node.expr());
          logicAbove(node).forEach(logic -> below.put(logic.id(), node.id()));
        }
      }
    }
  }

  public boolean mayBeAny() {
    return !byLastOperand.isEmpty();
  }

  /** {@code again} repeats the evaluation, and gives each node's value to a listener. */
  public Optional<CelExpr> find(Consumer<BiConsumer<CelExpr, Object>> again) {
    Multiset<Long> unanswered = HashMultiset.create();
    again.accept(
        (node, value) -> {
          if (!(value instanceof Exception)) {
            unanswered.remove(node.id());
            below.get(node.id()).forEach(call -> unanswered.setCount(call, 0));
            Optional.ofNullable(byLastOperand.get(node.id()))
                .ifPresent(call -> unanswered.add(call.id()));
          }
        });
    return byLastOperand.values().stream()
        .filter(call -> unanswered.contains(call.id()))
        .findFirst();
  }

  /** Beside a missing field in {@code a && b}, no value of b would make a match. */
  private static boolean couldDecideAlone(CelNavigableExpr call) {
    return logicAbove(call)
        .findFirst()
        .filter(
            logic ->
                function(logic).equals("_||_")
                    == (above(logic).filter(one -> function(one).equals("!_")).count() % 2 == 0))
        .isPresent();
  }

  private static Stream<CelNavigableExpr> logicAbove(CelNavigableExpr node) {
    return above(node).filter(one -> LOGIC.contains(function(one)));
  }

  private static Stream<CelNavigableExpr> above(CelNavigableExpr node) {
    return Stream.iterate(
            node.parent(), Optional::isPresent, one -> one.flatMap(CelNavigableExpr::parent))
        .flatMap(Optional::stream);
  }

  private static String function(CelNavigableExpr node) {
    return node.expr().callOrDefault().function();
  }
}
