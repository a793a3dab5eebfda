package io.github.emberway.internal.expression;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import com.google.firestore.v1.Value;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import io.github.emberway.internal.celruntime.EvaluationLimits;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Answers the plainest expressions without CEL's interpreter, which would take a tenth of a run's
 * CPU: fields, variables, constants, {@code has}, joined text, digits as an integer, equality and
 * logic.
 *
 * <p>It never fails. At anything unusual, such as a missing field or two kinds of value, it gives
 * up, and CEL evaluates the whole expression.
 */
@FunctionalInterface
interface SimpleEvaluator {
  /** Short enough that no expression can reach a limit of {@link EvaluationLimits}. */
  int LONGEST_TEXT = 10_000;

  /** A string, an integer or a boolean; or null to ask CEL. */
  @Nullable Object answer(Scope scope);

  /**
   * Empty if the expression uses anything else. {@code variables} are those beside every step's.
   */
  static Optional<SimpleEvaluator> of(CelExpr expression, Set<String> variables) {
    return switch (expression.getKind()) {
      case CONSTANT -> constant(expression.constant()).map(value -> scope -> value);
      case IDENT -> identifier(expression.ident().name(), variables);
      case SELECT -> select(expression.select(), variables);
      case CALL -> call(expression.call(), variables);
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

  private static Optional<SimpleEvaluator> identifier(String name, Set<String> variables) {
    return Optional.ofNullable(
        switch (name) {
          case "id" -> scope -> Names.id(scope.read().getName());
          case "path" -> scope -> Names.relative(scope.read().getName());
          default -> variables.contains(name) ? scope -> plain(variable(scope, name)) : null;
        });
  }

  /** The null value for a lookup that fails, since CEL may not come to need it. */
  private static Value variable(Scope scope, String name) {
    try {
      return scope.variables().apply(name);
    } catch (InvalidDataException e) {
      return Values.NULL;
    }
  }

  private static Optional<SimpleEvaluator> select(CelExpr.CelSelect select, Set<String> variables) {
    String field = select.field();
    boolean presence = select.testOnly();
    return map(select.operand(), variables)
        .map(
            holder ->
                scope -> {
                  Map<String, Value> fields = holder.apply(scope);
                  if (fields == null) {
                    return null;
                  }
                  Value value = fields.get(field);
                  if (presence) {
                    // PresenceCheck has to see a blank one.
                    return value != null && Values.blank(value) != null
                        ? null
                        : (Object) (value != null);
                  }
                  return value == null ? null : plain(value);
                });
  }

  /** Finds {@code doc} or a map inside it, and gives null where there is none. */
  private static Optional<Function<Scope, @Nullable Map<String, Value>>> map(
      CelExpr path, Set<String> variables) {
    if (path.identOrDefault().name().equals("doc")) {
      return Optional.of(Scope::fields);
    }
    String name = path.identOrDefault().name();
    if (variables.contains(name)) {
      return Optional.of(
          scope -> {
            Value value = variable(scope, name);
            return Values.isMap(value) ? Values.fields(value) : null;
          });
    }
    if (path.getKind() != CelExpr.ExprKind.Kind.SELECT || path.select().testOnly()) {
      return Optional.empty();
    }
    String field = path.select().field();
    return map(path.select().operand(), variables)
        .map(
            holder ->
                scope -> {
                  Map<String, Value> fields = holder.apply(scope);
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

  private static Optional<SimpleEvaluator> call(CelExpr.CelCall call, Set<String> variables) {
    List<SimpleEvaluator> operands = new ArrayList<>();
    call.args().forEach(operand -> of(operand, variables).ifPresent(operands::add));
    if (operands.isEmpty() || operands.size() < call.args().size()) {
      return Optional.empty();
    }
    SimpleEvaluator first = operands.get(0);
    SimpleEvaluator last = operands.get(operands.size() - 1);
    return Optional.ofNullable(
        switch (call.function()) {
          case "_+_" -> scope -> joined(first.answer(scope), last.answer(scope));
          case "_==_" -> scope -> equal(first.answer(scope), last.answer(scope));
          case "_!=_" -> scope -> not(equal(first.answer(scope), last.answer(scope)));
          case "int" -> scope -> integer(first.answer(scope));
          case "!_" -> scope -> not(first.answer(scope));
          case "_&&_" -> choice(first, scope -> truth(last.answer(scope)), scope -> false);
          case "_||_" -> choice(first, scope -> true, scope -> truth(last.answer(scope)));
          case "_?_:_" -> choice(first, operands.get(1), last);
          default -> null;
        });
  }

  private static SimpleEvaluator choice(
      SimpleEvaluator test, SimpleEvaluator ifTrue, SimpleEvaluator ifFalse) {
    return scope ->
        test.answer(scope) instanceof Boolean holds
            ? (holds ? ifTrue : ifFalse).answer(scope)
            : null;
  }

  private static @Nullable String joined(@Nullable Object a, @Nullable Object b) {
    return a instanceof String left
            && b instanceof String right
            && left.length() + right.length() <= LONGEST_TEXT
        ? left.concat(right)
        : null;
  }

  private static @Nullable Long integer(@Nullable Object value) {
    return value instanceof String text
            && text.length() < 19
            && CharMatcher.inRange('0', '9').matchesAllOf(text)
        ? Longs.tryParse(text)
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
