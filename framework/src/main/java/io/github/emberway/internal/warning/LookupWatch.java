package io.github.emberway.internal.warning;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notes what a step's lookups ask for and find, in bounded memory. Thread-safe. */
final class LookupWatch {
  private static final int MOST_COLLECTIONS = 20;
  private static final int MOST_PROBED = 5;

  private static final Comparator<Match> BY_NAME =
      Comparator.comparing(Match::lookup).thenComparing(Match::field);

  private record Match(String lookup, FieldName field) {}

  /** {@code lookup} is the name of a lookup by query, or empty for those by path. */
  private record Searched(String lookup, String collectionId) {}

  /** For each collection id under which nothing has been found, a collection's full name. */
  private final Map<Searched, String> neverFound =
      new TreeMap<>(Comparator.comparing(Searched::lookup).thenComparing(Searched::collectionId));

  private final Set<Searched> found = new HashSet<>();
  private final Map<LookupQuery.Shape, Boolean> sumsWithNumbers =
      new TreeMap<>(Comparator.comparing(LookupQuery.Shape::name));

  /**
   * For the fields that lookups match or order by, what the first collection searched held before
   * the step.
   */
  private final Map<Match, List<Document>> extremes = new HashMap<>();

  private final Set<Match> ordered = new TreeSet<>(BY_NAME);

  /** One value of each type, by its rank. */
  private final Map<Match, Map<Integer, Value>> asked = new TreeMap<>(BY_NAME);

  private final Map<Match, String> firstWithNull = new TreeMap<>(BY_NAME);
  private final Map<Match, String> lacking = new TreeMap<>(BY_NAME);
  private final Map<Match, String> withAList = new TreeMap<>(BY_NAME);
  private final Map<Match, String> misordered = new TreeMap<>(BY_NAME);
  private final Set<String> probed = new HashSet<>();
  private final Set<String> foundIn = new HashSet<>();
  private final NearMisses missed = new NearMisses();
  private final WarningReads probe;
  private final EarlierSteps earlier;
  private @Nullable String skippedDocument;

  LookupWatch(WarningReads probe, EarlierSteps earlier) {
    this.earlier = earlier;
    this.probe = probe;
  }

  /** Comes before the batch is written, since that may delete the very values of another type. */
  synchronized void lookAtTypes(Batch batch) {
    for (LookupQuery query : batch.answers().keySet()) {
      LookupQuery.Shape shape = query.shape();
      if (!probed.add(shape.name())) {
        continue;
      }
      for (FieldName field : shape.fields()) {
        Match match = new Match(shape.name(), field);
        Selection.Matching searched =
            new Selection.Matching(Queries.collection(query.collection()), List.of());
        MixedTypes.withLists(searched, field, probe)
            .forEach(document -> withAList.putIfAbsent(match, document.getName()));
        if (!field.equals(shape.summed())
            && extremes.size() < MOST_PROBED
            && !extremes.containsKey(match)) {
          extremes.put(match, MixedTypes.extremes(searched, field, probe));
          if (shape.order().stream()
              .anyMatch(order -> FieldName.of(order.getField()).equals(field))) {
            ordered.add(match);
            lookAtTheOrder(match, MixedTypes.sample(searched, List.of(field), probe));
          }
        }
      }
    }
  }

  private void lookAtTheOrder(Match match, List<Document> sample) {
    sample.stream()
        .filter(document -> Fields.get(document, match.field()) == null)
        .findFirst()
        .ifPresent(document -> lacking.put(match, document.getName()));
    QueryWarnings.aboutTheOrder(
            match.field(),
            Stream.concat(sample.stream(), extremes.getOrDefault(match, List.of()).stream())
                .toList())
        .ifPresent(how -> misordered.put(match, how));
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

  synchronized List<String> warnings(Selection own) {
    List<String> warnings = new ArrayList<>();
    if (skippedDocument != null) {
      warnings.add(
          "Its lookups read where an earlier step has skipped documents, such as "
              + skippedDocument
              + ", so its results may rest on data that was not migrated.");
    }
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
                        + "."
                        + MisspeltCollectionWarning.advice(
                            new Selection.Matching(Queries.collection(one.getValue()), List.of()),
                            probe)));
    missed.aboutIds(own, probe).ifPresent(warnings::add);
    missed.aboutMatches(probe).ifPresent(warnings::add);
    lacking.forEach(
        (match, name) ->
            warnings.add(
                its(match.lookup())
                    + " orders by "
                    + match.field()
                    + ", and so never finds a document that lacks that field, such as "
                    + Names.relative(name)
                    + "."));
    withAList.forEach(
        (match, name) ->
            warnings.add(
                its(match.lookup())
                    + " goes by "
                    + match.field()
                    + ", which runs into a list in documents such as "
                    + Names.relative(name)
                    + ". A field path does not reach the elements of a list."));
    warnings.addAll(aboutTypes());
    return warnings;
  }

  private List<String> aboutTypes() {
    List<String> warnings = new ArrayList<>();
    asked.forEach(
        (match, values) ->
            otherType(match, values.values())
                .ifPresent(
                    clash ->
                        warnings.add(
                            its(match.lookup())
                                + " matches "
                                + match.field()
                                + " with "
                                + clash
                                + ". Values of two types are never equal.")));
    firstWithNull.forEach(
        (match, name) ->
            warnings.add(
                its(match.lookup())
                    + " orders by "
                    + match.field()
                    + ", and gives "
                    + Names.relative(name)
                    + " as the first, where that field is null. Null counts as the least of all"
                    + " values."));
    misordered.forEach((match, how) -> warnings.add(its(match.lookup()) + " " + how));
    for (Match match : ordered) {
      otherType(
              match,
              extremes.getOrDefault(match, List.of()).stream()
                  .map(document -> valueOf(match, document))
                  .toList())
          .ifPresent(
              clash ->
                  warnings.add(
                      its(match.lookup())
                          + " orders by "
                          + match.field()
                          + ", which is sometimes "
                          + clash
                          + ". Firestore orders by type first, so convert the field in an earlier"
                          + " step."));
    }
    return warnings;
  }

  /** The kind of one of these values, and a document that holds another kind. */
  private Optional<String> otherType(Match match, Collection<Value> values) {
    for (Document document : extremes.getOrDefault(match, List.of())) {
      Value stored = valueOf(match, document);
      for (Value value : values) {
        if (!stored.hasNullValue()
            && !value.hasNullValue()
            && ValueOrder.rank(stored) != ValueOrder.rank(value)) {
          return Optional.of(
              Values.kind(value)
                  + ", and in "
                  + Names.relative(document.getName())
                  + " that field is "
                  + Values.kind(stored));
        }
      }
    }
    return Optional.empty();
  }

  private static Value valueOf(Match match, Document document) {
    return Objects.requireNonNullElse(Fields.get(document, match.field()), Values.NULL);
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

    if (shape.get() == LookupQuery.Get.FIRST && answer.size() > 0 && !shape.order().isEmpty()) {
      Match first = new Match(shape.name(), FieldName.of(shape.order().get(0).getField()));
      answer.documents().stream()
          .filter(document -> Values.NULL.equals(Fields.get(document, first.field())))
          .forEach(
              document ->
                  firstWithNull.merge(
                      first, document.getName(), BinaryOperator.minBy(NameOrder.STANDARD)));
    }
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

  private static String its(String lookup) {
    return "Its lookup `" + lookup + "`";
  }
}
