package io.github.emberway.internal.operation;

import com.google.common.base.Suppliers;
import com.google.common.collect.Streams;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code each}: applies operations on fields within each element of a list, or value of a map. */
public final class EachOperation implements Operation {
  private final FieldName field;
  private final @Nullable Expression filter;
  private final OperationList inner;
  private final List<Expression> expressions;
  private final Position where;
  private final DropCheck drops;
  private final Map<FieldName, Doubts.Place> expected = new HashMap<>();
  private final Supplier<Boolean> hasOneIdForAll = Suppliers.memoize(this::makesOneIdForAll);

  /** The paths that it fills, and that start with the name of the list itself. */
  private final List<FieldName> prefixed;

  EachOperation(Arguments arguments) {
    Arguments.Parts parts = arguments.parts("{field: lines, rename: {qty: quantity}}");
    this.where = arguments.where();
    this.inner = parts.operationsOnElements(List.of("field", "where"));
    this.field = parts.get("field", false).field();
    this.filter = parts.has("where") ? parts.get("where", true).predicate() : null;
    this.expressions = parts.expressions();
    this.drops = new DropCheck(inner, one -> one.usage().taken("item"), field + "[].", where);
    inner.operations().stream()
        .flatMap(EachOperation::expectedBy)
        .forEach(name -> expected.put(name, new Doubts.Place(where, "item." + name)));
    this.prefixed =
        inner.operations().stream()
            .flatMap(one -> one.fills().stream())
            .filter(name -> name.startsWith(field) && !name.equals(field))
            .toList();
  }

  @Override
  public Draft apply(Draft draft, Scope scope) {
    Value whole = Fields.get(draft.fields(), field);
    List<Element> elements =
        DocumentFailure.blame(
            where, () -> "go through " + field + " in", () -> Element.of(whole, field.toString()));
    if (whole == null || elements.isEmpty()) {
      return draft;
    }
    Element.noteListOrMap(elements, where, scope.doubts());
    if (elements.size() > 1 && hasOneIdForAll.get()) {
      scope.doubt(
          where,
          "the ids in " + field,
          path ->
              "newId() gives all elements of "
                  + field
                  + " the same id, such as in "
                  + path
                  + ". Put string(key) in its text.");
    }
    List<Value> items = new ArrayList<>();
    Map<String, Value> byKey = new LinkedHashMap<>();
    Draft result = draft;
    for (Element element : elements) {
      try {
        Draft edited = edit(element, result, scope);
        Value item = Values.isMap(element.item()) ? Values.map(edited.fields()) : element.item();
        if (whole.hasArrayValue() && Transforms.holdsServerTimestamp(item)) {
          throw failure(
              "Firestore cannot store a server timestamp inside a list; derive the field from"
                  + " `now`");
        }
        items.add(item);
        byKey.put(element.key().getStringValue(), item);
        result = edited;
      } catch (DocumentFailure failure) {
        throw failure.withDetail(element.place(field.toString()));
      }
    }
    return result.withFields(
        Fields.force(
            draft.fields(),
            field,
            whole.hasArrayValue() ? Values.array(items) : Values.map(byKey)));
  }

  @Override
  public Collection<FieldName> fields() {
    return List.of(field);
  }

  @Override
  public List<Expression> expressions() {
    return expressions;
  }

  /**
   * A field of the elements is named as if there were one element, in the place of the list or the
   * map.
   */
  @Override
  public Stream<FieldName> carries(String variable) {
    return inner.operations().stream()
        .flatMap(
            one ->
                Stream.concat(
                    one.carries("item").map(field::resolve),
                    one.expressions().stream()
                        .flatMap(expression -> expression.usage().taken("doc").stream())
                        .filter(name -> variable.equals("doc"))));
  }

  @Override
  public Set<FieldName> needs() {
    return Set.of(field);
  }

  @Override
  public Map<FieldName, Set<FieldName>> inputs() {
    Set<FieldName> from = new HashSet<>(Set.of(field.child(FieldOrigins.SAME_ELEMENT)));
    expressions.forEach(expression -> from.addAll(expression.usage().inside("doc")));
    return Map.of(field, from);
  }

  @Override
  public Stream<FieldOrigins.Flow> flows(Function<Expression, Set<FieldName>> reads) {
    Stream<FieldOrigins.Flow> fromOutside =
        inner.operations().stream()
            .flatMap(one -> one.flows(reads))
            .flatMap(
                flow ->
                    Stream.ofNullable(flow.within(field).to())
                        .map(to -> new FieldOrigins.Flow(flow.from(), to, false)))
            .filter(
                flow ->
                    expressions.stream().anyMatch(one -> reads.apply(one).contains(flow.from())));
    return Stream.concat(fromOutside, drops.flows().stream().map(flow -> flow.within(field)));
  }

  @Override
  public Stream<InElement> inElements() {
    FieldName element = field.child(FieldOrigins.SAME_ELEMENT);
    return inner.operations().stream()
        .flatMap(
            one -> Stream.concat(Stream.of(new InElement(FieldName.WHOLE, one)), one.inElements()))
        .map(one -> new InElement(element.resolve(one.element()), one.operation()));
  }

  @Override
  public Stream<Map.Entry<FieldName, FieldOrigins.Repetition>> repetitionsInElements() {
    Map<FieldName, Set<FieldName>> made = new HashMap<>();
    inner.operations().stream()
        .flatMap(one -> one.flows(expression -> OperationList.readBy(expression, "item")))
        .forEach(
            flow -> {
              if (flow.to() != null) {
                made.computeIfAbsent(outsideElements(flow.to()), to -> new HashSet<>())
                    .add(outsideElements(flow.from()));
              }
            });
    FieldOrigins origins =
        inner.withConditions(
            new FieldOrigins(made), OperationList.readBy(filter, "item"), "item", false);
    FieldName element = field.child(FieldOrigins.SAME_ELEMENT);
    return Stream.concat(
        Stream.of(Map.entry(element, origins.repetition())),
        inner.operations().stream()
            .flatMap(Operation::repetitionsInElements)
            .map(deeper -> Map.entry(element.resolve(deeper.getKey()), deeper.getValue())));
  }

  @Override
  public Stream<Expression> conditionsInElements() {
    return Streams.concat(
        Stream.ofNullable(filter),
        inner.conditions(),
        inner.operations().stream().flatMap(Operation::conditionsInElements));
  }

  private static FieldName outsideElements(FieldName path) {
    int element = path.segments().indexOf(FieldOrigins.SAME_ELEMENT);
    return element < 0 ? path : path.prefix(element);
  }

  /**
   * Those that an operation renames, removes or goes through, and passes over in silence if they
   * are absent.
   */
  private static Stream<FieldName> expectedBy(Operation operation) {
    return operation instanceof EachOperation
        ? operation.changes().stream()
        : operation.changes().stream()
            .filter(name -> !name.equals(FieldName.WHOLE) && !operation.fills().contains(name));
  }

  private boolean makesOneIdForAll() {
    return inner.operations().stream()
        .flatMap(one -> one.expressions().stream())
        .anyMatch(
            one ->
                one.tokens().contains("newId")
                    && Collections.disjoint(one.usage().variables(), List.of("item", "key")));
  }

  private void lookForExpectedFields(Map<String, Value> element, Doubts doubts) {
    for (FieldName name : prefixed) {
      Doubts.Place place = new Doubts.Place(where, "the path " + name);
      if (Fields.get(element, field) != null) {
        doubts.clear(place);
      } else {
        doubts.suspect(
            place,
            () ->
                "paths under `each` start at the element, so "
                    + name
                    + " makes a map named "
                    + field
                    + " in each one.");
      }
    }
    expected.forEach(
        (name, place) -> {
          if (Fields.get(element, name) != null) {
            doubts.clear(place);
          } else {
            doubts.suspect(
                place,
                () ->
                    "`each` names "
                        + name
                        + ", which no element of "
                        + field
                        + " has. Is it misspelt?");
          }
        });
  }

  /** Returns the draft with the element's fields in place of its own. */
  private Draft edit(Element element, Draft outer, Scope scope) {
    Draft draft = outer.withFields(Values.fields(element.item()));
    if (Values.isMap(element.item())) {
      lookForExpectedFields(draft.fields(), scope.doubts());
    }
    EditResult.NoMatch miss =
        OperationList.test(filter, "where", scope.atElement(element.key(), element.item()));
    if (!Values.isMap(element.item()) && (miss == null || miss.missingField() != null)) {
      throw failure("an element is " + Values.kind(element.item()) + ", and not a map");
    }
    return miss != null
        ? OperationList.passedOver(draft, miss)
        : inner.apply(draft, fields -> scope.atElement(element.key(), Values.map(fields)), drops);
  }

  private DocumentFailure failure(String clause) {
    return new DocumentFailure(where, "go through " + field + " in", clause, "", null);
  }
}
