package io.github.emberway.internal.warning;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/** Notes what a step's lookups ask for and find, in bounded memory. Thread-safe. */
final class LookupWatch {
  private static final int MOST_COLLECTIONS = 20;
  private static final int MOST_PROBED = 5;

  private record Match(String lookup, FieldName field) {}

  /** For each collection id under which nothing has been found, a collection's full name. */
  private final Map<String, String> neverFound = new TreeMap<>();

  private final Set<String> found = new HashSet<>();
  private final Map<LookupQuery.Shape, Boolean> sumsWithNumbers =
      new TreeMap<>(Comparator.comparing(LookupQuery.Shape::name));

  /** For each lookup by query, the first of the collections that it has searched. */
  private final Map<String, String> searched = new HashMap<>();

  /** One value of each type, by its rank. */
  private final Map<Match, Map<Integer, Value>> asked =
      new TreeMap<>(Comparator.comparing(Match::lookup).thenComparing(Match::field));

  synchronized void see(Batch batch) {
    batch
        .lookedUp()
        .forEach(one -> noteLookup("", Names.parent(one.getName()), Writes.exists(one)));
    batch.answers().forEach(this::noteAnswer);
  }

  synchronized List<String> warnings(WarningReads probe) {
    List<String> warnings = new ArrayList<>();
    Maps.filterValues(sumsWithNumbers, any -> !any)
        .keySet()
        .forEach(
            sum ->
                warnings.add(
                    "Its lookup `"
                        + sum.name()
                        + "` adds up "
                        + sum.summed()
                        + ", which none of the documents that it finds has. Is it misspelt, or"
                        + " within a list?"));
    for (String collection : neverFound.values().stream().distinct().limit(MOST_PROBED).toList()) {
      warnings.add(
          "Its lookups find no document in "
              + Names.relative(collection)
              + "."
              + MisspeltCollectionWarning.advice(
                  new Selection.Matching(Queries.collection(collection), List.of()), probe));
    }
    for (Map.Entry<Match, Map<Integer, Value>> entry :
        Iterables.limit(asked.entrySet(), MOST_PROBED)) {
      Match match = entry.getKey();
      MixedTypes.ofLookup(
              match.lookup(),
              requireNonNull(searched.get(match.lookup())),
              match.field(),
              entry.getValue().values(),
              probe)
          .ifPresent(warnings::add);
    }
    return warnings;
  }

  private void noteAnswer(LookupQuery query, LookupQuery.Answer answer) {
    LookupQuery.Shape shape = query.shape();
    noteLookup(shape.name(), query.collection(), answer.size() > 0);
    if (shape.summed() != null && answer.size() > 0) {
      sumsWithNumbers.merge(shape, answer.anyNumber(), Boolean::logicalOr);
    }
    searched.merge(shape.name(), query.collection(), BinaryOperator.minBy(NameOrder.STANDARD));
    for (int i = 0; i < query.values().size(); i++) {
      noteAsked(new Match(shape.name(), shape.match().get(i)), query.values().get(i));
    }
    query
        .anyOf()
        .forEach(
            value -> noteAsked(new Match(shape.name(), requireNonNull(shape.matchAny())), value));
  }

  private void noteAsked(Match match, Value value) {
    if (!value.hasNullValue()) {
      asked
          .computeIfAbsent(match, key -> new TreeMap<>())
          .putIfAbsent(ValueOrder.rank(value), value);
    }
  }

  /** {@code query} is the name of a lookup by query, or empty. */
  private void noteLookup(String query, String collection, boolean foundAny) {
    String id = query + "/" + Names.id(collection);
    if (found.contains(id)
        || (!neverFound.containsKey(id) && found.size() + neverFound.size() >= MOST_COLLECTIONS)) {
      return;
    }
    if (foundAny) {
      found.add(id);
      neverFound.remove(id);
    } else {
      neverFound.merge(id, collection, BinaryOperator.minBy(NameOrder.STANDARD));
    }
  }
}
