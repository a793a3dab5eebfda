package io.github.emberway.internal.operation;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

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
}
