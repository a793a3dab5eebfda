package io.github.emberway.internal.lookup;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.PathPattern;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a count, a sum or documents of a collection.
 *
 * @param values one for each field of the shape's `match`
 * @param anyOf gives the list for its `matchAny`
 */
public record QueryLookup(
    LookupQuery.Shape shape, Expression from, List<Expression> values, @Nullable Expression anyOf)
    implements Lookup {
  @Override
  public Value meaning() {
    return Values.map(
        Map.of(
            "get", Values.of(shape.get().name()),
            "from", Values.strings(from.tokens()),
            "fields", Values.strings(Lists.transform(shape.fields(), FieldName::toString)),
            "match", Values.array(Lists.transform(values, one -> Values.strings(one.tokens()))),
            "matchAny", Values.strings(anyOf == null ? List.of() : anyOf.tokens()),
            "orderBy",
                Values.strings(Lists.transform(shape.order(), one -> one.getDirection().name()))));
  }

  @Override
  public Stream<Expression> expressions() {
    return Stream.concat(Stream.of(from), Stream.concat(values.stream(), Stream.ofNullable(anyOf)));
  }

  @Override
  public PathPattern paths() {
    return from.paths().documents();
  }

  @Override
  public Stream<FieldName> fieldsBehind(Stream<FieldName> used) {
    boolean givesDocuments =
        shape.get() == LookupQuery.Get.FIRST || shape.get() == LookupQuery.Get.ALL;
    return Stream.concat(
        shape.fields().stream(),
        used.filter(part -> givesDocuments && part.overlaps(FieldName.of("doc")))
            .map(part -> new FieldName(part.segments().stream().skip(1).toList())));
  }

  /** Empty where it can find nothing. */
  @Override
  public Optional<LookupQuery> query(Scope scope) {
    Value path = from.value(scope);
    List<Value> equal =
        values.stream().flatMap(one -> Stream.ofNullable(one.value(scope))).toList();
    List<Value> alternatives = anyOf == null ? List.of() : alternatives(anyOf.value(scope));
    if (path == null
        || path.hasNullValue()
        || equal.size() < values.size()
        || (anyOf != null && alternatives.isEmpty())) {
      return Optional.empty();
    }
    String collection = collection(path);
    return scope.environment().isHistory(collection)
        ? Optional.empty()
        : Optional.of(
            new LookupQuery(shape, scope.environment().name(collection), equal, alternatives));
  }

  @Override
  public Value value(
      Scope scope, Map<String, Document> lookedUp, Map<LookupQuery, LookupQuery.Answer> answers) {
    Optional<LookupQuery> query = query(scope);
    LookupQuery.Answer answer =
        query.map(one -> requireNonNull(answers.get(one))).orElse(LookupQuery.Answer.NOTHING);
    InvalidDataException failure = answer.failure();
    if (failure != null) {
      throw new InvalidDataException(
          "the lookup `" + shape.name() + "` " + failure.getMessage(), failure.detail());
    }
    if (answer.size() > 0) {
      doubtIfItJoinsOnNull(query.orElseThrow(), scope);
    }
    if (answer.size() > 0 && anyOf != null && shape.get() != LookupQuery.Get.FIRST) {
      doubtIfItsListRepeats(anyOf, query.orElseThrow(), scope);
    }
    if (answer.size() > 1 && shape.takesAnyMatch()) {
      scope
          .doubts()
          .raise(
              new Doubts.Place(
                  from.where(), shape.name(), Set.of(), Doubts.Excuse.ONLY_ASKS_IF_FOUND),
              () ->
                  "the lookup `"
                      + shape.name()
                      + "` finds several documents for some, and takes the first by name. Add an"
                      + " `orderBy` to say which one counts.");
    }
    List<Value> found = Lists.transform(answer.documents(), QueryLookup::asValue);
    return switch (shape.get()) {
      case COUNT, SUM -> answer.number();
      case FIRST -> found.isEmpty() ? Values.NULL : found.get(0);
      case ALL -> Values.array(found);
    };
  }

  private void doubtIfItsListRepeats(Expression list, LookupQuery query, Scope scope) {
    if (Values.elements(requireNonNull(list.value(scope))).size() > query.anyOf().size()) {
      scope.doubt(
          list.where(),
          "the repeats",
          path ->
              "the lookup `"
                  + shape.name()
                  + "` finds each document once, although its list repeats a value, such as for "
                  + path
                  + ". To count each repeat, get `all` and loop over the list. Otherwise add"
                  + " distinct().");
    }
  }

  private void doubtIfItJoinsOnNull(LookupQuery query, Scope scope) {
    for (int i = 0; i < values.size(); i++) {
      Value value = query.values().get(i);
      FieldName field = shape.match().get(i);
      if ((value.hasNullValue() || value.equals(Values.of("")))
          && !values.get(i).usage().variables().isEmpty()) {
        scope.doubt(
            values.get(i).where(),
            "the match of " + field,
            path ->
                "the lookup `"
                    + shape.name()
                    + "` finds documents because their "
                    + field
                    + " is null or empty too, such as for "
                    + path
                    + ". To find none there, put the value in optional.ofNonZeroValue().");
      }
    }
  }

  private static Value asValue(Document found) {
    return Values.map(
        Map.of(
            "id",
            Values.of(Names.id(found.getName())),
            "path",
            Values.of(Names.relative(found.getName())),
            "doc",
            Values.map(found.getFieldsMap())));
  }

  private List<Value> alternatives(@Nullable Value list) {
    if (list != null && !list.hasNullValue() && !list.hasArrayValue()) {
      throw new InvalidDataException(
          "`matchAny` of the lookup `"
              + shape.name()
              + "` gives "
              + Values.kind(list)
              + ", and not a list");
    }
    return list == null
        ? List.of()
        : Values.elements(list).stream().map(LookupQuery::canonical).distinct().toList();
  }

  private String collection(Value path) {
    try {
      if (!path.hasStringValue()) {
        throw new InvalidDataException("it is " + Values.kind(path));
      }
      return Names.collection(path.getStringValue().replaceFirst("^/", ""));
    } catch (InvalidDataException e) {
      throw new InvalidDataException(
          "`from` of the lookup `"
              + shape.name()
              + "` is not the path of a collection: "
              + e.getMessage());
    }
  }
}
