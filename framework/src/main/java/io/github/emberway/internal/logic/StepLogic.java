package io.github.emberway.internal.logic;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.Scope;
import io.github.emberway.internal.lookup.Lookup;
import io.github.emberway.internal.operation.AssertOperation;
import io.github.emberway.internal.operation.DropCheck;
import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.operation.OperationList;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a step does to each document, or each row of a file: a predicate, lookups, and operations in
 * order.
 */
public record StepLogic(
    boolean ofRows,
    @Nullable Expression where,
    Map<String, Lookup> lookups,
    OperationList list,
    DropCheck drops) {
  public static StepLogic of(
      boolean ofRows,
      @Nullable Expression where,
      Map<String, Lookup> lookups,
      OperationList list,
      Position step) {
    return new StepLogic(
        ofRows,
        where,
        lookups,
        list,
        new DropCheck(list, expression -> fieldsBehind(expression, lookups), "", step));
  }

  /** Those that it reads, and those by which its lookups find their documents. */
  private static Set<FieldName> fieldsBehind(Expression expression, Map<String, Lookup> lookups) {
    Stream<Expression> ofLookups =
        Maps.filterKeys(lookups, expression.usage().variables()::contains).values().stream()
            .flatMap(Lookup::expressions);
    return Stream.concat(Stream.of(expression), ofLookups)
        .flatMap(one -> one.usage().taken("doc").stream())
        .collect(Collectors.toSet());
  }

  public List<Operation> operations() {
    return list.operations();
  }

  /** Its `where`, and the `if` of each operation. */
  public List<Expression> conditions() {
    return Stream.concat(Stream.ofNullable(where), list.conditions()).toList();
  }

  /** Reports an expression that asks a row for what only a document has. */
  public void checkVariables(Expression expression, Problems problems) {
    Stream.of("doc", "id", "path", "createTime", "updateTime")
        .filter(name -> ofRows && expression.usage().variables().contains(name))
        .forEach(
            name ->
                problems.add(
                    expression.where(),
                    "a step with `file` has no `"
                        + name
                        + "`. Its expressions see `row`, as in row.name, and `key`."));
  }

  /**
   * What the lookups need for this document. An error is not raised here, but when an expression
   * comes to use the lookup.
   */
  <T> Collection<T> wanted(Scope scope, BiFunction<Lookup, Scope, Stream<T>> ask) {
    if (lookups.isEmpty()) {
      return List.of();
    }
    Set<T> wanted = new HashSet<>();
    boolean decidedWithout = isChosenWithoutLookups();
    for (Lookup lookup : lookups.values()) {
      try {
        if (!decidedWithout || OperationList.test(where, "where", scope) == null) {
          ask.apply(lookup, scope).forEach(wanted::add);
        }
      } catch (InvalidDataException | DocumentFailure e) {
        // Met again, and reported, if the edit needs this lookup.
      }
    }
    return wanted;
  }

  EditResult edit(
      Scope plain, Map<String, Document> lookedUp, Map<LookupQuery, LookupQuery.Answer> answers) {
    return run(withLookups(plain, lookedUp, answers));
  }

  /** See {@link Editor#passedOverBy}. */
  boolean passesOver(
      Scope plain,
      Map<String, Document> lookedUp,
      Map<LookupQuery, LookupQuery.Answer> answers,
      Set<Integer> places) {
    Scope scope = withLookups(plain, lookedUp, answers);
    try {
      return OperationList.test(where, "where", scope) == null
          && list.passesOver(Draft.of(scope.read()), scope::with, places);
    } catch (InvalidDataException | DocumentFailure listedAsSkipped) {
      return false;
    }
  }

  private Scope withLookups(
      Scope plain, Map<String, Document> lookedUp, Map<LookupQuery, LookupQuery.Answer> answers) {
    if (lookups.isEmpty()) {
      return plain;
    }
    Map<String, Value> known = new HashMap<>();
    return new Scope(
        plain.environment(),
        plain.doubts(),
        plain.read(),
        plain.fields(),
        name ->
            lookups.containsKey(name)
                ? known.computeIfAbsent(
                    name, key -> requireNonNull(lookups.get(key)).value(plain, lookedUp, answers))
                : plain.variables().apply(name));
  }

  /**
   * What becomes of the tree below a document that does not exist. It stays if that depends on an
   * `if` that reads the document.
   */
  Draft editMissing(Scope scope) {
    Document absent = scope.read();
    Draft draft = Draft.of(absent);
    List<OperationList.Entry> asserts = new ArrayList<>();
    for (OperationList.Entry entry : list.entries()) {
      Operation operation = entry.operation();
      Expression condition = entry.condition();
      if (operation instanceof AssertOperation && !draft.deleted()) {
        asserts.add(entry);
      }
      if (condition != null
          && !draft.deleted()
          && (operation.isRecursive() || operation.deletes())
          && readsDocument(condition)) {
        return Draft.of(absent);
      }
      if (operation.isRecursive()
          && !draft.deleted()
          && OperationList.test(condition, "if", scope) == null) {
        Expression target = operation.target().filter(this::readsDocument).orElse(null);
        if (target != null) {
          throw new DocumentFailure(
              target.where(),
              "find the target of",
              "its parent is missing, and the target is made from the parent's data; add `where:"
                  + " true` to leave such documents where they are",
              " (the parent is " + Names.relative(absent.getName()) + ")",
              null);
        }
        draft = operation.apply(draft, scope);
      }
    }
    if (draft.deleted() || !draft.copies().isEmpty()) {
      asserts.forEach(entry -> assertOfMissing(entry, scope));
    }
    return draft.keepingOwnCopy();
  }

  /** An assert guards a tree whether or not its root exists. */
  private void assertOfMissing(OperationList.Entry entry, Scope scope) {
    Expression condition = entry.condition();
    boolean undecided = condition != null && readsDocument(condition);
    if (!undecided && OperationList.test(condition, "if", scope) != null) {
      return;
    }
    Expression asserted = ((AssertOperation) entry.operation()).condition();
    if (undecided || readsDocument(asserted)) {
      throw new DocumentFailure(
          asserted.where(),
          "accept",
          "its parent is missing, so the assert, which reads the parent or a lookup, cannot be"
              + " checked; add `where: true` to leave such documents where they are",
          " (the parent is " + Names.relative(scope.read().getName()) + ")",
          null);
    }
    entry.operation().apply(Draft.of(scope.read()), scope);
  }

  private boolean readsDocument(Expression expression) {
    return !Set.of("id", "path", "params", "now")
        .containsAll(
            Sets.filter(
                expression.usage().variables(),
                name -> Expression.VARIABLES.contains(name) || lookups.containsKey(name)));
  }

  /**
   * In a group, one of its documents may lie below another. A walk of whole trees would pass over
   * it where an `if` leaves the upper one.
   */
  Editor.Trees trees(Selection selection) {
    if (operations().stream().noneMatch(Operation::isRecursive)) {
      return Editor.Trees.NONE;
    }
    boolean choosesSome =
        where != null
            || (selection instanceof Selection.Matching matching
                && (matching.query().getStructuredQuery().hasWhere()
                    || (matching.isGroup() && !conditions().isEmpty())));
    return choosesSome ? Editor.Trees.OF_MATCHES : Editor.Trees.ALL;
  }

  /** See {@link Editor#wouldMake}. Of a step with lookups, only a `where` without them is known. */
  @Nullable Draft wouldMake(Scope plain) {
    if (lookups.isEmpty()) {
      return wouldMake(plain, Map.of(), Map.of());
    }
    try {
      return isChosenWithoutLookups() && OperationList.test(where, "where", plain) != null
          ? Draft.of(plain.read())
          : null;
    } catch (InvalidDataException | DocumentFailure e) {
      return null;
    }
  }

  @Nullable Draft wouldMake(
      Scope plain, Map<String, Document> lookedUp, Map<LookupQuery, LookupQuery.Answer> answers) {
    try {
      return edit(plain, lookedUp, answers) instanceof Draft draft ? draft : Draft.of(plain.read());
    } catch (InvalidDataException | DocumentFailure e) {
      return null;
    }
  }

  private boolean isChosenWithoutLookups() {
    return where != null && Collections.disjoint(where.usage().variables(), lookups.keySet());
  }

  public boolean deletes() {
    return operations().stream().anyMatch(Operation::deletes);
  }

  private EditResult run(Scope scope) {
    EditResult.NoMatch miss = OperationList.test(where, "where", scope);
    if (miss != null) {
      return miss;
    }
    Draft draft = list.apply(Draft.of(scope.read()), scope::with, drops);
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

  /** What expressions see of a document or a row, without the lookups. */
  Scope plainScope(Environment environment, Doubts doubts, Document document) {
    return new Scope(
        environment,
        doubts,
        document,
        document.getFieldsMap(),
        name -> ofRows ? document.getFieldsOrThrow(name) : Values.NULL);
  }
}
