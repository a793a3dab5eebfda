package io.github.emberway.internal.sandbox;

import com.google.common.collect.Comparators;
import com.google.firestore.v1.Cursor;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.StructuredQuery;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.storage.PartlyParsedDocument;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.QueryRules;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers one query from a snapshot. It needs no index, so it never asks for one. */
final class QueryRun {
  private final String parent;
  private final StructuredQuery query;
  private final QueryRules rules;

  private final boolean unsampled;

  QueryRun(String parent, StructuredQuery query, NameOrder names) {
    this(parent, query, names, false);
  }

  /** An {@code unsampled} query sees every document, even in a plan of a sample. */
  QueryRun(String parent, StructuredQuery query, NameOrder names, boolean unsampled) {
    this.unsampled = unsampled;
    this.parent = parent;
    this.query = query;
    this.rules = new QueryRules(query, names);
    if (NewerFields.isSet(query, "find_nearest")) {
      throw new UnsupportedOperationException("vector search (findNearest)");
    }
    if (query.getFromCount() != 1) {
      throw new UnsupportedOperationException("a query that does not have exactly one `from`");
    }
    if (query.getFrom(0).getAllDescendants()
        && !query.getFrom(0).getCollectionId().isEmpty()
        && !Names.relative(parent).isEmpty()) {
      throw new UnsupportedOperationException("a collection group under a document");
    }
    List<FieldName> order = rules.orderFields();
    if (order.indexOf(FieldName.KEY) != order.size() - 1) {
      throw new InvalidDataException("the document name must come last in the order");
    }
    if (Math.max(query.getStartAt().getValuesCount(), query.getEndAt().getValuesCount())
        > query.getOrderByCount()) {
      throw new InvalidDataException("a cursor has more values than the order has fields");
    }
    if (query.getOffset() < 0 || query.getLimit().getValue() < 0) {
      throw new InvalidDataException("limit and offset cannot be negative");
    }
  }

  boolean isUnsampled() {
    return unsampled;
  }

  String parent() {
    return parent;
  }

  String collectionId() {
    return query.getFrom(0).getCollectionId();
  }

  QueryRules rules() {
    return rules;
  }

  /** The query with no limit, offset or projection. */
  StructuredQuery unbounded() {
    return query.toBuilder().clearLimit().clearOffset().clearSelect().build();
  }

  StructuredQuery withOwnProjection(StructuredQuery other) {
    return query.hasSelect() ? other.toBuilder().setSelect(query.getSelect()).build() : other;
  }

  boolean isGroup() {
    return query.getFrom(0).getAllDescendants();
  }

  /** The path that all matches lie under. */
  String path() {
    return isGroup() || collectionId().isEmpty() ? parent : parent + "/" + collectionId();
  }

  /** Whether every document of one collection or group is in the answer. */
  boolean isWhole() {
    return isStoredInOrder()
        && !collectionId().isEmpty()
        && !(isCut() || query.hasWhere() || query.hasStartAt() || query.hasEndAt());
  }

  boolean isCut() {
    return query.hasLimit() || query.getOffset() > 0;
  }

  /** How many of the first matches the answer is made from. */
  long needed() {
    return query.hasLimit()
        ? (long) query.getOffset() + query.getLimit().getValue()
        : Long.MAX_VALUE;
  }

  Comparator<Document> order() {
    return Comparator.comparing(rules::position, rules::compare);
  }

  Stream<Document> documents(DatabaseView view) {
    return cut(view.matches(this));
  }

  /** Applies the offset, the limit and the projection. */
  Stream<Document> cut(Stream<Document> matches) {
    Stream<Document> found = matches.limit(needed()).skip(query.getOffset());
    Set<FieldName> selected = Queries.selected(query);
    return selected == null ? found : found.map(document -> Fields.project(document, selected));
  }

  /** The stored documents that match: by name if that is the order, and else in any. */
  Stream<Document> admitted(Snapshot snapshot) {
    boolean allDescendants = isGroup();
    Set<FieldName> selected = Queries.selected(query);
    List<byte[]> fields =
        selected == null
            ? null
            : PartlyParsedDocument.tops(Stream.concat(selected.stream(), rules.fields().stream()));
    String id = collectionId();
    String path = path();
    Predicate<Document> inCollection =
        document ->
            allDescendants
                || document.getName().lastIndexOf('/', document.getName().lastIndexOf('/') - 1)
                    == parent.length();
    if (isStoredInOrder()) {
      String start = name(query.getStartAt());
      String end = name(query.getEndAt());
      // The scan keeps to the cursors, so only a document that stands on one needs them checked.
      return (id.isEmpty()
              ? snapshot.scanAll(path, start, end, fields)
              : snapshot.scan(id, path, start, end, fields))
          .filter(inCollection)
          .filter(
              document ->
                  (document.getName().equals(start) || document.getName().equals(end))
                      ? rules.admits(document)
                      : rules.passesFilters(document));
    }
    return (id.isEmpty() ? snapshot.descendants(path) : snapshot.scan(id, path, null, null, fields))
        .filter(inCollection)
        .filter(rules::admits);
  }

  private static @Nullable String name(Cursor cursor) {
    if (cursor.getValuesCount() > 0 && !cursor.getValues(0).hasReferenceValue()) {
      throw new InvalidDataException("a cursor on the document name must be a reference");
    }
    return cursor.getValuesCount() == 0 ? null : cursor.getValues(0).getReferenceValue();
  }

  /** Lazy where the order is by name; any other order reads all the matches first. */
  Stream<Document> sorted(Stream<Document> admitted) {
    if (isStoredInOrder()) {
      return admitted;
    }
    return needed() < 1 << 20
        ? admitted.collect(Comparators.least((int) needed(), order())).stream()
        : admitted.sorted(order());
  }

  private boolean isStoredInOrder() {
    return rules.isByNameAscending();
  }
}
