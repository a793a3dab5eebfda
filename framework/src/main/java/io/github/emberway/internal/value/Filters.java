package io.github.emberway.internal.value;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.StructuredQuery.CompositeFilter;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import com.google.firestore.v1.StructuredQuery.UnaryFilter;
import com.google.firestore.v1.Value;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds query filters, and evaluates them as Firestore does. */
public final class Filters {
  private Filters() {}

  /** A comparison as the SDK sends it: testing for null or NaN takes a unary filter. */
  public static Filter of(FieldName field, FieldFilter.Operator operator, Value value) {
    boolean equal = operator == FieldFilter.Operator.EQUAL;
    if ((equal || operator == FieldFilter.Operator.NOT_EQUAL) && !isOrdered(value)) {
      UnaryFilter.Operator isNull =
          equal ? UnaryFilter.Operator.IS_NULL : UnaryFilter.Operator.IS_NOT_NULL;
      UnaryFilter.Operator isNaN =
          equal ? UnaryFilter.Operator.IS_NAN : UnaryFilter.Operator.IS_NOT_NAN;
      return Filter.newBuilder()
          .setUnaryFilter(
              UnaryFilter.newBuilder()
                  .setField(field.reference())
                  .setOp(value.hasNullValue() ? isNull : isNaN))
          .build();
    }
    return Filter.newBuilder()
        .setFieldFilter(
            FieldFilter.newBuilder().setField(field.reference()).setOp(operator).setValue(value))
        .build();
  }

  /** The query with exactly these filters, all of which must hold. */
  public static StructuredQuery replace(StructuredQuery query, List<Filter> filters) {
    StructuredQuery.Builder builder = query.toBuilder().clearWhere();
    if (filters.size() == 1) {
      builder.setWhere(filters.get(0));
    } else if (!filters.isEmpty()) {
      builder
          .getWhereBuilder()
          .getCompositeFilterBuilder()
          .setOp(CompositeFilter.Operator.AND)
          .addAllFilters(filters);
    }
    return builder.build();
  }

  /** The filters that must all hold for {@code filter} to hold. */
  public static List<Filter> conjuncts(Filter filter) {
    if (filter.hasCompositeFilter() && !isOr(filter)) {
      return filter.getCompositeFilter().getFiltersList().stream()
          .flatMap(inner -> conjuncts(inner).stream())
          .toList();
    }
    return filter.equals(Filter.getDefaultInstance()) ? List.of() : List.of(filter);
  }

  /** Every comparison within {@code filter}. */
  public static Stream<Filter> leaves(Filter filter) {
    return filter.hasFieldFilter() || filter.hasUnaryFilter()
        ? Stream.of(filter)
        : filter.getCompositeFilter().getFiltersList().stream().flatMap(Filters::leaves);
  }

  public static FieldName field(Filter leaf) {
    return FieldName.of(
        leaf.hasFieldFilter()
            ? leaf.getFieldFilter().getField()
            : leaf.getUnaryFilter().getField());
  }

  /**
   * Values of the types that a field must have for a comparison with this operand to make sense.
   */
  public static List<Value> samples(FieldFilter.Operator operator, Value operand) {
    return switch (operator) {
      case IN, NOT_IN -> Values.elements(operand);
      case ARRAY_CONTAINS, ARRAY_CONTAINS_ANY -> List.of(Values.array(List.of()));
      default -> List.of(operand);
    };
  }

  /** Whether this comparison makes Firestore order the results by its field. */
  public static boolean isInequality(Filter leaf) {
    if (leaf.hasUnaryFilter()) {
      UnaryFilter.Operator operator = leaf.getUnaryFilter().getOp();
      return operator == UnaryFilter.Operator.IS_NOT_NULL
          || operator == UnaryFilter.Operator.IS_NOT_NAN;
    }
    return switch (leaf.getFieldFilter().getOp()) {
      case EQUAL, IN, ARRAY_CONTAINS, ARRAY_CONTAINS_ANY -> false;
      default -> true;
    };
  }

  public static Predicate<Document> compile(Filter filter, Comparator<String> names) {
    if (filter.hasFieldFilter() || filter.hasUnaryFilter()) {
      FieldName field = field(filter);
      return document -> {
        Value value = Fields.get(document, field);
        return value != null
            && (filter.hasFieldFilter()
                ? matches(filter.getFieldFilter(), value, names)
                : matches(filter.getUnaryFilter(), value));
      };
    }
    return filter.getCompositeFilter().getFiltersList().stream()
        .map(inner -> compile(inner, names))
        .reduce(isOr(filter) ? Predicate::or : Predicate::and)
        .orElse(document -> true);
  }

  /** False for null and NaN, which only a unary filter can find. */
  public static boolean isOrdered(Value value) {
    return !value.hasNullValue() && !Values.isNaN(value);
  }

  private static boolean isOr(Filter filter) {
    return filter.getCompositeFilter().getOp() == CompositeFilter.Operator.OR;
  }

  private static boolean matches(UnaryFilter filter, Value value) {
    return switch (filter.getOp()) {
      case IS_NULL -> value.hasNullValue();
      case IS_NAN -> Values.isNaN(value);
      case IS_NOT_NULL -> !value.hasNullValue();
      case IS_NOT_NAN -> isOrdered(value);
      default -> throw new InvalidDataException("a filter has no known operator");
    };
  }

  private static boolean matches(FieldFilter filter, Value value, Comparator<String> names) {
    Value operand = filter.getValue();
    return switch (filter.getOp()) {
      case EQUAL -> same(value, operand);
      case NOT_EQUAL -> !value.hasNullValue() && !same(value, operand);
      case LESS_THAN -> comparable(value, operand) && ValueOrder.compare(value, operand, names) < 0;
      case LESS_THAN_OR_EQUAL ->
          comparable(value, operand) && ValueOrder.compare(value, operand, names) <= 0;
      case GREATER_THAN ->
          comparable(value, operand) && ValueOrder.compare(value, operand, names) > 0;
      case GREATER_THAN_OR_EQUAL ->
          comparable(value, operand) && ValueOrder.compare(value, operand, names) >= 0;
      case IN -> holds(operand, value);
      case NOT_IN ->
          !value.hasNullValue()
              && !Values.elements(operand).contains(Values.NULL)
              && !holds(operand, value);
      case ARRAY_CONTAINS -> holds(value, operand);
      case ARRAY_CONTAINS_ANY ->
          Values.elements(operand).stream().anyMatch(one -> holds(value, one));
      default -> throw new InvalidDataException("a filter has no known operator");
    };
  }

  private static boolean holds(Value array, Value wanted) {
    return Values.elements(array).stream().anyMatch(element -> same(element, wanted));
  }

  private static boolean same(Value a, Value b) {
    return comparable(a, b) && ValueOrder.compare(a, b) == 0;
  }

  private static boolean comparable(Value a, Value b) {
    return isOrdered(a) && isOrdered(b) && ValueOrder.rank(a) == ValueOrder.rank(b);
  }

  /** All that it tests, other than a document's name. */
  public static Set<FieldName> fields(Filter filter) {
    return leaves(filter)
        .map(Filters::field)
        .filter(field -> !field.equals(FieldName.KEY))
        .collect(Collectors.toSet());
  }
}
