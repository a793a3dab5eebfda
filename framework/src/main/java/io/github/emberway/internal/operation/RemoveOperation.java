package io.github.emberway.internal.operation;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** {@code remove}: deletes fields, where they exist. */
public final class RemoveOperation implements Operation {
  private final List<FieldName> names;

  RemoveOperation(Arguments arguments) {
    this.names = arguments.fieldList();
  }

  @Override
  public Draft apply(Draft draft, Scope scope) {
    return apply(draft, names);
  }

  @Override
  public Collection<FieldName> fields() {
    return names;
  }

  @Override
  public boolean removesFields() {
    return true;
  }

  @Override
  public Stream<FieldOrigins.Flow> flows(Function<Expression, Set<FieldName>> reads) {
    return names.stream().map(name -> new FieldOrigins.Flow(name, null, false));
  }

  public static Draft apply(Draft draft, Collection<FieldName> names) {
    Map<String, Value> fields = draft.fields();
    for (FieldName name : names) {
      fields = Fields.without(fields, name);
    }
    return draft.withFields(fields);
  }
}
