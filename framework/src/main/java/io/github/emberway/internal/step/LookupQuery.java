package io.github.emberway.internal.step;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One query that a lookup asks for. Equal ones have the same answer.
 *
 * @param collection its full name
 * @param values one for each field of {@link Shape#match}
 * @param anyOf for {@link Shape#matchAny}, with no repeats; else empty
 */
public record LookupQuery(Shape shape, String collection, List<Value> values, List<Value> anyOf) {
  /** Those of the map that expressions get for each document that is found. */
  public static final ImmutableSet<String> KEYS_OF_A_FIND = ImmutableSet.of("id", "path", "doc");

  /** Firestore's limit for one `in`. */
  private static final int MOST_ALTERNATIVES = 30;

  /** What a lookup wants of the documents that it finds. */
  public enum Get {
    COUNT,
    SUM,
    FIRST,
    ALL
  }

  /**
   * What is the same for all the queries of one lookup.
   *
   * @param summed null unless it gets a sum
   */
  public record Shape(
      String name,
      Get get,
      List<FieldName> match,
      @Nullable FieldName matchAny,
      List<StructuredQuery.Order> order,
      @Nullable FieldName summed) {
    /** Those on which it depends which documents are found, in what order, and their sum. */
    public List<FieldName> fields() {
      return Stream.concat(
              matched(),
              Stream.concat(
                  order.stream().map(one -> FieldName.of(one.getField())),
                  Stream.ofNullable(summed)))
          .toList();
    }

    /** Whether it takes one of the documents that match, and does not say which. */
    public boolean takesAnyMatch() {
      return get == Get.FIRST && order.isEmpty() && matched().findAny().isPresent();
    }

    /** Among the {@link #keys} of each query that finds this document. Empty if none can. */
    public Optional<String> keyOf(String document, Map<String, Value> fields) {
      List<Value> found =
          matched().flatMap(field -> Stream.ofNullable(Fields.get(fields, field))).toList();
      return found.size() == matched().count()
          ? Optional.of(key(Names.parent(document), found))
          : Optional.empty();
    }

    private Stream<FieldName> matched() {
      return Stream.concat(match.stream(), Stream.ofNullable(matchAny));
    }

    private String key(String collection, List<Value> values) {
      return Digest.of(
          Values.array(
              List.of(
                  Values.of(name),
                  Values.of(Names.relative(collection)),
                  canonical(Values.array(values)))));
    }
  }

  /**
   * What a query has found.
   *
   * @param number the count or the sum
   * @param documents for `first` and `all`, in order
   * @param size how many documents went into it
   * @param anyNumber whether one of them has a number to add to a sum
   * @param failure why there is no answer, as a clause; or null
   */
  public record Answer(
      Value number,
      List<Document> documents,
      long size,
      boolean anyNumber,
      @Nullable InvalidDataException failure) {
    public static final Answer NOTHING = new Answer(Values.of(0), List.of(), 0, false, null);

    public static Answer failed(String clause) {
      return failed(clause, "");
    }

    public static Answer failed(String clause, String detail) {
      return new Answer(Values.NULL, List.of(), 1, true, new InvalidDataException(clause, detail));
    }
  }

  /** The same for two values that a filter takes as equal, such as 1 and 1.0. */
  public static Value canonical(Value value) {
    return Values.mapLeaves(
        value,
        leaf -> {
          Value whole = Values.of((long) leaf.getDoubleValue());
          return leaf.hasDoubleValue() && ValueOrder.compare(leaf, whole) == 0 ? whole : leaf;
        });
  }

  /** Digests of what its documents must hold. */
  public List<String> keys() {
    return shape.matchAny() == null
        ? List.of(shape.key(collection, values))
        : Lists.transform(
            anyOf,
            one -> shape.key(collection, Stream.concat(values.stream(), Stream.of(one)).toList()));
  }

  /**
   * Queries with no document in common that together find all. Only those for `first` are in order.
   */
  public List<RunQueryRequest> requests() {
    List<Filter> equal =
        IntStream.range(0, values.size())
            .mapToObj(
                i -> Filters.of(shape.match().get(i), FieldFilter.Operator.EQUAL, values.get(i)))
            .toList();
    FieldName field = shape.matchAny();
    if (field == null) {
      return List.of(request(equal));
    }
    // `in` finds neither null nor NaN.
    Stream<Filter> alternatives =
        Stream.concat(
            Lists.partition(anyOf.stream().filter(Filters::isOrdered).toList(), MOST_ALTERNATIVES)
                .stream()
                .map(some -> Filters.of(field, FieldFilter.Operator.IN, Values.array(some))),
            anyOf.stream()
                .filter(one -> !Filters.isOrdered(one))
                .map(one -> Filters.of(field, FieldFilter.Operator.EQUAL, one)));
    return alternatives
        .map(one -> request(Stream.concat(equal.stream(), Stream.of(one)).toList()))
        .toList();
  }

  private RunQueryRequest request(List<Filter> filters) {
    StructuredQuery.Builder query =
        StructuredQuery.newBuilder()
            .addAllOrderBy(shape.get() == Get.FIRST ? shape.order() : List.of());
    query.addFromBuilder().setCollectionId(Names.id(collection));
    return RunQueryRequest.newBuilder()
        .setParent(Names.parent(collection))
        .setStructuredQuery(Filters.replace(query.build(), filters))
        .build();
  }
}
