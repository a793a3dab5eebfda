package io.github.emberway.internal.logic;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.operation.Literal;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a step's conditions and its {@code query} compare its fields with. */
public final class FieldComparisons {
  private final Map<FieldName, List<Value>> values = new HashMap<>();
  private final Map<FieldName, Set<String>> params = new HashMap<>();
  private final Map<FieldName, Set<String>> soughtInside = new HashMap<>();
  private final Environment environment;
  private final Position step;

  public FieldComparisons(
      List<Expression> conditions,
      List<Map.Entry<FieldName, List<Value>>> filtered,
      Environment environment,
      Position step) {
    this.step = step;
    this.environment = environment;
    conditions.forEach(condition -> condition.equalities(Literal::param).forEach(this::add));
    filtered.forEach(filter -> add(filter.getKey(), filter.getValue()));
  }

  /** A param stands as an empty text. */
  Map<FieldName, List<Value>> values() {
    return values;
  }

  /** With `!=`, the very document that a param names would otherwise count as another. */
  void refuseParamOfAnotherType(Map<String, Value> fields) {
    params.forEach(
        (field, names) -> {
          Value value = Fields.get(fields, field);
          if (value != null
              && requireNonNull(values.get(field)).stream()
                  .allMatch(one -> one.hasStringValue() || one.hasNullValue())) {
            refuseLookalike(field.toString(), value, names);
          }
        });
    soughtInside.forEach(
        (field, names) -> {
          List<Value> elements =
              Values.elements(Objects.requireNonNullElse(Fields.get(fields, field), Values.NULL));
          Set<String> notFound =
              Sets.filter(
                  names,
                  name ->
                      !elements.contains(Values.of(environment.params().getOrDefault(name, ""))));
          elements.forEach(element -> refuseLookalike("an element of " + field, element, notFound));
        });
  }

  private void refuseLookalike(String what, Value value, Set<String> names) {
    String text = asText(value);
    for (String name : names) {
      if (text != null && text.equals(environment.params().get(name))) {
        throw new DocumentFailure(
            step,
            "choose",
            what
                + " is "
                + Values.kind(value)
                + " and the param `"
                + name
                + "` is a string, so the two are unequal although they read the same."
                + " In `where`, convert the param, as in int(params."
                + name
                + ")",
            "",
            null);
      }
    }
  }

  private void add(FieldName field, List<Value> written) {
    for (Value value : written) {
      List<String> inside =
          Values.elements(value).stream().flatMap(one -> Literal.paramName(one).stream()).toList();
      if (!inside.isEmpty()) {
        soughtInside.computeIfAbsent(field, key -> new TreeSet<>()).addAll(inside);
        continue;
      }
      Optional<String> param = Literal.paramName(value);
      param.ifPresent(name -> params.computeIfAbsent(field, key -> new TreeSet<>()).add(name));
      values
          .computeIfAbsent(field, key -> new ArrayList<>())
          .add(param.isPresent() ? Values.of("") : value);
    }
  }

  private static @Nullable String asText(Value value) {
    return switch (value.getValueTypeCase()) {
      case INTEGER_VALUE -> Long.toString(value.getIntegerValue());
      case DOUBLE_VALUE -> Double.toString(value.getDoubleValue()).replaceFirst("\\.0$", "");
      case BOOLEAN_VALUE -> Boolean.toString(value.getBooleanValue());
      case TIMESTAMP_VALUE -> Values.instant(value.getTimestampValue()).toString();
      case REFERENCE_VALUE -> Names.relative(value.getReferenceValue());
      default -> null;
    };
  }
}
