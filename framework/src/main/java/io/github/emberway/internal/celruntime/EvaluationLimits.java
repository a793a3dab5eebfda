package io.github.emberway.internal.celruntime;

import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.common.navigation.CelNavigableExpr;
import dev.cel.common.values.CelByteString;
import io.github.emberway.internal.value.InvalidDataException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Bounds what one evaluation may cost, by watching every value that it computes. */
public final class EvaluationLimits {
  static final int MAX_ELEMENTS = 250_000;
  public static final String TOO_COSTLY =
      "the expression costs too much (the limits are 1,000,000 operations, 250,000 elements in a"
          + " list and 4,000,000 characters in a text)";

  private static final int MAX_OPERATIONS = 1_000_000;
  static final int MAX_CHARACTERS = 4_000_000;
  private static final int UNITS_PER_OPERATION = 32;

  /** Functions whose one call can do harm, so that it has to be priced before it runs. */
  private static final Set<String> COSTLY =
      Set.of(
          "lists.range",
          "replace",
          "join",
          "flatten",
          "distinct",
          "sort",
          "@in",
          "sum",
          "sets.contains",
          "sets.equivalent",
          "sets.intersects",
          "regex.replace",
          "regex.extract",
          "regex.extractAll");

  private static final Set<String> COPY_MAPS = Set.of("_+_", "without");

  private final Map<Long, CelExpr> callOfOperand;
  private final Map<Long, Object> operands = new HashMap<>();
  private long operations;

  public EvaluationLimits(Map<Long, CelExpr> callOfOperand) {
    this.callOfOperand = callOfOperand;
  }

  /** The calls that are priced beforehand, by the ids of their operands. */
  public static Map<Long, CelExpr> costlyCalls(CelAbstractSyntaxTree ast) {
    Map<Long, CelExpr> calls = new HashMap<>();
    CelNavigableAst.fromAst(ast)
        .getRoot()
        .allNodes()
        .map(CelNavigableExpr::expr)
        .filter(node -> COSTLY.contains(node.callOrDefault().function()))
        .forEach(call -> operandsOf(call).forEach(operand -> calls.put(operand.id(), call)));
    return calls;
  }

  public static List<CelExpr> operandsOf(CelExpr call) {
    return Stream.concat(call.call().target().stream(), call.call().args().stream()).toList();
  }

  public void charge(CelExpr node, Object value) {
    operations++;
    if (node.getKind() == CelExpr.ExprKind.Kind.CALL) {
      chargeText(
          value instanceof String text
              ? text.length()
              : value instanceof CelByteString bytes ? bytes.size() : 0);
      limit(value instanceof List<?> list ? list.size() : 0, MAX_ELEMENTS);
      if (value instanceof Map<?, ?> map && COPY_MAPS.contains(node.call().function())) {
        operations += map.size() / 4;
      }
    }
    CelExpr call = callOfOperand.isEmpty() ? null : callOfOperand.get(node.id());
    if (call != null) {
      operands.put(node.id(), value);
      List<CelExpr> all = operandsOf(call);
      if (all.get(all.size() - 1).id() == node.id()) {
        price(
            call.call().function(),
            all.stream().map(operand -> operands.getOrDefault(operand.id(), "")).toList());
      }
    }
    check();
  }

  /** Must also be called at the end, since `||` and `exists` can swallow an error. */
  public void check() {
    if (operations > MAX_OPERATIONS) {
      throw new InvalidDataException(TOO_COSTLY);
    }
  }

  private void price(String function, List<Object> arguments) {
    Object first = arguments.get(0);
    long lastLength =
        arguments.get(arguments.size() - 1) instanceof String text ? text.length() : 0;
    if (function.equals("lists.range") && first instanceof Long count) {
      limit(count, MAX_ELEMENTS);
      operations += Math.max(0, count) / UNITS_PER_OPERATION;
    } else if (function.equals("replace")
        && first instanceof String text
        && arguments.get(1) instanceof String old) {
      long matches =
          old.isEmpty()
              ? text.length()
              : (text.length() - text.replace(old, "").length()) / old.length();
      chargeText(matches * lastLength);
    } else if (function.startsWith("regex.")) {
      chargeText(first instanceof String text ? text.length() : 0);
    } else if (function.startsWith("sets.")) {
      operations +=
          first instanceof List<?> a && arguments.get(1) instanceof List<?> b
              ? (long) a.size() * b.size() / UNITS_PER_OPERATION
              : 0;
    } else if (function.equals("@in")) {
      operations +=
          arguments.get(1) instanceof List<?> list ? list.size() / UNITS_PER_OPERATION : 0;
    } else if (first instanceof List<?> list) {
      chargeText(function.equals("join") ? weigh(list) + list.size() * lastLength : 0);
      operations +=
          function.equals("distinct")
              ? (long) list.size() * list.size() / UNITS_PER_OPERATION / 8
              : 0;
      weigh(list);
    }
  }

  /** Charges for every element, however often lists share it, and returns their characters. */
  private long weigh(List<?> list) {
    long characters = 0;
    for (Object element : list) {
      operations++;
      check();
      characters +=
          element instanceof List<?> inner
              ? weigh(inner)
              : element instanceof String text ? text.length() : 0;
    }
    return characters;
  }

  private void chargeText(long characters) {
    limit(characters, MAX_CHARACTERS);
    operations += characters / UNITS_PER_OPERATION / 4;
  }

  private void limit(long size, int most) {
    if (size > most) {
      operations += MAX_OPERATIONS;
      check();
    }
  }
}
