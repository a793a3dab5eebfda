package io.github.emberway.internal.operation;

import com.google.common.base.Suppliers;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.loss.UnreadValues;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Values;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code derive}: computes fields. Every expression sees the document as it was before. */
final class DeriveOperation implements Operation {
  private static final Value ONLY_NULL = Values.array(List.of(Values.NULL));

  private final List<Arguments.Field<Expression>> formulas;
  private final Supplier<UnreadValues> unread = Suppliers.memoize(this::findUnread);

  private final Supplier<ListMultimap<FieldName, Expression>> readersOfTheOld =
      Suppliers.memoize(this::findLaterReaders);

  DeriveOperation(Arguments arguments) {
    this.formulas = arguments.fieldExpressions();
  }

  @Override
  public Draft apply(Draft draft, Scope scope) {
    Map<String, Value> fields = draft.fields();
    for (Arguments.Field<Expression> formula : formulas) {
      Map<String, Value> soFar = fields;
      fields =
          DocumentFailure.blame(
              formula.value().where(),
              () -> "derive " + formula.name() + " for",
              () -> {
                Value value = formula.value().value(scope);
                if (ONLY_NULL.equals(value)) {
                  doubtIfItListsNull(formula, scope);
                }
                return value == null ? soFar : Fields.with(soFar, formula.name(), value);
              });
    }
    Draft result = draft.withFields(fields);
    for (Arguments.Field<Expression> formula : formulas) {
      Value old = Fields.get(draft.fields(), formula.name());
      Value value = old == null ? null : Fields.get(fields, formula.name());
      if (old != null && value != null) {
        doubtIfItErases(formula, new Replacement(old, value), result, scope);
        if (!old.equals(value)) {
          doubtIfItWasRight(formula, new Replacement(old, value), scope);
          readersOfTheOld
              .get()
              .get(formula.name())
              .forEach(one -> doubtIfStale(one, formula, scope));
        }
      }
    }
    return result;
  }

  @Override
  public Collection<FieldName> fields() {
    return Arguments.Field.names(formulas);
  }

  @Override
  public Map<FieldName, Set<FieldName>> inputs() {
    return formulas.stream()
        .collect(
            Collectors.toMap(
                Arguments.Field::name, formula -> formula.value().usage().inside("doc")));
  }

  @Override
  public Stream<FieldOrigins.Flow> flows(Function<Expression, Set<FieldName>> reads) {
    return formulas.stream()
        .flatMap(
            formula ->
                reads.apply(formula.value()).stream()
                    .map(from -> new FieldOrigins.Flow(from, formula.name(), false)));
  }

  @Override
  public List<Expression> expressions() {
    return formulas.stream().map(Arguments.Field::value).toList();
  }

  List<Arguments.Field<Expression>> formulas() {
    return formulas;
  }

  /** For a field that takes the place of {@code removed}, and may have held a newer value. */
  void doubtIfItOverwrites(
      FieldName field, FieldName removed, Draft before, Draft after, Scope scope) {
    Value old = Fields.get(before.fields(), field);
    if (old == null || Values.isNothing(old) || isEqual(old, Fields.get(after.fields(), field))) {
      return;
    }
    formulas.stream()
        .filter(formula -> formula.name().equals(field) && !reads(formula, field))
        .forEach(
            formula ->
                scope.doubt(
                    formula.value().where(),
                    "the value of " + field,
                    path ->
                        "it replaces a stored "
                            + field
                            + " with another, made from the removed "
                            + removed
                            + ", such as in "
                            + path
                            + ". If the stored one may be newer, give the `derive` an `if`."));
  }

  /** As {@code [doc.phone]} does, since a field that holds null passes {@code has}. */
  private static void doubtIfItListsNull(Arguments.Field<Expression> formula, Scope scope) {
    List<String> tokens = formula.value().tokens();
    if (tokens.contains("[") && !tokens.contains("null")) {
      scope.doubt(
          formula.value().where(),
          "the null in " + formula.name(),
          path ->
              "it gives "
                  + formula.name()
                  + " a list that holds only null, such as in "
                  + path
                  + ". If null means none, test for it.");
    }
  }

  private static boolean isEqual(Value old, @Nullable Value value) {
    return value != null && ValueOrder.compare(old, value) == 0;
  }

  private void doubtIfItErases(
      Arguments.Field<Expression> formula, Replacement change, Draft result, Scope scope) {
    FieldName name = formula.name();
    Position where = formula.value().where();
    if (change.empties() && !isMeantToEmpty(formula, change.before())) {
      scope.doubt(
          where,
          "the value of " + name,
          path ->
              "it replaces a value of "
                  + name
                  + " with null or an empty one, such as in "
                  + path
                  + ".");
    }
    if (!change.empties()
        && !(change.before().hasArrayValue() && formula.value().usage().variables().isEmpty())
        && unread.get().lostIn(name, change).anyMatch(lost -> !result.holdsAnywhere(lost))) {
      scope.doubt(where, "the entries of " + name, path -> lossOfKeys(name, change, path));
    }
    if (change.wrapsTwice()) {
      scope.doubt(
          where,
          "the nesting of " + name,
          path ->
              "it wraps a value of "
                  + name
                  + " that has the new shape already, such as in "
                  + path
                  + ". Test the type first, as in type(x) != map.");
    }
    if (change.dropsKeysForAList()) {
      scope.doubt(
          where,
          "the keys of " + name,
          path ->
              "it turns the map "
                  + name
                  + " into a list without its keys, such as in "
                  + path
                  + ". map() and filter() give lists. To keep a map, use transformMap() or"
                  + " `each`.");
    }
  }

  /** For a stored value that has changed. */
  private static void doubtIfItWasRight(
      Arguments.Field<Expression> formula, Replacement change, Scope scope) {
    FieldName name = formula.name();
    if (formula.value().replacesAConverted(change.before(), change.after())
        && reads(formula, name)) {
      scope.doubt(
          formula.value().where(),
          "the fallback of " + name,
          path ->
              "it replaces a value of "
                  + name
                  + " that seems to have the new shape already, such as in "
                  + path
                  + ". Let the last case give the field's own value, or leave such documents out.");
    }
    if (change.movesATimeOfCreation(name) && !reads(formula, name)) {
      UpdateOperation.doubtTheTimeOfCreation(name, formula.value().where(), scope);
    }
  }

  private static String lossOfKeys(FieldName name, Replacement change, String path) {
    if (change.before().hasArrayValue() || change.after().hasArrayValue()) {
      return "it rebuilds the elements of "
          + name
          + " without some of their keys, such as in "
          + path
          + ". To keep those, use `each`, or add to the element with `+`.";
    }
    return "it replaces the map "
        + name
        + " with "
        + (Values.isMap(change.after())
            ? "a map that lacks some of its keys"
            : "one value, and its other keys are lost")
        + ", such as in "
        + path
        + ". To set one key, derive "
        + name
        + ".KEY.";
  }

  private static void doubtIfStale(
      Expression reader, Arguments.Field<Expression> formula, Scope scope) {
    scope.doubt(
        reader.where(),
        "the old " + formula.name(),
        path ->
            "it reads "
                + formula.name()
                + " as it was before this `derive`, such as in "
                + path
                + ". For the new value, use a second `derive` in a `do` list. If the old one is"
                + " meant, put this field first.");
  }

  /** By each field, what computes from it further down. A plain copy or a swap wants the old. */
  private ListMultimap<FieldName, Expression> findLaterReaders() {
    ListMultimap<FieldName, Expression> readers = ArrayListMultimap.create();
    for (int i = 0; i < formulas.size(); i++) {
      Arguments.Field<Expression> first = formulas.get(i);
      if (first.value().usage().variables().isEmpty() || reads(first, first.name())) {
        continue;
      }
      formulas.subList(i + 1, formulas.size()).stream()
          .filter(later -> reads(later, first.name()) && !reads(first, later.name()))
          .map(Arguments.Field::value)
          .filter(later -> !String.join("", later.tokens()).matches("[\\w.?]+"))
          .forEach(later -> readers.put(first.name(), later));
    }
    return readers;
  }

  private UnreadValues findUnread() {
    return new UnreadValues(
        Stream.concat(carries("doc"), carries("item")).collect(Collectors.toSet()),
        takesApart().collect(Collectors.toSet()));
  }

  /**
   * As when it reads nothing, filters the list or the map itself, or spells out a marker such as
   * 'N/A'.
   */
  private static boolean isMeantToEmpty(Arguments.Field<Expression> formula, Value old) {
    Expression expression = formula.value();
    return expression.usage().variables().isEmpty()
        || (reads(formula, formula.name())
            && (old.hasArrayValue()
                || old.hasMapValue()
                || (old.hasStringValue() && old.getStringValue().isBlank())
                || (old.hasStringValue()
                    && expression.tokens().contains('"' + old.getStringValue()))
                || (old.hasIntegerValue()
                    && expression
                        .tokens()
                        .contains(Long.toString(Math.abs(old.getIntegerValue()))))));
  }

  private static boolean reads(Arguments.Field<Expression> formula, FieldName field) {
    return Stream.of("doc", "item")
        .flatMap(holder -> formula.value().usage().taken(holder).stream())
        .anyMatch(field::overlaps);
  }
}
