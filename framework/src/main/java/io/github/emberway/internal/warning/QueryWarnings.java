package io.github.emberway.internal.warning;

import com.google.common.base.Suppliers;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** Notices documents that a step's query leaves out, and that its author probably counts in. */
final class QueryWarnings {
  private QueryWarnings() {}

  /** Reads the first few documents where the step looks, if a filter calls for that. */
  static List<String> before(Selection.Matching selection, WarningReads probe) {
    List<Filter> filters = Filters.conjuncts(selection.query().getStructuredQuery().getWhere());
    Supplier<List<Document>> first =
        Suppliers.memoize(
            () ->
                MixedTypes.sample(
                    selection,
                    filters.stream().flatMap(Filters::leaves).map(Filters::field).toList(),
                    probe));
    return filters.stream()
        .filter(one -> Filters.isInequality(one) && one.hasFieldFilter())
        .flatMap(one -> about(one.getFieldFilter(), first).stream())
        .distinct()
        .toList();
  }

  private static Optional<String> about(FieldFilter filter, Supplier<List<Document>> first) {
    FieldName field = FieldName.of(filter.getField());
    if (filter.getOp() == FieldFilter.Operator.NOT_EQUAL
        || filter.getOp() == FieldFilter.Operator.NOT_IN) {
      return first.get().stream()
          .filter(document -> valueOf(field, document).hasNullValue())
          .findFirst()
          .map(
              document ->
                  "Its query asks for other values of "
                      + field
                      + ", and Firestore then leaves out documents that lack that field or hold"
                      + " null there, such as "
                      + Names.relative(document.getName())
                      + ". To take those too, test the field in `where` or a predicate.");
    }
    String bound = filter.getValue().getStringValue();
    return ValueOrder.number(bound) == null
        ? Optional.empty()
        : first.get().stream()
            .filter(
                document ->
                    ValueOrder.differsAsNumbers(bound, valueOf(field, document).getStringValue()))
            .findFirst()
            .map(
                document ->
                    "Its query orders "
                        + field
                        + " as a text, where 9 comes after 10, and so misplaces documents such as "
                        + Names.relative(document.getName())
                        + ". Convert the field in an earlier step.");
  }

  private static Value valueOf(FieldName field, Document document) {
    return Objects.requireNonNullElse(Fields.get(document, field), Values.NULL);
  }
}
