package io.github.emberway.internal.warning;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Notices stored values that a lookup by query passes over or misplaces, in the fields that it
 * matches or orders by. Not thread-safe.
 */
final class LookupFieldWatch {
  private static final int MOST_PROBED_FIELDS = 5;
  private static final String ANY_ID = "*";

  private record Use(String lookup, FieldName field) {}

  /** A value of some type, and a document that holds it. */
  private record Example(String document, Value value) {}

  /** What is known of one field of one lookup. Types are kept by their rank, without null. */
  private static final class Findings {
    final Map<Integer, Value> asked = new TreeMap<>();
    final Map<Integer, Example> stored = new TreeMap<>();
    boolean isProbed;
    boolean isOrdered;
    boolean isAskedForNull;
    @Nullable String lacking;
    @Nullable String firstWithNull;
    @Nullable String withAList;
    @Nullable String misordered;
  }

  private final Map<Use, Findings> byUse =
      new TreeMap<>(Comparator.comparing(Use::lookup).thenComparing(Use::field));

  /**
   * By lookup: the parts of the path that was probed last, with * where the paths have differed.
   */
  private final Map<String, List<String>> probed = new HashMap<>();

  private final WarningReads probe;
  private int probedFields;

  LookupFieldWatch(WarningReads probe) {
    this.probe = probe;
  }

  /**
   * Probes a lookup's collection. If it has one below each document, this probes them as a group,
   * once more for each part of the path that turns out to vary.
   */
  void lookAt(Collection<LookupQuery> queries) {
    Map<String, LookupQuery> toProbe = new TreeMap<>();
    for (LookupQuery query : queries) {
      List<String> known = probed.get(query.shape().name());
      List<String> wider = widened(known, Names.segments(Names.relative(query.collection())));
      if (!wider.equals(known)) {
        probed.put(query.shape().name(), wider);
        toProbe.put(query.shape().name(), query);
      }
      noteAsked(query);
    }
    toProbe.forEach(
        (lookup, query) ->
            probe(query.shape(), searched(query, requireNonNull(probed.get(lookup)))));
  }

  /** What a lookup has found costs no further read. */
  void see(LookupQuery query, LookupQuery.Answer answer) {
    LookupQuery.Shape shape = query.shape();
    for (int i = 0; i < shape.order().size(); i++) {
      FieldName field = FieldName.of(shape.order().get(i).getField());
      Findings findings = of(shape, field);
      for (Document found : answer.documents()) {
        noteStored(findings, field, found);
        if (i == 0
            && shape.get() == LookupQuery.Get.FIRST
            && Values.NULL.equals(Fields.get(found, field))) {
          findings.firstWithNull = least(findings.firstWithNull, found);
        }
      }
    }
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    byUse.forEach(
        (use, findings) ->
            Stream.concat(aboutGaps(use.field(), findings), aboutTypes(use.field(), findings))
                .forEach(one -> warnings.add(LookupWatch.its(use.lookup()) + " " + one)));
    return warnings;
  }

  /** Collections of another id or depth than the first are not probed. */
  private static List<String> widened(@Nullable List<String> known, List<String> path) {
    if (known == null) {
      return path;
    }
    if (known.size() != path.size()
        || IntStream.range(0, path.size())
            .anyMatch(i -> i % 2 == 0 && !known.get(i).equals(path.get(i)))) {
      return known;
    }
    return IntStream.range(0, path.size())
        .mapToObj(i -> known.get(i).equals(path.get(i)) ? known.get(i) : ANY_ID)
        .toList();
  }

  private static Selection.Matching searched(LookupQuery query, List<String> pattern) {
    int varies = pattern.indexOf(ANY_ID);
    if (varies < 1) {
      return new Selection.Matching(Queries.collection(query.collection()), List.of());
    }
    String common =
        Names.root(query.collection()) + "/" + String.join("/", pattern.subList(0, varies));
    return new Selection.Matching(
        Queries.group(Names.parent(common), Names.id(query.collection())), pattern);
  }

  private void probe(LookupQuery.Shape shape, Selection.Matching searched) {
    // A group seldom has the index that the least and the greatest value need.
    boolean needsASample =
        !searched.isOneCollection()
            || !shape.order().isEmpty()
            || shape.match().stream().anyMatch(field -> of(shape, field).isAskedForNull);
    List<Document> sample =
        needsASample ? MixedTypes.sample(searched, shape.fields(), probe) : List.of();
    for (FieldName field : shape.fields()) {
      Findings findings = of(shape, field);
      MixedTypes.withLists(searched, field, probe)
          .forEach(document -> findings.withAList = least(findings.withAList, document));
      if (field.equals(shape.summed())
          || (!findings.isProbed && probedFields++ >= MOST_PROBED_FIELDS)) {
        continue;
      }
      findings.isProbed = true;
      List<Document> seen =
          Stream.concat(sample.stream(), MixedTypes.extremes(searched, field, probe).stream())
              .toList();
      seen.forEach(document -> noteStored(findings, field, document));
      sample.stream()
          .filter(document -> Fields.get(document, field) == null)
          .forEach(document -> findings.lacking = least(findings.lacking, document));
      if (findings.isOrdered) {
        QueryWarnings.aboutTheOrder(field, seen).ifPresent(how -> findings.misordered = how);
      }
    }
  }

  private void noteAsked(LookupQuery query) {
    LookupQuery.Shape shape = query.shape();
    for (int i = 0; i < query.values().size(); i++) {
      noteAsked(of(shape, shape.match().get(i)), query.values().get(i));
    }
    query.anyOf().forEach(value -> noteAsked(of(shape, requireNonNull(shape.matchAny())), value));
  }

  private static void noteAsked(Findings findings, Value value) {
    if (value.hasNullValue()) {
      findings.isAskedForNull = true;
    } else {
      findings.asked.putIfAbsent(ValueOrder.rank(value), value);
    }
  }

  private static void noteStored(Findings findings, FieldName field, Document document) {
    Value value = Fields.get(document, field);
    if (value != null && !value.hasNullValue()) {
      findings.stored.merge(
          ValueOrder.rank(value),
          new Example(document.getName(), value),
          BinaryOperator.minBy(Comparator.comparing(Example::document, NameOrder.STANDARD)));
    }
  }

  private Findings of(LookupQuery.Shape shape, FieldName field) {
    return byUse.computeIfAbsent(
        new Use(shape.name(), field),
        use -> {
          Findings findings = new Findings();
          findings.isOrdered =
              shape.order().stream()
                  .anyMatch(order -> FieldName.of(order.getField()).equals(field));
          return findings;
        });
  }

  private static String least(@Nullable String known, Document document) {
    return known == null || NameOrder.STANDARD.compare(document.getName(), known) < 0
        ? document.getName()
        : known;
  }

  private static Stream<String> aboutGaps(FieldName field, Findings findings) {
    List<String> clauses = new ArrayList<>();
    boolean matchesNull = findings.isAskedForNull && findings.asked.isEmpty();
    if (findings.lacking != null && (findings.isOrdered || matchesNull)) {
      clauses.add(
          (findings.isOrdered ? "orders by " + field : "matches " + field + " with null")
              + ", and so never finds a document that lacks that field, such as "
              + Names.relative(findings.lacking)
              + ".");
    }
    if (findings.withAList != null) {
      clauses.add(
          "goes by "
              + field
              + ", which runs into a list in documents such as "
              + Names.relative(findings.withAList)
              + ". A field path does not reach the elements of a list.");
    }
    if (findings.firstWithNull != null) {
      clauses.add(
          "orders by "
              + field
              + ", and gives "
              + Names.relative(findings.firstWithNull)
              + " as the first, where that field is null. Null counts as the least of all values.");
    }
    return clauses.stream();
  }

  private static Stream<String> aboutTypes(FieldName field, Findings findings) {
    List<Value> ordered =
        findings.isOrdered
            ? findings.stored.values().stream().map(Example::value).toList()
            : List.of();
    return Stream.of(
            clash(findings, findings.asked.values())
                .map(
                    clash ->
                        "matches "
                            + field
                            + " with "
                            + clash
                            + ". Values of two types are never equal."),
            Optional.ofNullable(findings.misordered),
            clash(findings, ordered)
                .map(
                    clash ->
                        "orders by "
                            + field
                            + ", which is sometimes "
                            + clash
                            + ". Firestore orders by type first, so convert the field in an earlier"
                            + " step."))
        .flatMap(Optional::stream);
  }

  /** The kind of one of these values, and a document that holds another kind. */
  private static Optional<String> clash(Findings findings, Collection<Value> values) {
    for (Example stored : findings.stored.values()) {
      for (Value value : values) {
        if (ValueOrder.rank(stored.value()) != ValueOrder.rank(value)) {
          return Optional.of(
              Values.kind(value)
                  + ", and in "
                  + Names.relative(stored.document())
                  + " that field is "
                  + Values.kind(stored.value()));
        }
      }
    }
    return Optional.empty();
  }
}
