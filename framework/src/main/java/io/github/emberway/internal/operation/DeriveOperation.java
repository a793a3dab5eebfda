package io.github.emberway.internal.operation;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.ExpressionInputs;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code derive}: computes fields. Every expression sees the document as it was before. */
final class DeriveOperation implements Operation {
  private final List<Arguments.Field<Expression>> formulas;

  DeriveOperation(Arguments arguments) {
    this.formulas = arguments.fieldExpressions();
  }

  @Override
  public Draft apply(Draft draft, Scope scope) {
    Map<String, Value> fields = draft.fields();
    for (Arguments.Field<Expression> formula : formulas) {
      Map<String, Value> soFar = fields;
      fields =
          DocumentFailure.blame(
              formula.value().where(),
              () -> "derive " + formula.name() + " for",
              () -> {
                Value value = formula.value().value(scope);
                Value old = Fields.get(draft.fields(), formula.name());
                if (value != null && old != null) {
                  doubtIfItErases(formula, new Replacement(old, value), scope);
                }
                return value == null ? soFar : Fields.with(soFar, formula.name(), value);
              });
    }
    return draft.withFields(fields);
  }

  @Override
  public Collection<FieldName> fields() {
    return Arguments.Field.names(formulas);
  }

  @Override
  public Map<FieldName, Set<FieldName>> inputs() {
    return formulas.stream()
        .collect(
            Collectors.toMap(
                Arguments.Field::name, formula -> formula.value().usage().inside("doc")));
  }

  @Override
  public List<Expression> expressions() {
    return formulas.stream().map(Arguments.Field::value).toList();
  }

  List<Arguments.Field<Expression>> formulas() {
    return formulas;
  }

  private static void doubtIfItErases(
      Arguments.Field<Expression> formula, Replacement change, Scope scope) {
    FieldName name = formula.name();
    if ((change.empties() || change.lacksKeys()) && comesFromElsewhere(formula)) {
      scope.doubt(
          formula.value().where(),
          "the value of " + name,
          path ->
              "it replaces a value of "
                  + name
                  + (change.empties()
                      ? " with null or an empty one"
                      : " with a map that lacks some of its keys")
                  + ", such as in "
                  + path
                  + ".");
    }
    if (change.dropsKeysForAList()) {
      scope.doubt(
          formula.value().where(),
          "the keys of " + name,
          path ->
              "it turns the map "
                  + name
                  + " into a list without its keys, such as in "
                  + path
                  + ". map() and filter() give lists. To keep a map, use transformMap() or"
                  + " `each`.");
    }
  }

  /** An expression that reads the field itself, or no field, may well be meant to empty it. */
  private static boolean comesFromElsewhere(Arguments.Field<Expression> formula) {
    ExpressionInputs inputs = formula.value().usage();
    return !inputs.variables().isEmpty()
        && Stream.of("doc", "item")
            .flatMap(holder -> inputs.inside(holder).stream())
            .noneMatch(formula.name()::overlaps);
  }
}
