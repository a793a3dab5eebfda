package io.github.emberway.internal.operation;

import com.google.common.base.Suppliers;
import com.google.common.collect.Maps;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Notices a {@code remove} or a {@code delete} that has no condition, where the operations before
 * it were to carry the data elsewhere and have not. Thread-safe.
 */
public final class DropCheck {
  /** What one operation of a list has done. {@code ran} is false if its condition did not hold. */
  record Stage(Draft before, Draft after, Scope scope, boolean ran) {}

  /** An operation that makes these fields from the data, or other documents if there are none. */
  private record Carrier(int index, Set<FieldName> makes) {}

  /** The operation at this index takes away a field, or the whole document. */
  private record Drop(int index, FieldName field, List<Carrier> carriers) {}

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
      if ((isWhole || !Values.isNothing(Fields.get(stage.before().fields(), drop.field())))
          && drop.carriers().stream()
              .noneMatch(
                  one -> hasCarried(one, drop.field(), stages.get(one.index()), stage.before()))) {
        stage
            .scope()
            .doubt(
                where,
                "the drop of " + within + drop.field(),
                path ->
                    isWhole
                        ? "the step deletes documents that it has not copied, or not in full, such"
                            + " as "
                            + path
                            + ". If those are to stay, give the `delete` an `if`."
                        : "the step removes "
                            + within
                            + drop.field()
                            + " where it has made nothing from it, or from a part of it, such as in"
                            + " "
                            + path
                            + ". If those values are to stay, give the `remove` an `if`.");
      }
    }
  }

  private boolean hasCarried(Carrier carrier, FieldName dropped, Stage own, Draft atTheDrop) {
    return carrier.makes().isEmpty()
        ? own.ran()
            && entries
                .get(carrier.index())
                .operation()
                .wroteAll(dropped, own.before(), own.after(), own.scope())
        : carrier.makes().stream().anyMatch(field -> Fields.get(atTheDrop.fields(), field) != null);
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
          found.add(new Drop(i, field, carriers));
        }
      }
    }
    return found;
  }

  private Optional<Carrier> carrier(int index, FieldName field) {
    Operation operation = entries.get(index).operation();
    if (operation.target().isPresent()) {
      boolean takesIt =
          operation.fields() == null
              || field.equals(FieldName.WHOLE)
              || operation.expressions().stream()
                  .flatMap(one -> reads.apply(one).stream())
                  .anyMatch(field::overlaps);
      return Optional.of(new Carrier(index, Set.of())).filter(carrier -> takesIt);
    }
    Map<FieldName, Set<FieldName>> inputs =
        operation instanceof DeriveOperation derive
            ? derive.formulas().stream()
                .collect(
                    Collectors.toMap(
                        Arguments.Field::name, formula -> reads.apply(formula.value())))
            : operation instanceof RenameOperation ? operation.inputs() : Map.of();
    Set<FieldName> makes =
        Maps.filterEntries(
                inputs,
                made ->
                    !made.getKey().startsWith(field)
                        && made.getValue().stream().anyMatch(field::overlaps))
            .keySet();
    return makes.isEmpty() ? Optional.empty() : Optional.of(new Carrier(index, Set.copyOf(makes)));
  }
}
