package io.github.emberway.internal.warning;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery.Direction;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds stored values of another type than a filter asks for. The filter passes over them, so the
 * step never meets them. Firestore sorts a field's values by their type first, so the least and the
 * greatest show whether there is more than one.
 */
final class MixedTypes {
  private static final int DEEPEST_LIST = 3;

  private static final int SAMPLED = 20;
  private static final int IN_A_RANGE = 5;

  private MixedTypes() {}

  /** These fields of the first documents by name, whether or not they pass the filters. */
  static List<Document> sample(
      Selection.Matching where, List<FieldName> fields, WarningReads probe) {
    RunQueryRequest all =
        Queries.edit(
            where.query(),
            query -> query.clearWhere().clearOrderBy().clearStartAt().clearEndAt().clearOffset());
    return probe.first(SAMPLED, Queries.select(all, Set.copyOf(fields))).orElse(List.of()).stream()
        .filter(document -> where.reaches(document.getName()))
        .toList();
  }

  /**
   * The documents with the least value that is not null and with the greatest, as the run has left
   * them so far. Empty on the Enterprise edition, where sorting may scan the whole collection.
   */
  static List<Document> extremes(Selection.Matching where, FieldName field, WarningReads probe) {
    if (probe.stored().admin().isEnterprise()) {
      return List.of();
    }
    return Stream.of(Direction.ASCENDING, Direction.DESCENDING)
        .flatMap(direction -> probe.storedNames(1, sorted(where, field, direction)).stream())
        .filter(where::reaches)
        .distinct()
        .flatMap(name -> probe.get(name).stream())
        .toList();
  }

  /**
   * For each map on the way to this field, a document that holds a list there instead, if there is
   * one. A filter on the field passes over those too.
   */
  static List<Document> withLists(Selection.Matching where, FieldName field, WarningReads probe) {
    return IntStream.range(
            1,
            probe.stored().admin().isEnterprise()
                ? 0
                : Math.min(field.segments().size(), DEEPEST_LIST + 1))
        .mapToObj(field::prefix)
        .flatMap(
            prefix ->
                probe
                    .storedNames(
                        1,
                        Queries.edit(
                            sorted(where, prefix, Direction.ASCENDING),
                            query ->
                                query
                                    .getStartAtBuilder()
                                    .clearValues()
                                    .addValues(Values.array(List.of()))
                                    .setBefore(true)))
                    .stream()
                    .filter(where::reaches)
                    .flatMap(name -> probe.get(name).stream())
                    .filter(
                        document ->
                            Objects.requireNonNullElse(Fields.get(document, prefix), Values.NULL)
                                .hasArrayValue()))
        .toList();
  }

  /** A few documents in which this field is a text that starts with a capital from A to Z. */
  static List<Document> withCapitals(
      Selection.Matching where, FieldName field, WarningReads probe) {
    return between(where, field, Values.of("A"), Values.of("["), probe);
  }

  /** The first few documents in which this field lies between two bounds. */
  static List<Document> between(
      Selection.Matching where, FieldName field, Value from, Value before, WarningReads probe) {
    RunQueryRequest inside =
        Queries.edit(
            sorted(where, field, Direction.ASCENDING),
            query -> {
              query.getStartAtBuilder().clearValues().addValues(from).setBefore(true);
              query.getEndAtBuilder().addValues(before).setBefore(true);
            });
    return probe.stored().admin().isEnterprise()
        ? List.of()
        : probe.storedNames(IN_A_RANGE, inside).stream()
            .flatMap(name -> probe.get(name).stream())
            .toList();
  }

  /** Those of a step's query, except one by which it asks for all texts. */
  static List<FieldName> filteredFields(Selection.Matching selection) {
    return Filters.leaves(selection.query().getStructuredQuery().getWhere())
        .filter(filter -> filter.hasFieldFilter() && !asksForAllTexts(filter.getFieldFilter()))
        .map(Filters::field)
        .distinct()
        .toList();
  }

  private static boolean asksForAllTexts(FieldFilter filter) {
    return filter.getOp() == FieldFilter.Operator.GREATER_THAN_OR_EQUAL
        && filter.getValue().equals(Values.of(""));
  }

  private static RunQueryRequest sorted(
      Selection.Matching where, FieldName field, Direction direction) {
    return Queries.edit(
        where.query(),
        query -> {
          query
              .clearWhere()
              .clearOrderBy()
              .clearStartAt()
              .clearEndAt()
              .clearOffset()
              .addOrderBy(QueryRules.orderBy(field, direction));
          if (direction == Direction.ASCENDING) {
            query.getStartAtBuilder().addValues(Values.NULL);
          }
        });
  }
}
