package io.github.emberway.internal.rpc;

import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.StructuredQuery.Direction;
import com.google.protobuf.Int32Value;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.value.Values;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Builds and reshapes query requests. */
public final class Queries {
  private Queries() {}

  /** Every document of the collection with this full name. */
  public static RunQueryRequest collection(String name) {
    return from(Names.parent(name), Names.id(name), false);
  }

  /** Every document in a collection with this id, at any depth under {@code parent}. */
  public static RunQueryRequest group(String parent, String id) {
    return from(parent, id, true);
  }

  /** The documents after one name and up to another, by name. An empty name is no bound. */
  public static RunQueryRequest between(RunQueryRequest request, String after, String through) {
    return edit(
        request,
        query -> {
          query
              .clearOrderBy()
              .clearStartAt()
              .clearEndAt()
              .addOrderBy(QueryRules.orderBy(FieldName.KEY, Direction.ASCENDING));
          if (!after.isEmpty()) {
            query.getStartAtBuilder().addValues(Values.reference(after));
          }
          if (!through.isEmpty()) {
            query.getEndAtBuilder().addValues(Values.reference(through));
          }
        });
  }

  public static RunQueryRequest limit(RunQueryRequest request, int limit) {
    return edit(request, query -> query.setLimit(Int32Value.of(limit)));
  }

  /** Asks for only these fields, or for all if they are null. */
  public static RunQueryRequest select(RunQueryRequest request, @Nullable Set<FieldName> fields) {
    return edit(
        request,
        query -> {
          query.clearSelect();
          if (fields != null) {
            projection(fields)
                .forEach(field -> query.getSelectBuilder().addFields(field.reference()));
          }
        });
  }

  /** The fields that a query asks for, or null for all. */
  public static @Nullable Set<FieldName> selected(StructuredQuery query) {
    return query.getSelect().getFieldsCount() == 0
        ? null
        : query.getSelect().getFieldsList().stream()
            .map(FieldName::of)
            .collect(Collectors.toUnmodifiableSet());
  }

  public static RunQueryRequest edit(
      RunQueryRequest request, Consumer<StructuredQuery.Builder> change) {
    RunQueryRequest.Builder builder = request.toBuilder();
    change.accept(builder.getStructuredQueryBuilder());
    return builder.build();
  }

  /** An empty projection means every field, so asking for none takes the name. */
  static Collection<FieldName> projection(Set<FieldName> fields) {
    return fields.isEmpty() ? List.of(FieldName.KEY) : new TreeSet<>(fields);
  }

  private static RunQueryRequest from(String parent, String id, boolean allDescendants) {
    return edit(
        RunQueryRequest.newBuilder().setParent(parent).build(),
        query -> query.addFromBuilder().setCollectionId(id).setAllDescendants(allDescendants));
  }
}
