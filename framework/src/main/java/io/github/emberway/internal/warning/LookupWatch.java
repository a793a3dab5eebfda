package io.github.emberway.internal.warning;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notes what a step's lookups ask for and find, in bounded memory. Thread-safe. */
final class LookupWatch {
  private static final int MOST_COLLECTIONS = 20;
  private static final int MOST_PROBED = 5;

  /** {@code lookup} is the name of a lookup by query, or empty for those by path. */
  private record Searched(String lookup, String collectionId) {}

  /** For each collection id under which nothing has been found, a collection's full name. */
  private final Map<Searched, String> neverFound =
      new TreeMap<>(Comparator.comparing(Searched::lookup).thenComparing(Searched::collectionId));

  private final Set<Searched> found = new HashSet<>();
  private final Map<LookupQuery.Shape, Boolean> sumsWithNumbers =
      new TreeMap<>(Comparator.comparing(LookupQuery.Shape::name));

  private final LookupFieldWatch fields;
  private final Set<String> foundIn = new HashSet<>();
  private final NearMisses missed = new NearMisses();
  private final WarningReads probe;
  private final EarlierSteps earlier;
  private @Nullable String skippedDocument;

  LookupWatch(WarningReads probe, EarlierSteps earlier) {
    this.earlier = earlier;
    this.probe = probe;
    this.fields = new LookupFieldWatch(probe);
  }

  /** Comes before the batch is written, since that may delete the very values of another type. */
  synchronized void lookAtTypes(Batch batch) {
    fields.lookAt(batch.answers().keySet());
  }

  synchronized void see(Batch batch) {
    batch
        .lookedUp()
        .forEach(one -> noteLookup("", Names.parent(one.getName()), Writes.exists(one)));
    batch.lookedUp().stream()
        .filter(one -> !Writes.exists(one))
        .forEach(one -> missed.add(one.getName()));
    batch.answers().forEach(this::noteAnswer);
    Stream.concat(
            batch.lookedUp().stream().filter(Writes::exists),
            batch.answers().values().stream()
                .flatMap(answer -> answer.documents().stream().limit(1)))
        .map(one -> Names.id(Names.parent(one.getName())))
        .filter(id -> foundIn.size() < MOST_COLLECTIONS)
        .forEach(foundIn::add);
    if (skippedDocument == null) {
      skippedDocument =
          Stream.concat(
                  batch.lookedUp().stream()
                      .map(Document::getName)
                      .filter(earlier::haveSkipped)
                      .map(Names::relative),
                  batch.answers().keySet().stream()
                      .map(LookupQuery::collection)
                      .distinct()
                      .flatMap(collection -> earlier.skippedIn(collection).stream()))
              .findFirst()
              .orElse(null);
    }
  }

  /** The ids of the collections in which it has been given documents, and not only numbers. */
  synchronized Set<String> foundIn() {
    return Set.copyOf(foundIn);
  }

  /** {@code sawAll} says that every document that the step has matched came by here. */
  synchronized List<String> warnings(Selection own, boolean sawAll) {
    List<String> warnings = new ArrayList<>();
    Maps.filterValues(sumsWithNumbers, any -> !any)
        .keySet()
        .forEach(
            sum ->
                warnings.add(
                    its(sum.name())
                        + " adds up "
                        + sum.summed()
                        + ", which none of the documents that it finds has. Is it misspelt, or"
                        + " within a list?"));
    neverFound.entrySet().stream()
        .limit(MOST_PROBED)
        .forEach(
            one ->
                warnings.add(
                    (one.getKey().lookup().isEmpty()
                            ? "Its lookups find"
                            : its(one.getKey().lookup()) + " finds")
                        + " no document in "
                        + Names.relative(one.getValue())
                        + (sawAll ? "." : " for the part of the step that this run has done.")
                        + MisspeltCollectionWarning.advice(
                            new Selection.Matching(Queries.collection(one.getValue()), List.of()),
                            probe)));
    warnings.addAll(aboutWhatTheyMet(own));
    return warnings;
  }

  /** Those that no later document can refute. */
  synchronized List<String> aboutWhatTheyMet(Selection own) {
    List<String> warnings = new ArrayList<>();
    if (skippedDocument != null) {
      warnings.add(
          "Its lookups read where an earlier step has skipped documents, such as "
              + skippedDocument
              + ", so its results may rest on data that was not migrated.");
    }
    missed.aboutIds(own, probe).ifPresent(warnings::add);
    missed.aboutMatches(probe).ifPresent(warnings::add);
    warnings.addAll(fields.warnings());
    return warnings;
  }

  private void noteAnswer(LookupQuery query, LookupQuery.Answer answer) {
    LookupQuery.Shape shape = query.shape();
    noteLookup(shape.name(), query.collection(), answer.size() > 0);
    if (answer.size() == 0) {
      missed.add(query);
    }
    if (shape.summed() != null && answer.size() > 0) {
      sumsWithNumbers.merge(shape, answer.anyNumber(), Boolean::logicalOr);
    }
    fields.see(query, answer);
  }

  private void noteLookup(String query, String collection, boolean foundAny) {
    Searched id = new Searched(query, Names.id(collection));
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

  static String its(String lookup) {
    return "Its lookup `" + lookup + "`";
  }
}
