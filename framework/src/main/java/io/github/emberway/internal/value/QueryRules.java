package io.github.emberway.internal.value;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Cursor;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.StructuredQuery.Direction;
import com.google.firestore.v1.StructuredQuery.Order;
import com.google.firestore.v1.Value;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Which documents of its collection a query admits, and in what order. Ignores limit and offset.
 */
public final class QueryRules {
  private final StructuredQuery query;
  private final Comparator<String> names;
  private final Predicate<Document> filter;
  private final List<Order> order;
  private final List<FieldName> orderFields;

  /** For a look at the query's order and fields, in which no names are compared. */
  public QueryRules(StructuredQuery query) {
    this(query, NameOrder.STANDARD);
  }

  public QueryRules(StructuredQuery query, Comparator<String> names) {
    this.query = query;
    this.names = names;
    this.filter = Filters.compile(query.getWhere(), names);
    this.order = fullOrder(query);
    this.orderFields = order.stream().map(one -> FieldName.of(one.getField())).toList();
  }

  public static Order orderBy(FieldName field, Direction direction) {
    return Order.newBuilder().setField(field.reference()).setDirection(direction).build();
  }

  /** The order with the parts that Firestore implies: inequality fields, then the name. */
  public List<Order> order() {
    return order;
  }

  public List<FieldName> orderFields() {
    return orderFields;
  }

  public boolean isByNameAscending() {
    return orderFields.equals(List.of(FieldName.KEY))
        && order.get(0).getDirection() != Direction.DESCENDING;
  }

  /** The fields that {@link #admits} looks at. */
  public Set<FieldName> fields() {
    Set<FieldName> fields = new TreeSet<>(orderFields);
    Filters.leaves(query.getWhere()).map(Filters::field).forEach(fields::add);
    fields.remove(FieldName.KEY);
    return fields;
  }

  public boolean passesFilters(Document document) {
    return filter.test(document);
  }

  public boolean admits(Document document) {
    if (!filter.test(document)) {
      return false;
    }
    for (FieldName field : orderFields) {
      if (!field.equals(FieldName.KEY) && Fields.get(document, field) == null) {
        return false;
      }
    }
    return (!query.hasStartAt() || isAfter(document, query.getStartAt())) && !isPastEnd(document);
  }

  private boolean isPastEnd(Document document) {
    return query.hasEndAt() && isAfter(document, query.getEndAt());
  }

  /** The cursor values of a document that has every field of the order. */
  public List<Value> position(Document document) {
    return orderFields.stream().map(field -> requireNonNull(Fields.get(document, field))).toList();
  }

  /** Compares two positions as far as both go. */
  public int compare(List<Value> a, List<Value> b) {
    for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
      int result = ValueOrder.compare(a.get(i), b.get(i), names);
      if (result != 0) {
        return order.get(i).getDirection() == Direction.DESCENDING ? -result : result;
      }
    }
    return 0;
  }

  private boolean isAfter(Document document, Cursor cursor) {
    int result = compare(position(document), cursor.getValuesList());
    return result > 0 || (result == 0 && cursor.getBefore());
  }

  private static List<Order> fullOrder(StructuredQuery query) {
    List<Order> order = new ArrayList<>(query.getOrderByList());
    Direction direction =
        order.isEmpty() ? Direction.ASCENDING : order.get(order.size() - 1).getDirection();
    Set<FieldName> seen = new HashSet<>();
    order.forEach(one -> seen.add(FieldName.of(one.getField())));
    Stream<FieldName> inequalities =
        Filters.leaves(query.getWhere())
            .filter(Filters::isInequality)
            .map(Filters::field)
            .filter(field -> !field.equals(FieldName.KEY))
            .sorted();
    for (FieldName field : Stream.concat(inequalities, Stream.of(FieldName.KEY)).toList()) {
      if (seen.add(field)) {
        order.add(orderBy(field, direction));
      }
    }
    return List.copyOf(order);
  }
}
