package io.github.emberway.internal.scan;

import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.List;

/** Turns a query into one that can be walked by document name. */
public final class NameOrderQueries {
  private static final int MAX_DISJUNCTIONS = 30;

  private NameOrderQueries() {}

  /**
   * The query with no order, cursor, limit or offset, and with only the filters that the server can
   * apply to such a walk. Its documents are a superset of the original's.
   */
  public static RunQueryRequest byName(RunQueryRequest request) {
    List<Filter> kept = new ArrayList<>();
    long disjunctions = 1;
    boolean hasArrayFilter = false;
    for (Filter filter : Filters.conjuncts(request.getStructuredQuery().getWhere())) {
      boolean reorders =
          Filters.leaves(filter)
              .anyMatch(
                  leaf -> Filters.isInequality(leaf) && !Filters.field(leaf).equals(FieldName.KEY));
      boolean onArray = Filters.leaves(filter).anyMatch(NameOrderQueries::isOnArray);
      long width = Filters.leaves(filter).mapToLong(NameOrderQueries::width).sum();
      if (!reorders && !(onArray && hasArrayFilter) && disjunctions * width <= MAX_DISJUNCTIONS) {
        kept.add(filter);
        disjunctions *= width;
        hasArrayFilter |= onArray;
      }
    }
    StructuredQuery.Builder query = Filters.replace(request.getStructuredQuery(), kept).toBuilder();
    return request.toBuilder()
        .setStructuredQuery(
            query.clearOrderBy().clearStartAt().clearEndAt().clearLimit().clearOffset())
        .build();
  }

  /**
   * Whether {@link #byName} leaves out a filter, a cursor or an order that could drop documents.
   */
  public static boolean widens(RunQueryRequest request) {
    StructuredQuery query = request.getStructuredQuery();
    return query.hasStartAt()
        || query.hasEndAt()
        || query.getOrderByList().stream()
            .anyMatch(order -> !FieldName.of(order.getField()).equals(FieldName.KEY))
        || !Filters.conjuncts(query.getWhere())
            .equals(Filters.conjuncts(byName(request).getStructuredQuery().getWhere()));
  }

  public static boolean isCut(RunQueryRequest request) {
    return request.getStructuredQuery().hasLimit() || request.getStructuredQuery().getOffset() > 0;
  }

  private static boolean isOnArray(Filter leaf) {
    FieldFilter.Operator operator = leaf.getFieldFilter().getOp();
    return operator == FieldFilter.Operator.ARRAY_CONTAINS
        || operator == FieldFilter.Operator.ARRAY_CONTAINS_ANY;
  }

  private static long width(Filter leaf) {
    FieldFilter.Operator operator = leaf.getFieldFilter().getOp();
    boolean many =
        operator == FieldFilter.Operator.IN || operator == FieldFilter.Operator.ARRAY_CONTAINS_ANY;
    return many ? Math.max(1, Values.elements(leaf.getFieldFilter().getValue()).size()) : 1;
  }
}
