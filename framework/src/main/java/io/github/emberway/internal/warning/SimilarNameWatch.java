package io.github.emberway.internal.warning;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multimap;
import com.google.common.collect.Streams;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.loss.Tally;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Notices a field that is added beside one of nearly the same name, which its author probably
 * meant, and one that is read where some documents spell it in another way. Thread-safe.
 */
public final class SimilarNameWatch implements BatchHooks {
  private static final int MOST_SEEN = 1_000;
  private static final int MOST_PROBED = 5;

  /** In bytes. A larger document is not worth fetching a second time. */
  private static final int LARGEST_PROBED = 20_000;

  private final Editor editor;
  private final Set<FieldName> named;
  private final Set<FieldName> inElements;
  private final boolean readsAllFields;
  private final WarningReads probe;

  /** By each added field, the other one. */
  private final Map<FieldName, FieldName> found = new TreeMap<>();

  private final Map<String, String> otherSpellings;

  /** The fields that it reads, and that some document has. */
  private final Set<String> met = new HashSet<>();

  /** By the other spelling, the documents that have only that. */
  private final Map<String, Tally> spelledOtherwise = new TreeMap<>();

  private int seen;
  private int probed;

  public SimilarNameWatch(Step step, WarningReads probe) {
    this.editor = step.editor();
    this.named = editor.namedFields();
    this.inElements = editor.namedInElements();
    this.readsAllFields = step.reads() == null;
    this.probe = probe;
    this.otherSpellings = otherSpellings(editor);
  }

  /** The top-level fields that it needs to see, beside those that the step reads. */
  static Set<FieldName> reads(Editor editor) {
    return otherSpellings(editor).keySet().stream().map(FieldName::of).collect(Collectors.toSet());
  }

  /** For each way to spell a top-level field that the step reads, the step's own way. */
  private static Map<String, String> otherSpellings(Editor editor) {
    Map<String, String> spellings = new TreeMap<>();
    Stream.of(editor.inputFields(), editor.consultedFields(), editor.testedFields())
        .flatMap(Set::stream)
        .flatMap(field -> field.segments().stream().limit(1))
        .sorted()
        .forEach(own -> Spelling.inOtherStyles(own).forEach(other -> spellings.put(other, own)));
    Stream.of(editor.namedFields(), editor.inputFields(), editor.testedFields())
        .flatMap(Set::stream)
        .flatMap(field -> field.segments().stream().limit(1))
        .forEach(spellings::remove);
    return spellings;
  }

  @Override
  public void counted(Batch batch) {
    seeSpellings(batch.documents());
    Multimap<String, Change> toProbe = seeAsRead(batch);
    for (Document whole : probe.whole(toProbe.keySet())) {
      toProbe.get(whole.getName()).forEach(change -> see(change, whole.getFieldsMap()));
    }
  }

  private synchronized void seeSpellings(List<Document> documents) {
    otherSpellings.forEach(
        (other, own) -> {
          for (Document document : documents) {
            if (document.containsFields(own)) {
              met.add(own);
            } else if (document.containsFields(other)) {
              spelledOtherwise.computeIfAbsent(other, any -> new Tally()).add(document.getName());
            }
          }
        });
  }

  /** A field that no document has is warned of as such. */
  public synchronized List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    aboutAnAddedField().ifPresent(warnings::add);
    spelledOtherwise.forEach(
        (other, documents) -> {
          String own = requireNonNull(otherSpellings.get(other));
          if (met.contains(own) && !found.containsKey(FieldName.of(own))) {
            documents
                .warning(
                    some -> "It reads " + own + ", and passes over " + other + " in " + some + ".")
                .forEach(warnings::add);
          }
        });
    return warnings;
  }

  /** Returns the changes whose documents are to be read whole, by their names. */
  private synchronized Multimap<String, Change> seeAsRead(Batch batch) {
    Multimap<String, Change> toProbe = LinkedHashMultimap.create();
    for (Change change : batch.changes()) {
      Map<String, Value> after = change.after();
      if (seen >= MOST_SEEN) {
        break;
      }
      seen++;
      if (after == null || !Writes.exists(change.before())) {
        continue;
      }
      see(change, after);
      if (!readsAllFields
          && !change.isCopy()
          && probed < MOST_PROBED
          && change.before().getSerializedSize() <= LARGEST_PROBED
          && !change.before().getFieldsMap().keySet().containsAll(after.keySet())) {
        probed++;
        toProbe.put(change.name(), change);
      }
    }
    return toProbe;
  }

  /** Says nothing of a field that one of the step's doubts is about. */
  private Optional<String> aboutAnAddedField() {
    return found.entrySet().stream()
        .filter(
            pair ->
                editor.doubts().stream()
                    .noneMatch(doubt -> doubt.place().fields().contains(pair.getValue())))
        .findFirst()
        .map(
            pair ->
                "It adds "
                    + FieldOrigins.shown(pair.getKey())
                    + " to documents that have "
                    + FieldOrigins.shown(pair.getValue())
                    + ", so they now have both. Is it misspelt?");
  }

  /** Below the top level, a key that the step does not spell out can be data. */
  private synchronized void see(Change change, Map<String, Value> after) {
    inElements.forEach(field -> seeInElements(field, change, after));
    List<FieldName> added =
        change.fields().stream()
            .filter(field -> field.before() == null)
            .map(FieldChange::name)
            .filter(name -> name.segments().size() == 1 || named.contains(name))
            .toList();
    for (FieldName name : added) {
      int last = name.segments().size() - 1;
      FieldName map = name.prefix(last);
      String own = name.segments().get(last);
      Value holder = last == 0 ? Values.map(after) : Fields.get(after, map);
      Values.fields(holder == null ? Values.NULL : holder).keySet().stream()
          .filter(key -> Spelling.isSameWord(key, own))
          .map(map::child)
          .filter(other -> !added.contains(other) && !isMentioned(other, change))
          .findFirst()
          .ifPresent(other -> found.putIfAbsent(name, other));
    }
  }

  /** For a field of the elements of a list or a map that lies in no other element. */
  private void seeInElements(FieldName field, Change change, Map<String, Value> after) {
    int last = field.segments().size() - 1;
    if (last < 2 || field.segments().indexOf(FieldOrigins.SAME_ELEMENT) != last - 1) {
      return;
    }
    String own = field.segments().get(last);
    FieldName all = field.prefix(last - 1);
    if (elements(change.before().getFieldsMap(), all).noneMatch(one -> one.containsKey(own))) {
      elements(after, all)
          .filter(one -> one.containsKey(own))
          .flatMap(one -> one.keySet().stream())
          .filter(key -> Spelling.isSameWord(key, own) && !editor.mayCarry(all.child(key)))
          .map(field.prefix(last)::child)
          .filter(other -> !inElements.contains(other))
          .findFirst()
          .ifPresent(other -> found.putIfAbsent(field, other));
    }
  }

  private static Stream<Map<String, Value>> elements(Map<String, Value> fields, FieldName field) {
    return Stream.ofNullable(Fields.get(fields, field))
        .flatMap(
            all ->
                Stream.concat(Values.elements(all).stream(), Values.fields(all).values().stream()))
        .map(Values::fields);
  }

  private boolean isMentioned(FieldName field, Change change) {
    return Streams.concat(named.stream(), editor.repetition(change).tested().stream())
        .anyMatch(one -> one.startsWith(field));
  }
}
