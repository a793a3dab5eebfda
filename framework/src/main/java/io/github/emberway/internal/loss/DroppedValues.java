package io.github.emberway.internal.loss;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multiset;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds what the edit of one document takes out of it, and stores nowhere else. */
final class DroppedValues {

  /**
   * The changes within one document or element, by value, since a large map can have thousands.
   *
   * @param removed the fields that are gone, by the value that they had
   * @param held for each value, how many of the changed fields now are it or have it at any depth
   */
  private record Siblings(ListMultimap<Value, FieldName> removed, Multiset<Value> held) {
    static Siblings of(List<FieldChange> changes) {
      Siblings all = new Siblings(ArrayListMultimap.create(), HashMultiset.create());
      for (FieldChange change : changes) {
        Value after = change.after();
        if (after == null) {
          all.removed.put(requireNonNull(change.before()), change.name());
        } else {
          within(after).distinct().forEach(all.held::add);
        }
      }
      return all;
    }

    private static Stream<Value> within(Value value) {
      return Stream.concat(
          Stream.of(value), Values.fields(value).values().stream().flatMap(Siblings::within));
    }
  }

  /** The plain values that occur less often after the edit than before it, its copies included. */
  private final Supplier<Multiset<Value>> fewer;

  private final Editor editor;
  private final Function<FieldName, String> naming;

  /**
   * For a document, and those of its copies that have {@code arrived} at their targets. Each reads
   * as "the value of price", "the value of lines[].price" or "elements of tags".
   *
   * @param editor says what it may carry. Without that, a constant could pass for the copy of a
   *     value
   * @param naming says how to show a path within the document, or within an element
   */
  static Set<String> of(
      Change own, List<Draft.Copy> arrived, Editor editor, Function<FieldName, String> naming) {
    // A document that is moved goes on at its target, and loses what that lacks.
    Map<String, Value> after =
        arrived.stream()
            .filter(copy -> copy.name().equals(own.movedTo()))
            .findFirst()
            .map(Draft.Copy::fields)
            .orElse(own.after());
    if (after == null) {
      return Set.of();
    }
    List<Draft.Copy> copies =
        arrived.stream().filter(copy -> !copy.name().equals(own.movedTo())).toList();
    List<FieldChange> fields =
        FieldChange.between(own.before().getFieldsMap(), after).stream()
            .filter(field -> !isInACopy(field, copies))
            .toList();
    if (fields.stream().allMatch(field -> field.before() == null)) {
      return Set.of();
    }
    Set<String> dropped = new TreeSet<>();
    new DroppedValues(fields, arrived, copies, editor, naming)
        .find("", FieldName.WHOLE, fields, dropped);
    for (FieldChange field : fields) {
      Value before = field.before();
      if (before != null
          && Values.isMap(before)
          && editor.takesApart(field.name())
          && Values.hasKeysBeyond(
              before, Draft.of(own.before()).withFields(after).withCopies(copies).words())
          && !dropped.contains("the value of " + naming.apply(field.name()))) {
        dropped.add("the keys of " + naming.apply(field.name()));
      }
    }
    return dropped;
  }

  private DroppedValues(
      List<FieldChange> fields,
      List<Draft.Copy> arrived,
      List<Draft.Copy> copies,
      Editor editor,
      Function<FieldName, String> naming) {
    this.editor = editor;
    this.naming = naming;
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
              copies.forEach(copy -> leaves(Values.map(copy.fields())).forEach(lost::remove));
              arrived.stream()
                  .flatMap(copy -> Names.segments(Names.relative(copy.name())).stream())
                  .forEach(id -> lost.remove(Values.of(id)));
              return lost;
            });
  }

  private static boolean isInACopy(FieldChange field, List<Draft.Copy> copies) {
    Value before = field.before();
    return before != null
        && copies.stream().anyMatch(copy -> before.equals(Fields.get(copy.fields(), field.name())));
  }

  /**
   * {@code list} is the path of the list in whose element these changes lie, and {@code within} is
   * how that is shown.
   */
  private void find(String within, FieldName list, List<FieldChange> changes, Set<String> dropped) {
    Supplier<Siblings> siblings = Suppliers.memoize(() -> Siblings.of(changes));
    boolean removesAny = changes.stream().anyMatch(field -> field.after() == null);
    for (FieldChange field : changes) {
      Value before = field.before();
      Value after = field.after();
      FieldName path = list.resolve(field.name());
      if (before == null || (Values.isNothing(before) && editor.takesApart(path))) {
        continue;
      }
      if (after == null
          || wipesOut(before, after)
          || (removesAny && isDisplaced(field, list, siblings.get()))) {
        if (!mayBeCarried(path, before)
            || (!hasAPlaceOfItsOwn(before, list, siblings.get()) && isStoredNowhere(before))) {
          dropped.add("the value of " + within + naming.apply(field.name()));
        }
      } else if (before.hasArrayValue()) {
        findInList(within + naming.apply(field.name()), path, before, after, dropped);
      }
    }
  }

  private void findInList(
      String name, FieldName path, Value before, Value after, Set<String> dropped) {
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
            path,
            FieldChange.between(Values.fields(old.get(i)), Values.fields(now.get(i))),
            dropped);
      } else if (wipesOut(old.get(i), now.get(i)) && isStoredNowhere(old.get(i))) {
        dropped.add("elements of " + name);
      }
    }
  }

  /**
   * Null or an empty value takes a real one's place, or a value of another kind that of a list or a
   * map.
   */
  private static boolean wipesOut(Value before, Value after) {
    return (!before.hasArrayValue() && new Replacement(before, after).empties())
        || (before.getValueTypeCase() != after.getValueTypeCase()
            && (after.hasNullValue() || before.hasArrayValue() || before.hasMapValue()));
  }

  /**
   * Within an element it is not always known which field a value came from, so each equal one that
   * is removed needs a place.
   */
  private boolean hasAPlaceOfItsOwn(Value value, FieldName list, Siblings siblings) {
    long needed =
        list.equals(FieldName.WHOLE)
            ? 1
            : siblings.removed().get(value).stream()
                .filter(name -> editor.mayCarry(list.resolve(name)))
                .count();
    return siblings.held().count(value) >= Math.max(1, needed);
  }

  /**
   * Whether the step reads every part of it. What code reads is not known, and its true, false, 0
   * or 1 is too likely to be a constant to count as a copy.
   */
  private boolean mayBeCarried(FieldName path, Value value) {
    if (editor.origins() == null) {
      return !value.hasBooleanValue() && !Set.of(Values.of(0), Values.of(1)).contains(value);
    }
    if (Values.isMap(value) && !Values.isNothing(value)) {
      return Values.fields(value).entrySet().stream()
          .allMatch(inner -> mayBeCarried(path.child(inner.getKey()), inner.getValue()));
    }
    return Values.elements(value).stream().noneMatch(Values::isMap)
        ? editor.mayCarry(path)
        : Values.elements(value).stream().allMatch(element -> mayBeCarried(path, element));
  }

  /** Whether another field was renamed onto it. */
  private boolean isDisplaced(FieldChange field, FieldName list, Siblings siblings) {
    List<FieldName> removed = siblings.removed().get(requireNonNull(field.after()));
    FieldOrigins origins = list.equals(FieldName.WHOLE) ? editor.origins() : null;
    return !removed.isEmpty()
        && (origins == null
            || origins.of(field.name()).stream()
                .anyMatch(origin -> removed.stream().anyMatch(origin::overlaps)));
  }

  private boolean isStoredNowhere(Value value) {
    return leaves(value).anyMatch(fewer.get()::contains);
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
