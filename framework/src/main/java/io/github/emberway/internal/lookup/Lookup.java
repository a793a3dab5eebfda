package io.github.emberway.internal.lookup;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.PathPattern;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.value.FieldName;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One entry of a step's {@code lookup}. Immutable. */
public sealed interface Lookup permits PathLookup, QueryLookup {
  /** What counts for the checksum. */
  Value meaning();

  /** Those that say what to look for. */
  Stream<Expression> expressions();

  /** The documents that it may find. */
  PathPattern paths();

  /** The fields of those that matter to a step whose expressions read these parts of its value. */
  Stream<FieldName> fieldsBehind(Stream<FieldName> used);

  /** The full names of the documents that it needs. */
  default List<String> names(Scope scope) {
    return List.of();
  }

  default Optional<LookupQuery> query(Scope scope) {
    return Optional.empty();
  }

  /** The maps hold what it has asked for. */
  Value value(
      Scope scope, Map<String, Document> lookedUp, Map<LookupQuery, LookupQuery.Answer> answers);
}
