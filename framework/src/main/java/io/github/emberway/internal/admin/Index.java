package io.github.emberway.internal.admin;

import static java.util.stream.Collectors.joining;

import com.google.firestore.v1.StructuredQuery;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.QueryRules;
import java.util.List;
import java.util.stream.Stream;

/**
 * An index that someone has created, and that is ready.
 *
 * @param ofGroup whether it serves queries on the collection group, and not those on one collection
 */
public record Index(String collectionId, boolean ofGroup, List<FieldName> fields) {
  /** The least index that lets a query start at its cursor: its equalities, and then its order. */
  public static Index neededBy(StructuredQuery query) {
    return new Index(
        query.getFrom(0).getCollectionId(),
        query.getFrom(0).getAllDescendants(),
        Stream.concat(equalities(query).stream(), new QueryRules(query).orderFields().stream())
            .distinct()
            .toList());
  }

  /** Whether it holds the query's documents in the query's order, perhaps among others. */
  public boolean orders(StructuredQuery query) {
    List<FieldName> equalities = equalities(query);
    return isOn(query)
        && fields.stream()
            .dropWhile(equalities::contains)
            .findFirst()
            .filter(new QueryRules(query).orderFields().get(0)::equals)
            .isPresent();
  }

  public boolean isOn(StructuredQuery query) {
    return collectionId.equals(query.getFrom(0).getCollectionId())
        && ofGroup == query.getFrom(0).getAllDescendants();
  }

  /** Such as "posts (status, __name__), of collection group scope". */
  @Override
  public String toString() {
    return Text.safe(
        collectionId
            + fields.stream().map(FieldName::toString).collect(joining(", ", " (", ")"))
            + (ofGroup ? ", of collection group scope" : ", of collection scope"));
  }

  private static List<FieldName> equalities(StructuredQuery query) {
    return Filters.leaves(query.getWhere())
        .filter(leaf -> !Filters.isInequality(leaf))
        .map(Filters::field)
        .filter(field -> !field.equals(FieldName.KEY))
        .toList();
  }
}
