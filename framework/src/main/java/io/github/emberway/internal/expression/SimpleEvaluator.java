package io.github.emberway.internal.expression;

import com.google.firestore.v1.Value;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Answers the plainest expressions without CEL's interpreter, which would take a tenth of a run's
 * CPU: fields, constants, {@code has}, joined text, equality and logic.
 *
 * <p>It never fails and never converts. At anything unusual, such as a missing field or two kinds
 * of value, it gives up, and CEL evaluates the whole expression.
 */
@FunctionalInterface
interface SimpleEvaluator {
  /** Short enough that no expression can reach a limit of {@link EvaluationLimits}. */
  int LONGEST_TEXT = 10_000;

  /** A string, an integer or a boolean; or null to ask CEL. */
  @Nullable Object answer(Map<String, Value> doc);

  /** Empty if the expression uses anything else. */
  static Optional<SimpleEvaluator> of(CelExpr expression) {
    return switch (expression.getKind()) {
      case CONSTANT -> constant(expression.constant()).map(value -> doc -> value);
      case SELECT -> select(expression.select());
      case CALL -> call(expression.call());
      default -> Optional.empty();
    };
  }

  private static Optional<Object> constant(CelConstant constant) {
    return switch (constant.getKind()) {
      case STRING_VALUE -> Optional.of(constant.stringValue());
      case INT64_VALUE -> Optional.of(constant.int64Value());
      case BOOLEAN_VALUE -> Optional.of(constant.booleanValue());
      default -> Optional.empty();
    };
  }

  private static Optional<SimpleEvaluator> select(CelExpr.CelSelect select) {
    String field = select.field();
    boolean presence = select.testOnly();
    return map(select.operand())
        .map(
            holder ->
                doc -> {
                  Map<String, Value> fields = holder.apply(doc);
                  if (fields == null) {
                    return null;
                  }
                  Value value = fields.get(field);
                  if (presence) {
                    return value != null;
                  }
                  return value == null ? null : plain(value);
                });
  }

  /** Finds {@code doc} or a map inside it, and gives null where there is none. */
  private static Optional<Function<Map<String, Value>, @Nullable Map<String, Value>>> map(
      CelExpr path) {
    if (path.identOrDefault().name().equals("doc")) {
      return Optional.of(doc -> doc);
    }
    if (path.getKind() != CelExpr.ExprKind.Kind.SELECT || path.select().testOnly()) {
      return Optional.empty();
    }
    String field = path.select().field();
    return map(path.select().operand())
        .map(
            holder ->
                doc -> {
                  Map<String, Value> fields = holder.apply(doc);
                  Value value = fields == null ? null : fields.get(field);
                  return value != null && Values.isMap(value) ? Values.fields(value) : null;
                });
  }

  private static @Nullable Object plain(Value value) {
    return switch (value.getValueTypeCase()) {
      case STRING_VALUE -> value.getStringValue();
      case INTEGER_VALUE -> value.getIntegerValue();
      case BOOLEAN_VALUE -> value.getBooleanValue();
      default -> null;
    };
  }

  private static Optional<SimpleEvaluator> call(CelExpr.CelCall call) {
    List<SimpleEvaluator> operands = new ArrayList<>();
    call.args().forEach(operand -> of(operand).ifPresent(operands::add));
    if (operands.isEmpty() || operands.size() < call.args().size()) {
      return Optional.empty();
    }
    SimpleEvaluator first = operands.get(0);
    SimpleEvaluator last = operands.get(operands.size() - 1);
    return Optional.ofNullable(
        switch (call.function()) {
          case "_+_" -> doc -> joined(first.answer(doc), last.answer(doc));
          case "_==_" -> doc -> equal(first.answer(doc), last.answer(doc));
          case "_!=_" -> doc -> not(equal(first.answer(doc), last.answer(doc)));
          case "!_" -> doc -> not(first.answer(doc));
          case "_&&_" -> choice(first, doc -> truth(last.answer(doc)), doc -> false);
          case "_||_" -> choice(first, doc -> true, doc -> truth(last.answer(doc)));
          case "_?_:_" -> choice(first, operands.get(1), last);
          default -> null;
        });
  }

  private static SimpleEvaluator choice(
      SimpleEvaluator test, SimpleEvaluator ifTrue, SimpleEvaluator ifFalse) {
    return doc ->
        test.answer(doc) instanceof Boolean holds ? (holds ? ifTrue : ifFalse).answer(doc) : null;
  }

  private static @Nullable String joined(@Nullable Object a, @Nullable Object b) {
    return a instanceof String left
            && b instanceof String right
            && left.length() + right.length() <= LONGEST_TEXT
        ? left.concat(right)
        : null;
  }

  private static @Nullable Boolean equal(@Nullable Object a, @Nullable Object b) {
    return (a != null && b != null && a.getClass() == b.getClass()) ? a.equals(b) : null;
  }

  private static @Nullable Boolean truth(@Nullable Object value) {
    return value instanceof Boolean holds ? holds : null;
  }

  private static @Nullable Boolean not(@Nullable Object value) {
    return value instanceof Boolean holds ? !holds : null;
  }
}
