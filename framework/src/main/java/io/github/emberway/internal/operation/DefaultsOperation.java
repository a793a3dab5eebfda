package io.github.emberway.internal.operation;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** {@code defaults}: sets fields only where they are missing. A null is present. */
final class DefaultsOperation implements Operation {
  private final List<Arguments.Field<Literal>> assignments;

  DefaultsOperation(Arguments arguments) {
    this.assignments = arguments.fieldValues();
  }

  @Override
  public Draft apply(Draft draft, Scope scope) {
    Draft result = draft;
    for (Arguments.Field<Literal> assignment : assignments) {
      FieldName name = assignment.name();
      Value old = Fields.get(draft.fields(), name);
      if (old == null) {
        result = UpdateOperation.assign(result, assignment, scope);
      } else if (Values.isMap(old)
          && Values.isMap(assignment.value().written())
          && !Values.fields(old)
              .keySet()
              .containsAll(Values.fields(assignment.value().written()).keySet())) {
        scope.doubt(
            assignment.where(),
            "the default of " + name,
            path ->
                "`defaults` adds no key to a map "
                    + name
                    + " that is there already, such as in "
                    + path
                    + ". To fill in each key, write "
                    + name
                    + ".KEY.");
      }
    }
    return result;
  }

  @Override
  public Collection<FieldName> fields() {
    return Arguments.Field.names(assignments);
  }

  @Override
  public Map<FieldName, Value> constants() {
    return Literal.written(assignments);
  }
}
