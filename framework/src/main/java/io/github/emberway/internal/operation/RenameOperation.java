package io.github.emberway.internal.operation;

import static java.util.Objects.requireNonNull;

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
import java.util.Set;
import java.util.stream.Collectors;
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
    targets.forEach((from, to) -> doubtIfWrappedTwice(draft, from, to, scope));
    if (onConflict != OnConflict.FAIL) {
      targets.forEach((from, to) -> doubtIfNothingWins(draft, from, to, targets.keySet(), scope));
    }
    return DocumentFailure.blame(where, () -> "rename in", () -> apply(draft, targets, onConflict));
  }

  @Override
  public Collection<FieldName> fields() {
    return renames.stream().flatMap(rename -> Stream.of(rename.name(), rename.value())).toList();
  }

  @Override
  public Map<FieldName, Set<FieldName>> inputs() {
    return renames.stream()
        .collect(Collectors.toMap(Arguments.Field::value, rename -> Set.of(rename.name())));
  }

  @Override
  public Stream<FieldName> carries(String variable) {
    return renames.stream().map(Arguments.Field::name);
  }

  @Override
  public boolean removesFields() {
    return true;
  }

  /** No old name may lie within another, nor any new name within another. */
  public static Draft apply(Draft draft, Map<FieldName, FieldName> targets, OnConflict onConflict) {
    Map<String, Value> left = RemoveOperation.apply(draft, targets.keySet()).fields();
    Map<String, Value> result = left;
    List<FieldName> moved =
        targets.keySet().stream().filter(name -> Fields.get(draft.fields(), name) != null).toList();
    for (Map.Entry<FieldName, FieldName> rename : targets.entrySet()) {
      FieldName target = rename.getValue();
      Value value = Fields.get(draft.fields(), rename.getKey());
      Value other = Fields.get(left, target);
      if (value == null) {
        continue;
      }
      boolean free = other == null || other.equals(value) || isEmptied(target, other, moved);
      if (free || onConflict == OnConflict.OVERWRITE) {
        result = Fields.with(result, target, value);
      } else if (onConflict == OnConflict.FAIL) {
        throw new InvalidDataException(
            target
                + " already holds another value than "
                + rename.getKey()
                + kinds(requireNonNull(other), value)
                + ", and onConflict is not `overwrite` or `keep`");
      }
    }
    return draft.withFields(result);
  }

  /** Values such as 2 and 2.0 are easily taken for the same. */
  private static String kinds(Value held, Value arriving) {
    return Values.kind(held).equals(Values.kind(arriving))
        ? ""
        : " (" + Values.kind(held) + ", against " + Values.kind(arriving) + ")";
  }

  private void doubtIfWrappedTwice(Draft draft, FieldName from, FieldName to, Scope scope) {
    if (to.startsWith(from) && Fields.get(draft.fields(), to) != null) {
      scope.doubt(
          where,
          "the nesting of " + from,
          path ->
              "it moves "
                  + from
                  + " into itself where "
                  + to
                  + " is there already, such as in "
                  + path
                  + ". Leave documents in the new shape out with `where`.");
    }
  }

  private void doubtIfNothingWins(
      Draft draft, FieldName from, FieldName to, Set<FieldName> moved, Scope scope) {
    boolean keeps = onConflict == OnConflict.KEEP;
    Value winner = Fields.get(draft.fields(), keeps ? to : from);
    Value loser = Fields.get(draft.fields(), keeps ? from : to);
    if (winner != null
        && Values.isNothing(winner)
        && !Values.isNothing(loser)
        && moved.stream().noneMatch(to::overlaps)) {
      scope.doubt(
          where,
          "the conflict of " + from,
          path ->
              "`onConflict` lets a null or empty "
                  + (keeps ? to : from)
                  + " win over the value of "
                  + (keeps ? from : to)
                  + ", such as in "
                  + path
                  + ".");
    }
  }

  /** Whether this is only the maps that held the moved fields. One that was empty is a value. */
  private static boolean isEmptied(FieldName name, Value left, List<FieldName> moved) {
    return Values.isMap(left)
        && moved.stream().anyMatch(old -> old.startsWith(name))
        && Values.fields(left).entrySet().stream()
            .allMatch(inner -> isEmptied(name.child(inner.getKey()), inner.getValue(), moved));
  }
}
