package io.github.emberway.internal.warning;

import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Notices data from a file, a lookup or the migration itself that is stored in a shape in which the
 * application will not expect it. Looks at the step's first documents. Thread-safe.
 */
final class NewDocumentWatch {
  private static final int MOST_SEEN = 2_000;
  private static final int MOST_COLLECTIONS = 3;
  private static final int MOST_FIELDS = 5;
  private static final int NEIGHBOURS = 5;

  /** Unlike a heading such as "No." or "Mr. or Ms.". */
  private static final Pattern PATH =
      Pattern.compile("\\p{L}[\\p{L}\\w]*+\\.[\\p{L}\\w][\\p{L}\\w.]*+");

  /** As a spreadsheet saves a long number, such as an id or a phone number. */
  private static final Pattern SHORTENED = Pattern.compile("[1-9]([.,]\\d{1,5})?E\\+[1-9]\\d");

  /**
   * As Firestore's SDKs for JavaScript and its REST API write their types as JSON, and MongoDB a
   * date.
   */
  private static final ImmutableSet<Set<String>> EXPORTED_TYPES =
      ImmutableSet.of(
          Set.of("_seconds", "_nanoseconds"),
          Set.of("seconds", "nanoseconds"),
          Set.of("seconds", "nanoseconds", "type"),
          Set.of("_latitude", "_longitude"),
          Set.of("timestampValue"),
          Set.of("$date"));

  /** In the order of the warnings. */
  private enum Fault {
    WRAPPER,
    EXPORTED_TYPE,
    WRAPPED_ROWS,
    DOTTED_NAME,
    SHORTENED_NUMBER
  }

  private final WarningReads probe;
  private final boolean ofRows;

  /** A step with `documents` lists them, and gives no field to all of them. */
  private final boolean listsDocuments;

  /** Whether its own batches show what the other documents hold, so that no read is needed. */
  private final boolean meetsItsNeighbours;

  /** By the id of a collection, some of what it held before the step's first write there. */
  private final Map<String, List<Document>> neighbours = new HashMap<>();

  private final Map<Fault, String> warnings = new TreeMap<>();
  private final NavigableMap<FieldName, String> ofOtherTypes = new TreeMap<>();
  private int seen;
  private boolean hasAnswers;

  NewDocumentWatch(Step step, WarningReads probe) {
    this.probe = probe;
    this.ofRows = step.selection() instanceof Selection.Rows;
    this.meetsItsNeighbours =
        step.selection() instanceof Selection.Matching all
            && !all.query().getStructuredQuery().hasWhere();
    this.listsDocuments =
        step.selection() instanceof Selection.Named
            && step.editor().changedFields().contains(FieldName.WHOLE);
  }

  /** Comes before the batch is written, so that its own documents are not taken for the rule. */
  synchronized void see(Batch batch) {
    if (seen >= MOST_SEEN) {
      return;
    }
    seen += batch.changes().size();
    if (ofRows) {
      batch.documents().forEach(this::lookAtTheCells);
    }
    Set<String> made =
        batch.copies().stream()
            .filter(copy -> copy.kind() == Draft.Copy.Kind.WRITTEN)
            .map(Draft.Copy::name)
            .collect(Collectors.toSet());
    for (Change change : batch.changes()) {
      Map<String, Value> after = change.after();
      if (after == null) {
        continue;
      }
      if (!change.isCopy() || made.contains(change.name())) {
        // Other watches see to a value that takes the place of one of another type.
        change.fields().stream()
            .filter(field -> field.after() != null && (field.before() == null || listsDocuments))
            .forEach(
                field ->
                    compare(batch, change, field.name(), Objects.requireNonNull(field.after())));
      }
      if (ofRows) {
        lookAtTheId(change.name(), after);
      }
      hasAnswers |= !batch.answers().isEmpty();
      if (ofRows || hasAnswers) {
        if (change.isCopy() && hasAnswers && after.keySet().equals(LookupQuery.KEYS_OF_A_FIND)) {
          noteWrapper("a document");
        }
        for (FieldChange field : change.fields()) {
          Stream.ofNullable(field.after()).forEach(value -> lookAt(field.name(), value));
        }
      }
    }
  }

  /** {@code isKnown} holds for the fields whose types are warned of already. */
  synchronized List<String> warnings(Predicate<FieldName> isKnown) {
    List<String> all =
        new ArrayList<>(Maps.filterKeys(ofOtherTypes, isKnown.negate()::test).values());
    all.addAll(warnings.values());
    return all;
  }

  private void compare(Batch batch, Change change, FieldName field, Value value) {
    Values.fields(value).forEach((key, inner) -> compare(batch, change, field.child(key), inner));
    if (!Replacement.mayMixTypes(value)) {
      return;
    }
    List<Value> stored =
        (Fields.get(change.before(), field) != null
                ? List.of(change.before())
                : neighboursOf(batch, change))
            .stream().flatMap(document -> Stream.ofNullable(Fields.get(document, field))).toList();
    if (stored.stream().noneMatch(other -> ValueOrder.rank(other) == ValueOrder.rank(value))) {
      stored.stream()
          .filter(other -> new Replacement(other, value).mixesTypes())
          .findFirst()
          .ifPresent(
              other ->
                  noteOtherType(
                      field,
                      "It stores "
                          + field
                          + " as "
                          + Values.kind(value)
                          + ", and in the documents that "
                          + Names.id(Names.parent(change.name()))
                          + " had before, that field is "
                          + Values.kind(other)
                          + (ofRows
                              ? ". Convert it, as with int(), bool() or parseTime()."
                              : ". Give it the same type.")));
    }
  }

  private List<Document> neighboursOf(Batch batch, Change change) {
    if (meetsItsNeighbours && !change.isCopy()) {
      return batch.documents().stream().limit(NEIGHBOURS).toList();
    }
    String collection = Names.parent(change.name());
    return neighbours.size() < MOST_COLLECTIONS
        ? neighbours.computeIfAbsent(
            Names.id(collection),
            id -> probe.first(NEIGHBOURS, Queries.collection(collection)).orElse(List.of()))
        : neighbours.getOrDefault(Names.id(collection), List.of());
  }

  private void lookAt(FieldName field, Value value) {
    if (ofRows && PATH.matcher(field.segments().get(0)).matches()) {
      note(
          Fault.DOTTED_NAME,
          "It stores a field named "
              + field.top()
              + ", since a dot in a row's name does not nest. For a map, spell out the fields under"
              + " `data`.");
    }
    Set<String> keys = Values.fields(value).keySet();
    if (hasAnswers && keys.equals(LookupQuery.KEYS_OF_A_FIND)) {
      noteWrapper(field.top().toString());
    } else if (ofRows && EXPORTED_TYPES.contains(keys)) {
      note(
          Fault.EXPORTED_TYPE,
          "It stores a plain map in "
              + field.top()
              + " that stands for a timestamp or a geopoint. Convert it, as with"
              + " timestamp(x._seconds) or geopoint().");
    }
    Stream.concat(Values.elements(value).stream(), Values.fields(value).values().stream())
        .forEach(inner -> lookAt(field, inner));
  }

  private void lookAtTheId(String name, Map<String, Value> fields) {
    if (Names.id(name).equals(Names.id(Names.parent(name)))
        && fields.values().stream().allMatch(Values::isMap)) {
      note(
          Fault.WRAPPED_ROWS,
          "It stores what seems a whole collection as the one document "
              + Names.relative(name)
              + ". A row is an entry of the file's outermost object, so use `forEach: row`.");
    }
  }

  private void lookAtTheCells(Document row) {
    Values.fields(row.getFieldsOrDefault("row", Values.NULL))
        .forEach(
            (column, cell) -> {
              if (SHORTENED.matcher(cell.getStringValue()).matches()) {
                note(
                    Fault.SHORTENED_NUMBER,
                    "The column "
                        + Text.quote(column)
                        + " has a value such as 1.23457E+11, which is what a spreadsheet leaves of"
                        + " a long number. Export that column again as text.");
              }
            });
  }

  private void noteWrapper(String place) {
    note(
        Fault.WRAPPER,
        "It stores the `id`, `path` and `doc` of a lookup by query as "
            + place
            + ". For the data alone, add `.doc`.");
  }

  private void noteOtherType(FieldName field, String warning) {
    ofOtherTypes.merge(field, warning, Comparators::min);
    if (ofOtherTypes.size() > MOST_FIELDS) {
      ofOtherTypes.pollLastEntry();
    }
  }

  /** Keeps the least, so that a plan and a run give the same. */
  private void note(Fault fault, String warning) {
    warnings.merge(fault, warning, Comparators::min);
  }
}
