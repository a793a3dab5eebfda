package io.github.emberway.internal.warning;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.StructuredQuery;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import com.google.firestore.v1.StructuredQuery.UnaryFilter;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.pattern.EpochNumbers;
import io.github.emberway.internal.pattern.MisorderedTexts;
import io.github.emberway.internal.scan.NameOrderQueries;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Notices documents that a step's query leaves out, and that its author probably counts in. */
final class QueryWarnings {
  private static final ImmutableSet<FieldFilter.Operator> TAKE_A_LIST =
      Sets.immutableEnumSet(
          FieldFilter.Operator.IN,
          FieldFilter.Operator.NOT_IN,
          FieldFilter.Operator.ARRAY_CONTAINS_ANY);

  private QueryWarnings() {}

  /**
   * Reads the first few documents where the step looks, if a filter or an order calls for that.
   *
   * @param named the fields that the step works on. To order by one is a way to ask for it
   */
  static List<String> before(
      Selection.Matching selection, Set<FieldName> named, WarningReads probe) {
    StructuredQuery query = selection.query().getStructuredQuery();
    QueryRules rules = new QueryRules(query);
    Supplier<List<Document>> first =
        Suppliers.memoize(() -> MixedTypes.sample(selection, List.copyOf(rules.fields()), probe));
    List<String> warnings = new ArrayList<>();
    Filters.leaves(query.getWhere())
        .filter(one -> Filters.isInequality(one) && one.hasFieldFilter())
        .forEach(one -> about(one.getFieldFilter(), rules, first).ifPresent(warnings::add));
    Filters.leaves(query.getWhere())
        .filter(one -> one.getUnaryFilter().getOp() == UnaryFilter.Operator.IS_NULL)
        .forEach(one -> aboutNull(Filters.field(one), rules, first.get()).ifPresent(warnings::add));
    for (Filter leaf : Filters.leaves(query.getWhere()).toList()) {
      aboutCommas(leaf.getFieldFilter()).ifPresent(warnings::add);
      aboutALastDay(leaf.getFieldFilter(), selection, rules, probe).ifPresent(warnings::add);
    }
    for (StructuredQuery.Order order : query.getOrderByList()) {
      FieldName field = FieldName.of(order.getField());
      if (field.equals(FieldName.KEY) || Filters.fields(query.getWhere()).contains(field)) {
        continue;
      }
      if (!named.contains(field)) {
        aboutOneWithout(field, rules, first.get()).ifPresent(warnings::add);
      }
      if (NameOrderQueries.isCut(selection.query()) || query.hasStartAt() || query.hasEndAt()) {
        List<Document> extremes = MixedTypes.extremes(selection, field, probe);
        aboutTypes(field, extremes).ifPresent(warnings::add);
        aboutTheOrder(field, extremes).ifPresent(how -> warnings.add("Its query " + how));
      }
    }
    return warnings.stream().distinct().toList();
  }

  /** What is wrong with the order of these documents by a field. It follows "Its query". */
  static Optional<String> aboutTheOrder(FieldName field, List<Document> documents) {
    List<Value> values = documents.stream().map(document -> valueOf(field, document)).toList();
    return MisorderedTexts.of(values.stream().map(Value::getStringValue))
        .map(kind -> " as a text, where " + kind.example() + ".")
        .or(
            () ->
                EpochNumbers.mixUnits(values.stream().mapToDouble(Values::asDouble))
                    ? Optional.of(", and " + EpochNumbers.MIXED)
                    : Optional.empty())
        .map(fault -> "orders " + field + fault + " Convert the field in an earlier step.");
  }

  /** As a param that reads as a list gives in {@code notIn: [!param keep]}. */
  private static Optional<String> aboutCommas(FieldFilter filter) {
    List<Value> list = Values.elements(filter.getValue());
    return TAKE_A_LIST.contains(filter.getOp())
            && list.size() == 1
            && list.get(0).getStringValue().contains(",")
        ? Optional.of(
            "Its query on "
                + FieldName.of(filter.getField())
                + " has a list of one text with a comma in it, which counts as one value. To use a"
                + " param as a list, write x in params.NAME.split(',') in `where`.")
        : Optional.empty();
  }

  private static Optional<String> aboutALastDay(
      FieldFilter filter, Selection.Matching selection, QueryRules rules, WarningReads probe) {
    if (filter.getOp() != FieldFilter.Operator.LESS_THAN_OR_EQUAL
        || !filter.getValue().hasTimestampValue()) {
      return Optional.empty();
    }
    FieldName field = FieldName.of(filter.getField());
    Instant bound = Values.instant(filter.getValue().getTimestampValue());
    if (!bound.equals(bound.truncatedTo(ChronoUnit.DAYS))) {
      return Optional.empty();
    }
    Value from = Values.of(bound.plus(1, ChronoUnit.MICROS));
    Value last = Values.of(bound.plus(1, ChronoUnit.DAYS).minus(1, ChronoUnit.MICROS));
    return MixedTypes.between(selection, field, from, last, probe).stream()
        .filter(
            document ->
                selection.reaches(document.getName())
                    && wouldPassWith(field, filter.getValue(), rules, document))
        .findFirst()
        .map(
            document ->
                "Its query takes "
                    + field
                    + " up to the start of a day, and so leaves out the rest of that day, such as "
                    + Names.relative(document.getName())
                    + ". To take all of it, ask for less than the next day.");
  }

  private static boolean wouldPassWith(
      FieldName field, Value value, QueryRules rules, Document document) {
    return !rules.passesFilters(document)
        && rules.passesFilters(
            document.toBuilder()
                .putAllFields(Fields.force(document.getFieldsMap(), field, value))
                .build());
  }

  /** For a document that would pass the other filters too. */
  private static Optional<String> aboutNull(
      FieldName field, QueryRules rules, List<Document> first) {
    return first.stream()
        .filter(document -> Fields.get(document, field) == null)
        .filter(document -> wouldPassWith(field, Values.NULL, rules, document))
        .findFirst()
        .map(
            document ->
                "Its query asks for null in "
                    + field
                    + ", and Firestore then leaves out documents that lack that field, such as "
                    + Names.relative(document.getName())
                    + ". To take those too, test the field in `where` or a predicate.");
  }

  private static Optional<String> aboutOneWithout(
      FieldName ordered, QueryRules rules, List<Document> first) {
    return first.stream()
        .filter(document -> rules.passesFilters(document) && Fields.get(document, ordered) == null)
        .findFirst()
        .map(
            document ->
                "Its query orders by "
                    + ordered
                    + ", and Firestore then leaves out documents that lack that field, such as "
                    + Names.relative(document.getName())
                    + ". To take those too, drop the orderBy.");
  }

  private static Optional<String> aboutTypes(FieldName ordered, List<Document> extremes) {
    List<Value> ends = extremes.stream().map(document -> valueOf(ordered, document)).toList();
    return ends.size() == 2
            && ends.stream().noneMatch(Value::hasNullValue)
            && ValueOrder.rank(ends.get(0)) != ValueOrder.rank(ends.get(1))
        ? Optional.of(
            "Its query orders by "
                + ordered
                + ", which is "
                + Values.kind(ends.get(0))
                + " in some documents and "
                + Values.kind(ends.get(1))
                + " in others. Firestore sorts by type first, so convert it in an earlier step.")
        : Optional.empty();
  }

  private static Optional<String> about(
      FieldFilter filter, QueryRules rules, Supplier<List<Document>> first) {
    FieldName field = FieldName.of(filter.getField());
    if (filter.getOp() == FieldFilter.Operator.NOT_EQUAL
        || filter.getOp() == FieldFilter.Operator.NOT_IN) {
      return first.get().stream()
          .filter(
              document -> valueOf(field, document).hasNullValue() && !rules.passesFilters(document))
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
    double time = Values.asDouble(filter.getValue());
    if (EpochNumbers.isOne(time)) {
      return first.get().stream()
          .filter(
              document -> EpochNumbers.mixUnits(time, Values.asDouble(valueOf(field, document))))
          .findFirst()
          .map(
              document ->
                  "Its query on "
                      + field
                      + " "
                      + EpochNumbers.MIXED
                      + " Look at "
                      + Names.relative(document.getName())
                      + ".");
    }
    String bound = filter.getValue().getStringValue();
    return !MisorderedTexts.mayInclude(bound)
        ? Optional.empty()
        : first.get().stream()
            .flatMap(
                document ->
                    MisorderedTexts.of(bound, valueOf(field, document).getStringValue()).stream()
                        .map(
                            kind ->
                                "Its query orders "
                                    + field
                                    + " as a text, where "
                                    + kind.example()
                                    + ", and so misplaces documents such as "
                                    + Names.relative(document.getName())
                                    + ". Convert the field in an earlier step."))
            .findFirst();
  }

  private static Value valueOf(FieldName field, Document document) {
    return Objects.requireNonNullElse(Fields.get(document, field), Values.NULL);
  }
}
