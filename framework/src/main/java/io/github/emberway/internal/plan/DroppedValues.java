package io.github.emberway.internal.plan;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds what the edit of one document takes out of it, and stores nowhere else. */
final class DroppedValues {
  private final List<FieldChange> fields;

  /** The plain values that occur less often after the edit than before it, its copies included. */
  private final Supplier<Multiset<Value>> fewer;

  /** For one of these changes, which are all that the edit causes. */
  DroppedValues(List<FieldChange> fields, List<Change> together) {
    this.fields = fields;
    this.fewer =
        Suppliers.memoize(
            () -> {
              Multiset<Value> lost = HashMultiset.create();
              fields.forEach(
                  field ->
                      Stream.ofNullable(field.before())
                          .flatMap(DroppedValues::leaves)
                          .forEach(lost::add));
              fields.forEach(
                  field ->
                      Stream.ofNullable(field.after())
                          .flatMap(DroppedValues::leaves)
                          .forEach(lost::remove));
              for (Change copy : together.stream().filter(Change::isCopy).toList()) {
                leaves(Values.map(requireNonNull(copy.after()))).forEach(lost::remove);
                Names.segments(Names.relative(copy.name()))
                    .forEach(id -> lost.remove(Values.of(id)));
              }
              return lost;
            });
  }

  /** Each as "the value of price", "the value of lines[].price" or "elements of tags". */
  Set<String> all() {
    Set<String> dropped = new TreeSet<>();
    find("", fields, dropped);
    return dropped;
  }

  private void find(String within, List<FieldChange> changes, Set<String> dropped) {
    for (FieldChange field : changes) {
      Value before = field.before();
      Value after = field.after();
      if (before == null) {
        continue;
      }
      if (after == null || wipesOut(before, after) || isDisplaced(field, changes)) {
        if (changes.stream().noneMatch(other -> holds(other.after(), before))
            && isStoredNowhere(before)) {
          dropped.add("the value of " + within + field.name());
        }
      } else if (before.hasArrayValue()) {
        findInList(within + field.name(), before, after, dropped);
      }
    }
  }

  private void findInList(String name, Value before, Value after, Set<String> dropped) {
    List<Value> old = Values.elements(before);
    List<Value> now = Values.elements(after);
    if (now.size() < old.size()) {
      if (isStoredNowhere(before)) {
        dropped.add("elements of " + name);
      }
      return;
    }
    for (int i = 0; i < old.size(); i++) {
      if (Values.isMap(old.get(i)) && Values.isMap(now.get(i))) {
        find(
            name + "[].",
            FieldChange.between(Values.fields(old.get(i)), Values.fields(now.get(i))),
            dropped);
      } else if (wipesOut(old.get(i), now.get(i)) && isStoredNowhere(old.get(i))) {
        dropped.add("elements of " + name);
      }
    }
  }

  /** Null takes a value's place, or a value of another kind that of a list or a map. */
  private static boolean wipesOut(Value before, Value after) {
    return before.getValueTypeCase() != after.getValueTypeCase()
        && (after.hasNullValue() || before.hasArrayValue() || before.hasMapValue());
  }

  /** Whether another field was renamed onto it. */
  private static boolean isDisplaced(FieldChange field, List<FieldChange> changes) {
    return changes.stream()
        .anyMatch(other -> other.after() == null && Objects.equals(other.before(), field.after()));
  }

  private boolean isStoredNowhere(Value value) {
    return leaves(value).anyMatch(fewer.get()::contains);
  }

  private static boolean holds(@Nullable Value value, Value wanted) {
    return value != null
        && (value.equals(wanted)
            || Values.fields(value).values().stream().anyMatch(inner -> holds(inner, wanted)));
  }

  /** An empty list or map is a value of its own, and an element that a list repeats counts once. */
  private static Stream<Value> leaves(Value value) {
    Collection<Value> inside =
        value.hasArrayValue()
            ? new HashSet<>(Values.elements(value))
            : Values.isMap(value) ? Values.fields(value).values() : List.of();
    return inside.isEmpty() ? Stream.of(value) : inside.stream().flatMap(DroppedValues::leaves);
  }
}
