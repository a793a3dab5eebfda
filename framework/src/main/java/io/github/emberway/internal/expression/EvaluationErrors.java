package io.github.emberway.internal.expression;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Throwables;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelErrorCode;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.navigation.CelNavigableAst;
import dev.cel.parser.CelUnparserFactory;
import dev.cel.runtime.CelEvaluationException;
import io.github.emberway.internal.celruntime.CelValues;
import io.github.emberway.internal.celruntime.EvaluationLimits;
import io.github.emberway.internal.syntax.JavaScriptHints;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.MissingFieldException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Says why an evaluation failed, in terms of the expression. CEL's own messages are never passed
 * on, because they quote the values of documents.
 */
final class EvaluationErrors {
  private static final Pattern OFFSET = Pattern.compile("^evaluation error at <input>:(\\d{1,9})");

  private final CelAbstractSyntaxTree ast;
  private final Map<Integer, CelExpr> byOffset = new HashMap<>();
  private final Map<Long, String> labels = new ConcurrentHashMap<>();

  EvaluationErrors(CelAbstractSyntaxTree ast) {
    this.ast = ast;
    Map<Long, Integer> offsets = ast.getSource().getPositionsMap();
    // The nodes that a macro expands to share one offset, and the outermost stands for them.
    CelNavigableAst.fromAst(ast)
        .getRoot()
        .allNodes()
        .forEach(node -> byOffset.putIfAbsent(offsets.getOrDefault(node.id(), -1), node.expr()));
  }

  /** {@code again} repeats the evaluation, and gives each node's value to a listener. */
  InvalidDataException explain(
      CelEvaluationException failure, Consumer<BiConsumer<CelExpr, Object>> again) {
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      if (cause instanceof InvalidDataException ours) {
        return ours;
      }
    }
    if (failure.getErrorCode() == CelErrorCode.DUPLICATE_ATTRIBUTE
        || String.valueOf(Throwables.getRootCause(failure).getMessage())
            .startsWith("insert failed: key")) {
      return new InvalidDataException("two entries of a map that it makes have the same key");
    }
    Matcher offset = OFFSET.matcher(String.valueOf(failure.getMessage()));
    CelExpr node =
        offset.find()
            ? byOffset.getOrDefault(Integer.valueOf(offset.group(1)), ast.getExpr())
            : ast.getExpr();
    String label = label(node);
    Supplier<Map<Long, Object>> values = () -> valuesAtTheFailure(node, again);
    return switch (failure.getErrorCode()) {
      case ATTRIBUTE_NOT_FOUND ->
          isLengthOfListOrText(node, values)
              ? new InvalidDataException(label + " is JavaScript; " + JavaScriptHints.LENGTH)
              : new MissingFieldException(
                  node.selectOrDefault().testOnly() ? label(node.select().operand()) : label,
                  whyMissing(node, values));
      case INDEX_OUT_OF_BOUNDS -> new InvalidDataException(label + " is out of range");
      case DIVIDE_BY_ZERO -> new InvalidDataException(label + " divides by zero");
      case NUMERIC_OVERFLOW -> new InvalidDataException(label + " overflows");
      case BAD_FORMAT ->
          new InvalidDataException(
              label + " cannot read its argument, which is in another format or out of range");
      default ->
          new InvalidDataException(
              String.valueOf(failure.getMessage()).contains("substring failure")
                  ? label + " reaches past an end of the text"
                  : doesNotWork(node, again));
    };
  }

  String doesNotWork(CelExpr node, Consumer<BiConsumer<CelExpr, Object>> again) {
    return label(node) + " does not work" + operands(node, valuesAtTheFailure(node, again));
  }

  /**
   * `exists` and `all` go on after an element has failed. That shows when an operand is worked out
   * again before the call has given a value.
   */
  private static Map<Long, Object> valuesAtTheFailure(
      CelExpr failed, Consumer<BiConsumer<CelExpr, Object>> again) {
    List<Long> operands = failed.callOrDefault().args().stream().map(CelExpr::id).toList();
    Map<Long, Object> values = new HashMap<>();
    AtomicBoolean isPast = new AtomicBoolean();
    again.accept(
        (node, value) -> {
          if (isPast.get() || (operands.contains(node.id()) && values.containsKey(node.id()))) {
            isPast.set(true);
          } else if (node.id() == failed.id()
              && !operands.isEmpty()
              && !(value instanceof Exception)) {
            operands.forEach(values::remove);
          } else {
            values.put(node.id(), value);
          }
        });
    return values;
  }

  /** A lookup that finds no document gives null, and it is not the field that is amiss then. */
  private static String whyMissing(CelExpr node, Supplier<Map<Long, Object>> values) {
    CelExpr holder = node.selectOrDefault().operand();
    String name = holder.identOrDefault().name();
    if (node.selectOrDefault().testOnly()) {
      Object tested = values.get().get(holder.id());
      return tested == null ? "" : " as a map, because it is " + CelValues.kind(tested);
    }
    if (name.isEmpty() || name.equals("doc")) {
      return "";
    }
    Object value = values.get().get(holder.id());
    return value != null && CelValues.isNull(value) ? ", because " + name + " is null" : "";
  }

  /** As a missing field, it would quietly match nothing. */
  private static boolean isLengthOfListOrText(CelExpr node, Supplier<Map<Long, Object>> values) {
    CelExpr.CelSelect select = node.selectOrDefault();
    Object holder =
        select.field().equals("length") && !select.testOnly()
            ? values.get().get(select.operand().id())
            : null;
    return holder instanceof List || holder instanceof String;
  }

  private String operands(CelExpr node, Map<Long, Object> values) {
    List<CelExpr> operands =
        switch (node.getKind()) {
          case CALL -> EvaluationLimits.operandsOf(node);
          case COMPREHENSION -> List.of(node.comprehension().iterRange());
          default -> List.of(node);
        };
    String facts =
        operands.stream()
            .filter(
                operand ->
                    operand.getKind() != CelExpr.ExprKind.Kind.CONSTANT
                        && values.containsKey(operand.id()))
            .map(
                operand ->
                    label(operand)
                        + " is "
                        + CelValues.kind(requireNonNull(values.get(operand.id()))))
            .collect(joining(" and "));
    return facts.isEmpty() ? "" : " when " + facts;
  }

  /** A field as its path, and anything else as its source text. */
  String label(CelExpr node) {
    return labels.computeIfAbsent(
        node.id(),
        id -> {
          String text;
          try {
            text =
                CelUnparserFactory.newUnparser()
                    .unparse(CelAbstractSyntaxTree.newParsedAst(node, ast.getSource()));
          } catch (RuntimeException e) {
            return "the expression";
          }
          return text.matches("doc\\.[\\w.]+")
              ? text.substring("doc.".length())
              : Text.shorten(text, 100);
        });
  }
}
