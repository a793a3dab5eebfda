package io.github.emberway.internal.spec;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Document;
import io.github.emberway.internal.expression.Environment;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.operation.OperationList;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a step does to each document: a predicate, lookups, and operations in order. */
record StepLogic(@Nullable Expression where, Map<String, Expression> lookups, OperationList list) {
  List<Operation> operations() {
    return list.operations();
  }

  /** Its `where`, and the `if` of each operation. */
  List<Expression> conditions() {
    return Stream.concat(
            Stream.ofNullable(where),
            list.entries().stream().flatMap(entry -> Stream.ofNullable(entry.condition())))
        .toList();
  }

  Editor in(
      Environment environment, StepReach reach, Selection selection, FieldComparisons comparisons) {
    return new SpecEditor(this, environment, reach, selection, comparisons);
  }

  Collection<String> lookups(Environment environment, Document document) {
    return lookups.isEmpty() ? List.of() : wanted(scope(environment, document, Map.of()));
  }

  EditResult edit(Environment environment, Document document, Map<String, Document> lookedUp) {
    return run(scope(environment, document, lookedUp));
  }

  boolean deletes() {
    return operations().stream().anyMatch(Operation::deletes);
  }

  private EditResult run(Scope scope) {
    EditResult.NoMatch miss = OperationList.test(where, "where", scope);
    if (miss != null) {
      return miss;
    }
    Draft draft = list.apply(Draft.of(scope.read()), scope::with);
    return draft.ownCopy() == null
        ? draft
        : DocumentFailure.blame(
            operations().stream()
                .flatMap(one -> one.target().stream())
                .findFirst()
                .orElseThrow()
                .where(),
            () -> "copy",
            draft::keepingOwnCopy);
  }

  /** An error is not raised here, but when an expression comes to use the lookup. */
  private Set<String> wanted(Scope scope) {
    Set<String> names = new HashSet<>();
    boolean decidedWithout =
        where != null && Collections.disjoint(where.usage().variables(), lookups.keySet());
    for (Expression lookup : lookups.values()) {
      try {
        if (!decidedWithout || OperationList.test(where, "where", scope) == null) {
          target(lookup, scope).ifPresent(names::add);
        }
      } catch (InvalidDataException | DocumentFailure e) {
        // Met again, and reported, if the edit needs this lookup.
      }
    }
    return names;
  }

  private Scope scope(Environment environment, Document document, Map<String, Document> lookedUp) {
    Scope plain = new Scope(environment, document, document.getFieldsMap(), name -> Values.NULL);
    if (lookups.isEmpty()) {
      return plain;
    }
    return new Scope(
        environment,
        document,
        plain.fields(),
        name ->
            target(requireNonNull(lookups.get(name)), plain)
                .map(lookedUp::get)
                .filter(Writes::exists)
                .map(found -> Values.map(found.getFieldsMap()))
                .orElse(Values.NULL));
  }

  private static Optional<String> target(Expression lookup, Scope scope) {
    return Optional.ofNullable(lookup.value(scope))
        .filter(value -> !value.hasNullValue())
        .map(value -> Expression.documentName(value, scope.environment()))
        .filter(name -> !scope.environment().isHistory(Names.relative(name)));
  }
}
