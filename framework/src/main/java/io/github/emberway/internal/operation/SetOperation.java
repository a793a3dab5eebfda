package io.github.emberway.internal.operation;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code set}: merges data in deeply, or replaces the document with it. */
final class SetOperation implements Operation {
  private final Literal data;
  private final boolean merge;
  private final Position where;

  SetOperation(Arguments arguments) {
    this.data = arguments.data();
    this.merge =
        arguments.flag(
            "merge", "`merge: true` keeps the other fields, and `merge: false` erases them");
    this.where = arguments.where();
  }

  @Override
  public Draft apply(Draft draft, Scope scope) {
    Value value = data.in(scope.environment());
    if (merge) {
      return merge(draft, value, where, scope);
    }
    UpdateOperation.doubtIfATagStartsAnew(FieldName.WHOLE, draft.fields(), value, where, scope);
    return draft.withFields(Values.fields(Transforms.assign(null, value)));
  }

  @Override
  public @Nullable Collection<FieldName> fields() {
    return merge
        ? Values.fields(data.written()).keySet().stream().map(FieldName::of).toList()
        : null;
  }

  @Override
  public boolean removesFields() {
    return !merge;
  }

  static Draft merge(Draft draft, Value data, Position where, Scope scope) {
    doubt(FieldName.WHOLE, draft.fields(), Values.fields(data), where, scope);
    return DocumentFailure.blame(
        where,
        () -> "merge into",
        () -> draft.withFields(merge(FieldName.of(), draft.fields(), Values.fields(data))));
  }

  private static Map<String, Value> merge(
      FieldName at, Map<String, Value> current, Map<String, Value> data) {
    Map<String, Value> merged = new LinkedHashMap<>(current);
    data.forEach(
        (key, value) -> {
          Value old = current.get(key);
          if (Values.isMap(value)) {
            Fields.checkHoldsFields(at.child(key), old);
            merged.put(
                key,
                Values.map(
                    merge(
                        at.child(key),
                        old == null ? Map.of() : Values.fields(old),
                        Values.fields(value))));
          } else {
            merged.put(key, Transforms.assign(old, value));
          }
        });
    return merged;
  }

  @Override
  public Map<FieldName, Value> constants() {
    return Values.fields(data.written()).entrySet().stream()
        .collect(Collectors.toMap(one -> FieldName.of(one.getKey()), Map.Entry::getValue));
  }

  private static void doubt(
      FieldName at,
      Map<String, Value> current,
      Map<String, Value> data,
      Position where,
      Scope scope) {
    data.forEach(
        (key, value) -> {
          Value old = current.get(key);
          if (old != null
              && Values.isMap(value)
              && Values.isNothing(value)
              && !Values.isNothing(old)) {
            scope.doubt(
                where,
                "the merge of " + at.child(key),
                path ->
                    "merging an empty map leaves "
                        + at.child(key)
                        + " as it is, such as in "
                        + path
                        + ". To empty it, use `update`.");
          } else if (old != null && Values.isMap(value)) {
            doubt(at.child(key), Values.fields(old), Values.fields(value), where, scope);
          } else if (old != null) {
            UpdateOperation.doubtIfATagReplaces(at.child(key), old, value, where, scope);
          }
        });
  }
}
