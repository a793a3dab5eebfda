package io.github.emberway.internal.operation;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.loss.UnreadValues;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Values;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** {@code update}: sets fields to constant values. */
final class UpdateOperation implements Operation {
  private final List<Arguments.Field<Literal>> assignments;

  UpdateOperation(Arguments arguments) {
    this.assignments = arguments.fieldValues();
  }

  @Override
  public Draft apply(Draft draft, Scope scope) {
    Draft result = draft;
    for (Arguments.Field<Literal> assignment : assignments) {
      result = assign(result, assignment, scope);
    }
    return result;
  }

  @Override
  public Collection<FieldName> fields() {
    return Arguments.Field.names(assignments);
  }

  static Draft assign(Draft draft, Arguments.Field<Literal> assignment, Scope scope) {
    FieldName name = assignment.name();
    Value old = Fields.get(draft.fields(), name);
    Value literal = assignment.value().in(scope.environment());
    Value value = Transforms.assign(old, literal);
    if (old != null) {
      doubtIfATagReplaces(name, old, literal, assignment.where(), scope);
      doubtIfATagStartsAnew(name, Values.fields(old), literal, assignment.where(), scope);
      if (UnreadValues.losesKeys(old, value) && !Transforms.isTransform(literal)) {
        scope.doubt(
            assignment.where(),
            "the keys of " + name,
            path ->
                "`update` replaces the whole map "
                    + name
                    + ", whose other keys are lost, such as in "
                    + path
                    + ". To set one key, write "
                    + name
                    + ".KEY.");
      }
    }
    return DocumentFailure.blame(
        assignment.where(),
        () -> "set " + name + " in",
        () -> draft.withFields(Fields.with(draft.fields(), name, value)));
  }

  /** {@code literal} replaces the map that had the {@code old} fields. */
  static void doubtIfATagStartsAnew(
      FieldName map, Map<String, Value> old, Value literal, Position where, Scope scope) {
    if (!Values.isMap(literal)) {
      return;
    }
    Values.fields(literal)
        .forEach(
            (key, inner) -> {
              Value lost = old.getOrDefault(key, Values.NULL);
              if (!Transforms.isTransform(inner)) {
                doubtIfATagStartsAnew(map.child(key), Values.fields(lost), inner, where, scope);
              } else if (Transforms.buildsOnTheOldValue(inner) && !Values.isNothing(lost)) {
                scope.doubt(
                    where,
                    "the start of " + map.child(key),
                    path ->
                        "the tag of "
                            + map.child(key)
                            + " starts from nothing, since all around it is replaced, such as in "
                            + path
                            + ". To build on the stored value, use `update` with a field path.");
              }
            });
  }

  static void doubtIfATagReplaces(
      FieldName name, Value old, Value literal, Position where, Scope scope) {
    if (Transforms.isTransform(literal)
        && new Replacement(old, literal).movesATimeOfCreation(name)) {
      doubtTheTimeOfCreation(name, where, scope);
    }
    if (old.hasArrayValue()
        && Transforms.isTransform(literal)
        && Values.fields(literal).values().stream()
            .flatMap(operand -> Values.elements(operand).stream())
            .anyMatch(
                given ->
                    Values.elements(old).stream()
                        .anyMatch(stored -> new Replacement(given, stored).differsOnlyInType()))) {
      scope.doubt(
          where,
          "the elements of " + name,
          path ->
              name
                  + " has an element that reads like one of the tag's and has another type, such as"
                  + " in "
                  + path
                  + ". The two are never equal.");
    }
    Value value =
        Transforms.isTransform(literal) && !old.hasNullValue()
            ? Transforms.assign(old, literal)
            : old;
    if (!Transforms.isTransform(value) && ValueOrder.rank(old) != ValueOrder.rank(value)) {
      scope.doubt(
          where,
          "the tag of " + name,
          path ->
              name
                  + " is "
                  + Values.kind(old)
                  + " in "
                  + path
                  + ", so the tag cannot build on that value, and replaces it.");
    }
  }

  static void doubtTheTimeOfCreation(FieldName name, Position where, Scope scope) {
    scope.doubt(
        where,
        "the time in " + name,
        path ->
            "it replaces a stored "
                + name
                + " with another time, such as in "
                + path
                + ". To fill in only the missing ones, use `defaults`, or `where: \"!has(doc."
                + name
                + ")\"`.");
  }

  @Override
  public Map<FieldName, Value> constants() {
    return Literal.written(assignments);
  }
}
