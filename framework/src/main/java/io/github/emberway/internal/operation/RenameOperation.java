package io.github.emberway.internal.operation;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Values;
import io.github.emberway.traverse.OnConflict;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** {@code rename}: moves values between fields, all at once, so that a swap works. */
public final class RenameOperation implements Operation {
  private final List<Arguments.Field<FieldName>> renames;
  private final OnConflict onConflict;
  private final Position where;

  RenameOperation(Arguments arguments) {
    this.renames = arguments.fieldTargets();
    this.onConflict = arguments.onConflict();
    this.where = arguments.where();
  }

  @Override
  public Draft apply(Draft draft, Scope scope) {
    Map<FieldName, FieldName> targets = new LinkedHashMap<>();
    renames.forEach(rename -> targets.put(rename.name(), rename.value()));
    return DocumentFailure.blame(where, () -> "rename in", () -> apply(draft, targets, onConflict));
  }

  @Override
  public Collection<FieldName> fields() {
    return renames.stream().flatMap(rename -> Stream.of(rename.name(), rename.value())).toList();
  }

  /** No old name may lie within another, nor any new name within another. */
  public static Draft apply(Draft draft, Map<FieldName, FieldName> targets, OnConflict onConflict) {
    Map<String, Value> fields = RemoveOperation.apply(draft, targets.keySet()).fields();
    for (Map.Entry<FieldName, FieldName> rename : targets.entrySet()) {
      FieldName target = rename.getValue();
      Value value = Fields.get(draft.fields(), rename.getKey());
      Value other = Fields.get(fields, target);
      if (value == null) {
        continue;
      }
      boolean free =
          other == null
              || other.equals(value)
              || (rename.getKey().startsWith(target) && isHollow(other));
      if (free || onConflict == OnConflict.OVERWRITE) {
        fields = Fields.with(fields, target, value);
      } else if (onConflict == OnConflict.FAIL) {
        throw new InvalidDataException(
            target
                + " already holds another value than "
                + rename.getKey()
                + ", and onConflict is not `overwrite` or `keep`");
      }
    }
    return draft.withFields(fields);
  }

  /** What is left of {@code a} when {@code a.b}, its only content, is renamed to {@code a}. */
  private static boolean isHollow(Value value) {
    return Values.isMap(value)
        && Values.fields(value).size() <= 1
        && Values.fields(value).values().stream().allMatch(RenameOperation::isHollow);
  }
}
