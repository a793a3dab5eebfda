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
import java.util.stream.Stream;

/** Count, sum and average. */
final class Aggregations {
  private Aggregations() {}

  static AggregationResult run(
      String parent, StructuredAggregationQuery request, Snapshot snapshot) {
    StructuredQuery.Builder query = request.getStructuredQuery().toBuilder().clearSelect();
    List<FieldName> fields =
        request.getAggregationsList().stream()
            .filter(one -> !one.hasCount())
            .map(Aggregations::field)
            .toList();
    if (!fields.isEmpty() && (query.hasLimit() || query.getOffset() > 0)) {
      throw new UnsupportedOperationException(
          "a sum or an average over a query with a limit or an offset");
    }
    QueryRun run = new QueryRun(parent, query.build());
    AggregationResult.Builder result = AggregationResult.newBuilder();
    for (Aggregation aggregation : request.getAggregationsList()) {
      // One index serves all the aggregations, so each sees only documents with all their fields.
      Stream<Document> documents =
          run.documents(snapshot)
              .filter(
                  document ->
                      fields.stream().allMatch(field -> Fields.get(document, field) != null));
      result.putAggregateFields(aggregation.getAlias(), compute(aggregation, documents));
    }
    return result.build();
  }

  private static Value compute(Aggregation aggregation, Stream<Document> documents) {
    if (aggregation.hasCount()) {
      Aggregation.Count count = aggregation.getCount();
      return Values.of(
          documents.limit(count.hasUpTo() ? count.getUpTo().getValue() : Long.MAX_VALUE).count());
    }
    FieldName field = field(aggregation);
    List<Value> numbers =
        documents
            .map(document -> requireNonNull(Fields.get(document, field)))
            .filter(Values::isNumber)
            .toList();
    BigInteger whole =
        numbers.stream()
            .map(number -> BigInteger.valueOf(number.getIntegerValue()))
            .reduce(BigInteger.ZERO, BigInteger::add);
    double sum = whole.doubleValue() + numbers.stream().mapToDouble(Value::getDoubleValue).sum();
    if (aggregation.hasAvg()) {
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
