package io.github.emberway.internal.index;

import com.google.common.collect.Lists;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.StructuredQuery.CompositeFilter;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.QueryRules;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What one branch of a query needs of the Standard edition's indexes. A query with no OR has one
 * branch.
 *
 * @param equalities the fields that it compares for equality, or looks into
 * @param order the fields by which its entries must then be sorted, down to the name
 */
public record QueryNeeds(
    String collectionId, boolean ofGroup, Set<IndexField> equalities, List<IndexField> order) {
  /** Firestore refuses a query with more than 30. */
  private static final int MOST_BRANCHES = 100;

  /**
   * An index that the query needs and this state lacks. {@code summed} are an aggregation's fields.
   */
  public static Optional<Index> missing(
      IndexState state, StructuredQuery query, List<FieldName> summed) {
    return of(query, summed).stream()
        .filter(branch -> !branch.isServedBy(state))
        .findFirst()
        .map(QueryNeeds::index);
  }

  /**
   * Throws FAILED_PRECONDITION, as the service does, if the query needs an index that this state
   * lacks.
   */
  public static void check(IndexState state, StructuredQuery query, List<FieldName> summed) {
    Optional<Index> index = missing(state, query, summed);
    if (index.isPresent()) {
      throw Status.FAILED_PRECONDITION
          .withDescription("The query requires an index. " + IndexAdvice.toAdd(index.get(), state))
          .asRuntimeException();
    }
  }

  public static List<QueryNeeds> of(StructuredQuery query, List<FieldName> summed) {
    List<IndexField> order =
        new ArrayList<>(Lists.transform(new QueryRules(query).order(), IndexField::of));
    for (FieldName field : new TreeSet<>(summed)) {
      if (order.stream().noneMatch(one -> one.path().equals(field.toString()))) {
        order.add(
            order.size() - 1, new IndexField(field.toString(), order.get(order.size() - 1).mode()));
      }
    }
    return branches(query.getWhere()).stream()
        .map(branch -> of(query.getFrom(0), branch, order))
        .toList();
  }

  /** The one index that serves it alone. */
  public Index index() {
    return new Index(
        collectionId, ofGroup, Stream.concat(equalities.stream(), order.stream()).toList());
  }

  Set<String> equalPaths() {
    return equalities.stream().map(IndexField::path).collect(Collectors.toSet());
  }

  /**
   * Indexes that end in the same order are merged, if together they begin with all the equalities.
   */
  private boolean isServedBy(IndexState state) {
    if (equalities.isEmpty()
        && order.equals(List.of(new IndexField(IndexField.NAME, IndexField.Mode.ASCENDING)))) {
      return true;
    }
    Stream<Index> single =
        index().paths().stream()
            .filter(path -> !path.equals(IndexField.NAME))
            .flatMap(path -> state.singleFieldIndexes(collectionId, path).stream())
            .filter(state::serves);
    List<Set<IndexField>> usable =
        Stream.concat(single, state.ready(collectionId).stream())
            .filter(index -> index.ofGroup() == ofGroup)
            .map(index -> index.asListed(false).fields())
            .filter(
                fields ->
                    fields.size() >= order.size()
                        && fields
                            .subList(fields.size() - order.size(), fields.size())
                            .equals(order))
            .map(
                fields ->
                    fields.stream()
                        .limit(fields.size() - order.size())
                        .map(QueryNeeds::asEquality)
                        .collect(Collectors.toSet()))
            .filter(equalities::containsAll)
            .toList();
    return !usable.isEmpty()
        && usable.stream().flatMap(Set::stream).collect(Collectors.toSet()).equals(equalities);
  }

  private static QueryNeeds of(
      StructuredQuery.CollectionSelector from, List<Filter> branch, List<IndexField> order) {
    Set<String> ordered = order.stream().map(IndexField::path).collect(Collectors.toSet());
    Set<IndexField> equalities = new LinkedHashSet<>();
    for (Filter leaf : branch) {
      String path = Filters.field(leaf).toString();
      FieldFilter.Operator operator = leaf.getFieldFilter().getOp();
      if (operator == FieldFilter.Operator.ARRAY_CONTAINS
          || operator == FieldFilter.Operator.ARRAY_CONTAINS_ANY) {
        equalities.add(new IndexField(path, IndexField.Mode.CONTAINS));
      } else if (!ordered.contains(path)) {
        equalities.add(new IndexField(path, IndexField.Mode.ASCENDING));
      }
    }
    return new QueryNeeds(from.getCollectionId(), from.getAllDescendants(), equalities, order);
  }

  /** Either direction serves an equality. */
  private static IndexField asEquality(IndexField field) {
    return field.mode() == IndexField.Mode.DESCENDING
        ? new IndexField(field.path(), IndexField.Mode.ASCENDING)
        : field;
  }

  private static List<List<Filter>> branches(Filter filter) {
    if (filter.hasFieldFilter() || filter.hasUnaryFilter()) {
      return List.of(List.of(filter));
    }
    List<Filter> inner = filter.getCompositeFilter().getFiltersList();
    if (filter.getCompositeFilter().getOp() == CompositeFilter.Operator.OR && !inner.isEmpty()) {
      return inner.stream().flatMap(one -> branches(one).stream()).toList();
    }
    List<List<Filter>> all = List.of(List.of());
    for (Filter one : inner) {
      all =
          Lists.cartesianProduct(all, branches(one)).stream()
              .limit(MOST_BRANCHES)
              .map(pair -> pair.stream().flatMap(List::stream).toList())
              .toList();
    }
    return all;
  }
}
