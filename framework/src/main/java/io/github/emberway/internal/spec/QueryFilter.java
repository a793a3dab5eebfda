package io.github.emberway.internal.spec;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.operation.Literal;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One comparison of a step's {@code query}. */
record QueryFilter(FieldName field, String operator, Literal operand) {
  static final ImmutableMap<String, FieldFilter.Operator> OPERATORS =
      ImmutableMap.of(
          "eq",
          FieldFilter.Operator.EQUAL,
          "ne",
          FieldFilter.Operator.NOT_EQUAL,
          "lt",
          FieldFilter.Operator.LESS_THAN,
          "lte",
          FieldFilter.Operator.LESS_THAN_OR_EQUAL,
          "gt",
          FieldFilter.Operator.GREATER_THAN,
          "gte",
          FieldFilter.Operator.GREATER_THAN_OR_EQUAL,
          "in",
          FieldFilter.Operator.IN,
          "notIn",
          FieldFilter.Operator.NOT_IN,
          "contains",
          FieldFilter.Operator.ARRAY_CONTAINS,
          "containsAny",
          FieldFilter.Operator.ARRAY_CONTAINS_ANY);

  private static final String EXAMPLE = "query: [{field: status, eq: active}]";

  /** The filters in an order that does not depend on the file's. */
  static List<QueryFilter> readAll(YamlNode query, StepPartsReader parts) {
    List<QueryFilter> filters = new ArrayList<>();
    parts.each(
        NodeReader.items(query, "`query`", EXAMPLE),
        item -> {
          YamlNode.Mapping filter = NodeReader.mapping(item, "a filter", EXAMPLE);
          Set<String> meant =
              NodeReader.checkKeys(
                  filter,
                  Lists.asList("field", OPERATORS.keySet().toArray(String[]::new)),
                  parts.problems());
          YamlNode field = filter.get("field");
          List<String> operators =
              OPERATORS.keySet().stream().filter(filter.entries()::containsKey).toList();
          if (field != null && !operators.isEmpty()) {
            FieldName name = parts.field(field);
            parts.each(
                operators,
                operator ->
                    filters.add(
                        new QueryFilter(
                            name,
                            operator,
                            new Literal(
                                operand(operator, requireNonNull(filter.get(operator)), parts)))));
          } else if (meant.isEmpty()) {
            throw new SpecException(
                filter, "a filter needs a field and a comparison, as in `" + EXAMPLE + "`.");
          }
        });
    filters.sort(Comparator.comparing(filter -> Digest.of(filter.meaning())));
    return filters;
  }

  Value meaning() {
    return Values.array(
        List.of(Values.of(field.toString()), Values.of(operator), operand.written()));
  }

  /** Its field, with samples of what that is compared with. */
  Map.Entry<FieldName, List<Value>> comparison() {
    return Map.entry(
        field, Filters.samples(requireNonNull(OPERATORS.get(operator)), operand.written()));
  }

  Filter in(Environment environment) {
    return Filters.of(field, requireNonNull(OPERATORS.get(operator)), operand.in(environment));
  }

  private static Value operand(String operator, YamlNode node, StepPartsReader parts) {
    LiteralReader literals = new LiteralReader(parts);
    if (Set.of("in", "notIn", "containsAny").contains(operator)) {
      List<Value> values =
          NodeReader.items(node, "`" + operator + "`", operator + ": [a, b]").stream()
              .map(item -> literals.read(item, false))
              .toList();
      if (!values.stream().allMatch(Filters::isOrdered)) {
        parts.review(
            review ->
                review.warn(
                    node.where(),
                    "Firestore compares null and NaN only with `eq` and `ne`, so `"
                        + operator
                        + "` may leave out documents that you mean. Use `where`."));
      }
      return Values.array(values);
    }
    if (operator.matches("[lg]te?")) {
      parts.review(review -> ValueChecks.bound(node, review));
    }
    Value value = literals.read(node, false);
    if (!Filters.isOrdered(value) && !operator.equals("eq") && !operator.equals("ne")) {
      throw new SpecException(
          node,
          "Firestore compares null and NaN only with `eq` and `ne`. Use one of those, or `where`.");
    }
    return value;
  }
}
