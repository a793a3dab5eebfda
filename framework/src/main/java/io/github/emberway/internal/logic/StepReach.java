package io.github.emberway.internal.logic;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.PathPattern;
import io.github.emberway.internal.lookup.Lookup;
import io.github.emberway.internal.lookup.QueryLookup;
import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.operation.OperationList;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.OwnWrites;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a step can touch, as far as its text tells. Needs every expression compiled. */
record StepReach(StepLogic logic, List<Expression> expressions) {
  OwnWrites ownWrites() {
    List<PathPattern> all = new ArrayList<>();
    List<PathPattern> noticing = new ArrayList<>();
    List<OwnWrites.Query> queries = new ArrayList<>();
    List<Value> meanings = new ArrayList<>();
    logic
        .lookups()
        .forEach(
            (name, lookup) -> {
              all.add(lookup.paths());
              boolean notices =
                  logic.deletes() || lookup.fieldsBehind(readOf(name)).anyMatch(this::isChanged);
              if (notices) {
                noticing.add(lookup.paths());
              }
              if (lookup instanceof QueryLookup query) {
                queries.add(new OwnWrites.Query(query.shape(), lookup.paths().matcher(), notices));
                meanings.add(Values.map(Map.of(name, lookup.meaning())));
              }
            });
    if (noticing.isEmpty() && (all.isEmpty() || targets().isEmpty())) {
      return OwnWrites.UNSEEN;
    }
    Stream<Value> patterns =
        Stream.of(noticing, all, targets())
            .map(some -> Values.strings(Lists.transform(some, PathPattern::regex)));
    return new OwnWrites(
        anyOf(noticing),
        anyOf(all).and(anyOf(targets())),
        targets().stream()
            .map(PathPattern::collectionMatcher)
            .reduce(Predicate::or)
            .orElse(path -> false),
        queries,
        logic.lookups().keySet().stream().flatMap(this::readOf).findAny().isPresent(),
        Digest.of(Values.array(Stream.concat(patterns, meanings.stream()).toList())));
  }

  /** Documents of one collection that keep their ids, and go elsewhere, never meet. */
  boolean targetsMayCollide(Selection selection) {
    // The rows of a file are held against each other before the first write.
    if (targets().isEmpty() || selection instanceof Selection.Rows) {
      return false;
    }
    return !(selection instanceof Selection.Matching matching)
        || !matching.isOneCollection()
        || !targets().stream().allMatch(PathPattern::keepsId)
        || anyOf(targets()).test(selection.describe() + "/id");
  }

  FieldOrigins origins() {
    FieldOrigins origins = FieldOrigins.NONE;
    for (Operation operation : logic.operations()) {
      origins = origins.then(operation.inputs());
    }
    return origins;
  }

  FieldOrigins withConditions(FieldOrigins origins, Selection selection) {
    Set<FieldName> tested =
        Sets.union(
            OperationList.readBy(logic.where(), "doc"),
            selection instanceof Selection.Matching matching
                ? Filters.fields(matching.query().getStructuredQuery().getWhere())
                : Set.of());
    return logic.list().withConditions(origins, tested, "doc", !targets().isEmpty());
  }

  /** Without those that an earlier operation may have written, or that fill themselves in. */
  Set<FieldName> inputFields() {
    Set<FieldName> inputs = new HashSet<>();
    List<FieldName> changed = new ArrayList<>();
    for (Operation operation : logic.operations()) {
      Stream.concat(
              operation.needs().stream(),
              operation.inputs().entrySet().stream()
                  .flatMap(
                      made ->
                          made.getValue().stream()
                              .filter(
                                  from ->
                                      !from.equals(made.getKey())
                                          && (operation.removesFields()
                                              || !operation.inputs().containsKey(from))
                                          && !from.segments().contains(FieldOrigins.SAME_ELEMENT))))
          .filter(
              field ->
                  !field.equals(FieldName.WHOLE) && changed.stream().noneMatch(field::overlaps))
          .forEach(inputs::add);
      changed.addAll(operation.changes());
    }
    return inputs;
  }

  /** An `assert` may be there to see that no document has a field, so its own are left out. */
  Set<FieldName> consultedFields() {
    List<FieldName> changed =
        logic.operations().stream()
            .flatMap(one -> one.changes().stream())
            .filter(field -> !field.equals(FieldName.WHOLE))
            .toList();
    return Streams.concat(
            logic.list().conditions(),
            logic.lookups().values().stream().flatMap(Lookup::expressions),
            logic.operations().stream().flatMap(one -> one.target().stream()))
        .flatMap(one -> one.usage().paths().stream())
        .filter(field -> changed.stream().noneMatch(field::overlaps))
        .collect(Collectors.toSet());
  }

  Set<FieldName> lookupKeys() {
    return logic.lookups().values().stream()
        .flatMap(Lookup::expressions)
        .flatMap(one -> one.usage().paths().stream())
        .collect(Collectors.toSet());
  }

  Set<FieldName> namedFields() {
    return Stream.concat(
            readOf("doc"), logic.operations().stream().flatMap(one -> one.changes().stream()))
        .collect(Collectors.toSet());
  }

  Stream<Operation.InElement> inElements() {
    return logic.operations().stream().flatMap(Operation::inElements);
  }

  Set<FieldName> namedInElements() {
    return inElements()
        .flatMap(one -> one.operation().changes().stream().map(one.element()::resolve))
        .collect(Collectors.toSet());
  }

  Set<FieldName> lookedUpFields() {
    return logic.lookups().entrySet().stream()
        .flatMap(one -> one.getValue().fieldsBehind(readOf(one.getKey())))
        .collect(Collectors.toSet());
  }

  List<PathPattern> targets() {
    return logic.operations().stream()
        .flatMap(
            one ->
                one.target().stream()
                    .map(path -> one.isRecursive() ? path.paths().withTrees() : path.paths()))
        .toList();
  }

  Stream<FieldName> readOf(String variable) {
    return expressions.stream().flatMap(one -> one.usage().inside(variable).stream());
  }

  /** By top-level names, since writing one field of a map may create the map for the others. */
  private boolean isChanged(FieldName field) {
    return logic.operations().stream()
        .flatMap(one -> one.changes().stream())
        .anyMatch(changed -> changed.top().overlaps(field.top()));
  }

  private static Predicate<String> anyOf(List<PathPattern> patterns) {
    return patterns.stream().map(PathPattern::matcher).reduce(Predicate::or).orElse(path -> false);
  }
}
