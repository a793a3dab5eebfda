package io.github.emberway.internal.operation;

import com.google.common.base.Suppliers;
import com.google.common.collect.Maps;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.loss.UnreadValues;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Notices a {@code remove} or a {@code delete} that has no condition, where the operations before
 * it were to carry the data elsewhere and have not. Thread-safe.
 */
public final class DropCheck {
  /** What one operation of a list has done. {@code ran} is false if its condition did not hold. */
  record Stage(Draft before, Draft after, Scope scope, boolean ran) {}

  /**
   * An operation that makes other documents from the data, or fields, or chooses constants by it.
   *
   * @param makes the fields, each with what it is made from
   * @param reads all that it reads
   */
  private record Carrier(int index, Map<FieldName, Set<FieldName>> makes, Set<FieldName> reads) {}

  /** The operation at this index takes away a field, or the whole document. */
  private record Drop(
      int index,
      FieldName field,
      List<Carrier> carriers,
      boolean isTakenApart,
      UnreadValues unread) {}

  private final List<OperationList.Entry> entries;
  private final Function<Expression, Set<FieldName>> reads;
  private final String within;
  private final Position where;
  private final Supplier<List<Drop>> drops = Suppliers.memoize(this::findDrops);

  /**
   * Compiles nothing until the list first runs.
   *
   * @param reads gives the fields on which an expression's value depends
   * @param within stands before a field's name in a warning, as "lines[]." does
   */
  public DropCheck(
      OperationList list,
      Function<Expression, Set<FieldName>> reads,
      String within,
      Position where) {
    this.entries = list.entries();
    this.reads = reads;
    this.within = within;
    this.where = where;
  }

  /** What the list derives, renames and removes, in order. */
  public List<FieldOrigins.Flow> flows() {
    return entries.stream()
        .flatMap(
            entry ->
                entry
                    .operation()
                    .flows(reads)
                    .map(
                        flow ->
                            new FieldOrigins.Flow(
                                flow.from(),
                                flow.to(),
                                flow.isDecided()
                                    || entry.condition() != null
                                    || drops.get().stream()
                                        .anyMatch(drop -> drop.field().equals(flow.from())))))
        .toList();
  }

  boolean isNeeded() {
    return !drops.get().isEmpty();
  }

  /** Takes one stage for each operation that was reached. */
  void review(List<Stage> stages) {
    for (Drop drop : drops.get()) {
      if (drop.index() >= stages.size()) {
        continue;
      }
      Stage stage = stages.get(drop.index());
      boolean isWhole = drop.field().equals(FieldName.WHOLE);
      Value value = isWhole ? null : Fields.get(stage.before().fields(), drop.field());
      if (isWhole) {
        reviewDelete(drop, stages);
        continue;
      }
      if (value != null && !Values.isNothing(value) && !value.equals(Values.of(false))) {
        reviewField(drop, value, stages);
      }
      // Also with no source: a fallback then replaces the value of a document in the new shape.
      drop.carriers().forEach(one -> reviewOverwrite(drop, one, stages.get(one.index())));
    }
  }

  private void reviewDelete(Drop drop, List<Stage> stages) {
    Stage stage = stages.get(drop.index());
    if (!isCarried(drop, stages)) {
      stage
          .scope()
          .doubt(
              where,
              "the delete",
              path ->
                  "the step deletes documents that it has not copied, or not in full, such as "
                      + path
                      + ". If those are to stay, give the `delete` an `if`.");
      return;
    }
    stage.before().fields().entrySet().stream()
        .filter(field -> drop.unread().goWith(FieldName.of(field.getKey()), field.getValue()))
        .map(Map.Entry::getKey)
        .min(Comparator.naturalOrder())
        .ifPresent(
            name ->
                stage
                    .scope()
                    .doubt(
                        where,
                        "the rest of the document",
                        path ->
                            "the step deletes documents, and its `write` leaves out their "
                                + FieldName.of(name)
                                + " or a part of it, such as in "
                                + path
                                + ". To keep all, build the data on `doc`, or use `moveTo`."));
  }

  private void reviewField(Drop drop, Value value, List<Stage> stages) {
    Stage stage = stages.get(drop.index());
    String name = within + drop.field();
    if (!isCarried(drop, stages)
        || drop.unread().goWith(drop.field(), value)
        || takesSomeElements(drop, value, stage)) {
      stage
          .scope()
          .doubt(
              where,
              "the drop of " + name,
              path ->
                  "the step removes "
                      + name
                      + " where it has made nothing from it, or from a part of it, such as in "
                      + path
                      + ". If those values are to stay, give the `remove` an `if`.");
    } else if (drop.isTakenApart() && Values.hasKeysBeyond(value, stage.after().words())) {
      stage
          .scope()
          .doubt(
              where,
              "the keys of " + name,
              path ->
                  "the step removes the map "
                      + name
                      + ", and stores its keys nowhere, such as in "
                      + path
                      + ". Put each key in the data, or in the path.");
    }
  }

  /** To derive and then remove is to rename, and a rename stops where its target is taken. */
  private void reviewOverwrite(Drop drop, Carrier carrier, Stage own) {
    OperationList.Entry entry = entries.get(carrier.index());
    if (entry.condition() == null && entry.operation() instanceof DeriveOperation derive) {
      for (FieldName made : carrier.makes().keySet()) {
        derive.doubtIfItOverwrites(made, drop.field(), own.before(), own.after(), own.scope());
      }
    }
  }

  private boolean isCarried(Drop drop, List<Stage> stages) {
    for (Carrier carrier : drop.carriers()) {
      Stage own = stages.get(carrier.index());
      Operation operation = entries.get(carrier.index()).operation();
      boolean carried =
          carrier.makes().isEmpty()
              ? own.ran()
                  && (operation.target().isEmpty()
                      || operation.wroteAll(drop.field(), own.before(), own.after(), own.scope()))
              : carrier.makes().entrySet().stream()
                  .anyMatch(
                      made ->
                          isMadeFrom(
                              drop.field(), made, own.before(), stages.get(drop.index()).before()));
      if (carried) {
        return true;
      }
    }
    return false;
  }

  /** Not where the new field has kept a value of its own, as in coalesce(doc.?email, doc.?mail). */
  private static boolean isMadeFrom(
      FieldName field, Map.Entry<FieldName, Set<FieldName>> made, Draft before, Draft atTheDrop) {
    Value value = Fields.get(atTheDrop.fields(), made.getKey());
    boolean keptItsOwn =
        made.getValue().contains(made.getKey())
            && Objects.equals(value, Fields.get(before.fields(), made.getKey()))
            && !Objects.equals(value, Fields.get(before.fields(), field));
    return !Values.isNothing(value) && !keptItsOwn;
  }

  /**
   * As {@code doc.phones[0]} does: what is in some elements of the list is stored elsewhere, and
   * what is in others is not.
   */
  private boolean takesSomeElements(Drop drop, Value list, Stage stage) {
    if (Values.elements(list).size() < 2 || drop.isTakenApart() || !within.isEmpty()) {
      return false;
    }
    Set<String> stored = stage.after().words().collect(Collectors.toSet());
    Set<Boolean> kept =
        Values.elements(list).stream()
            .filter(
                element ->
                    Values.words(element).findAny().isPresent() && !Values.isNothing(element))
            .map(element -> Values.words(element).allMatch(stored::contains))
            .collect(Collectors.toSet());
    return kept.size() == 2;
  }

  private List<Drop> findDrops() {
    List<Drop> found = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      Operation operation = entries.get(i).operation();
      boolean drops = operation instanceof RemoveOperation || operation instanceof DeleteOperation;
      if (!drops || entries.get(i).condition() != null) {
        continue;
      }
      for (FieldName field : operation.deletes() ? List.of(FieldName.WHOLE) : operation.changes()) {
        List<Carrier> carriers =
            IntStream.range(0, i).boxed().flatMap(index -> carrier(index, field).stream()).toList();
        if (!carriers.isEmpty()) {
          found.add(drop(i, field, carriers));
        }
      }
    }
    return found;
  }

  private Drop drop(int index, FieldName field, List<Carrier> carriers) {
    List<Operation> earlier =
        entries.subList(0, index).stream().map(OperationList.Entry::operation).toList();
    Set<FieldName> looped =
        earlier.stream().flatMap(Operation::takesApart).collect(Collectors.toSet());
    // A field may reach a `write` by way of one that is derived from it.
    Stream<FieldName> passedOn =
        earlier.stream()
            .filter(one -> field.equals(FieldName.WHOLE))
            .flatMap(one -> one.carries("doc"));
    return new Drop(
        index,
        field,
        carriers,
        within.isEmpty()
            && carriers.stream()
                .flatMap(one -> entries.get(one.index()).operation().takesApart())
                .anyMatch(field::equals),
        new UnreadValues(
            Stream.concat(passedOn, carriers.stream().flatMap(one -> one.reads().stream()))
                .collect(Collectors.toSet()),
            looped));
  }

  private Optional<Carrier> carrier(int index, FieldName field) {
    OperationList.Entry entry = entries.get(index);
    Operation operation = entry.operation();
    boolean isWhole = field.equals(FieldName.WHOLE);
    if (operation.target().isPresent()) {
      Set<FieldName> read =
          operation.fields() == null
              ? Set.of(FieldName.WHOLE)
              : readBy(operation.expressions().stream());
      boolean takesItApart = operation.takesApart().anyMatch(field::equals);
      return Optional.of(
              new Carrier(
                  index,
                  Map.of(),
                  takesItApart ? operation.carries("doc").collect(Collectors.toSet()) : read))
          .filter(carrier -> isWhole || read.stream().anyMatch(field::overlaps));
    }
    if (!operation.constants().isEmpty()) {
      Set<FieldName> tested = readBy(Stream.ofNullable(entry.condition()));
      return Optional.of(new Carrier(index, Map.of(), tested))
          .filter(carrier -> !isWhole && tested.contains(field));
    }
    Map<FieldName, Set<FieldName>> inputs =
        operation instanceof DeriveOperation derive
            ? derive.formulas().stream()
                .collect(
                    Collectors.toMap(
                        Arguments.Field::name, formula -> reads.apply(formula.value())))
            : (operation instanceof RenameOperation || operation instanceof EachOperation)
                ? operation.inputs()
                : Map.of();
    Map<FieldName, Set<FieldName>> makes =
        Map.copyOf(
            Maps.filterEntries(
                inputs,
                made ->
                    !made.getKey().startsWith(field)
                        && made.getValue().stream().anyMatch(field::overlaps)));
    return Optional.of(
            new Carrier(
                index,
                makes,
                makes.values().stream().flatMap(Set::stream).collect(Collectors.toSet())))
        .filter(carrier -> !makes.isEmpty());
  }

  private Set<FieldName> readBy(Stream<Expression> expressions) {
    return expressions.flatMap(one -> reads.apply(one).stream()).collect(Collectors.toSet());
  }
}
