package io.github.emberway.internal.sandbox;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.AggregationResult;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.StructuredAggregationQuery;
import com.google.firestore.v1.StructuredAggregationQuery.Aggregation;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.math.BigInteger;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Count, sum and average. An SDK that lacks the last two never reaches the code for them. */
final class Aggregations {
  private Aggregations() {}

  /** The query, with only the fields that are aggregated. */
  static StructuredQuery source(StructuredAggregationQuery request) {
    StructuredQuery.Builder query = request.getStructuredQuery().toBuilder().clearSelect();
    request
        .getAggregationsList()
        .forEach(
            one ->
                query
                    .getSelectBuilder()
                    .addFields((one.hasCount() ? FieldName.KEY : field(one)).reference()));
    return query.build();
  }

  /** The fields of the sums and averages. */
  static List<FieldName> summed(List<Aggregation> aggregations) {
    return aggregations.stream().filter(one -> !one.hasCount()).map(Aggregations::field).toList();
  }

  /** {@code counted} is told how many index entries Firestore would have gone through. */
  static AggregationResult run(
      QueryRun query, List<Aggregation> aggregations, DatabaseView view, LongConsumer counted) {
    List<FieldName> fields = summed(aggregations);
    if (!fields.isEmpty() && query.isCut()) {
      throw new UnsupportedOperationException(
          "a sum or an average over a query with a limit or an offset");
    }
    // One index serves all the aggregations, so each sees only documents with all their fields.
    Supplier<Stream<Document>> documents =
        () ->
            query
                .documents(view)
                .filter(
                    document ->
                        fields.stream().allMatch(field -> Fields.get(document, field) != null));
    AggregationResult.Builder result = AggregationResult.newBuilder();
    for (Aggregation aggregation : aggregations) {
      if (aggregation.hasCount()) {
        long upTo =
            aggregation.getCount().hasUpTo()
                ? aggregation.getCount().getUpTo().getValue()
                : Long.MAX_VALUE;
        long count =
            fields.isEmpty() ? view.count(query, upTo) : documents.get().limit(upTo).count();
        counted.accept(count);
        result.putAggregateFields(aggregation.getAlias(), Values.of(count));
      } else {
        FieldName field = field(aggregation);
        List<Value> numbers =
            documents
                .get()
                .map(document -> requireNonNull(Fields.get(document, field)))
                .filter(Values::isNumber)
                .toList();
        counted.accept(numbers.size());
        result.putAggregateFields(aggregation.getAlias(), combine(numbers, aggregation.hasAvg()));
      }
    }
    return result.build();
  }

  private static Value combine(List<Value> numbers, boolean average) {
    BigInteger whole =
        numbers.stream()
            .map(number -> BigInteger.valueOf(number.getIntegerValue()))
            .reduce(BigInteger.ZERO, BigInteger::add);
    double sum = whole.doubleValue() + numbers.stream().mapToDouble(Value::getDoubleValue).sum();
    if (average) {
      return numbers.isEmpty() ? Values.NULL : Values.of(sum / numbers.size());
    }
    return numbers.stream().allMatch(Value::hasIntegerValue) && whole.bitLength() < Long.SIZE
        ? Values.of(whole.longValue())
        : Values.of(sum);
  }

  private static FieldName field(Aggregation aggregation) {
    return FieldName.of(
        aggregation.hasSum() ? aggregation.getSum().getField() : aggregation.getAvg().getField());
  }
}
