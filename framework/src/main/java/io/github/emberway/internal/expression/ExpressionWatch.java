package io.github.emberway.internal.expression;

import com.google.common.collect.ImmutableListMultimap;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.navigation.CelNavigableExpr;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.text.Position;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Watches an expression's evaluations for what CEL lets pass in silence. Thread-safe. */
final class ExpressionWatch {
  /** Looks at the values of one node's operands. */
  interface Check {
    /**
     * The ids of those operands, in the order in which they are worked out. There are one or two.
     */
    List<Long> operands();

    /** {@code first} and {@code last} are the same if there is one. */
    void see(Object first, Object last, Doubts doubts);

    /**
     * Whether it must see the next evaluation, which the shortcut could otherwise answer. False for
     * a check of calls or values at which the shortcut gives up.
     */
    default boolean isOpen(Doubts doubts) {
      return false;
    }
  }

  /** How many elements or keys of one value a check looks at. */
  static final int MOST_LOOKED_AT = 200;

  private final List<Check> checks = new ArrayList<>();
  private final ImmutableListMultimap<Long, Check> byOperand;

  /** {@code text} gives a node as its author wrote it. */
  ExpressionWatch(CelAbstractSyntaxTree ast, Position where, Function<CelExpr, String> text) {
    List<CelNavigableExpr> nodes = CelNavigableAst.fromAst(ast).getRoot().allNodes().toList();
    checks.addAll(KeyCheck.all(nodes, where, text));
    checks.addAll(PresenceCheck.all(nodes, where));
    checks.addAll(EqualityChecks.all(nodes, where, text));
    checks.addAll(OperatorChecks.all(nodes, where, text));
    checks.addAll(FunctionChecks.all(nodes, where, text));
    for (CelNavigableExpr node : nodes) {
      NearTextChecks.ofContains(node.expr(), where, text).ifPresent(checks::add);
      NearTextChecks.ofAPart(node, nodes, where, text).ifPresent(checks::add);
    }
    ImmutableListMultimap.Builder<Long, Check> all = ImmutableListMultimap.builder();
    checks.forEach(check -> check.operands().forEach(id -> all.put(id, check)));
    this.byOperand = all.build();
  }

  /** Whether an evaluation has to go through the interpreter, for this to see it. */
  boolean needsToSee(Doubts doubts) {
    for (Check check : checks) {
      if (check.isOpen(doubts)) {
        return true;
      }
    }
    return false;
  }

  /** Takes the values of one evaluation's nodes, in the order in which they are worked out. */
  BiConsumer<CelExpr, Object> evaluation(Doubts doubts) {
    if (checks.isEmpty()) {
      return (node, value) -> {};
    }
    IdentityHashMap<Check, Object> firsts = new IdentityHashMap<>(2);
    return (node, value) -> {
      for (Check check : byOperand.get(node.id())) {
        List<Long> operands = check.operands();
        if (operands.size() == 1) {
          check.see(value, value, doubts);
        } else if (operands.get(0) == node.id()) {
          firsts.put(check, value);
        } else {
          Optional.ofNullable(firsts.remove(check))
              .ifPresent(first -> check.see(first, value, doubts));
        }
      }
    };
  }
}
