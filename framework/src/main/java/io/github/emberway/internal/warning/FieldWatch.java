package io.github.emberway.internal.warning;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.QueryRules;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Holds the fields that a step names against the documents that it meets. Thread-safe. */
final class FieldWatch {
  private final List<FieldName> nested;
  private final Map<FieldName, List<Value>> comparisons;
  private final Set<FieldName> neverSeen = new ConcurrentSkipListSet<>();
  private final Map<FieldName, FieldName> listsOnTheWay = new ConcurrentSkipListMap<>();
  private final Map<FieldName, String> otherTypes = new ConcurrentSkipListMap<>();

  private final Set<FieldName> dottedNames = new ConcurrentSkipListSet<>();
  private final Set<FieldName> onlyRemoved;
  private final Map<FieldName, Value> constants;
  private final Map<FieldName, String> mixedTypes = new ConcurrentSkipListMap<>();
  private final Map<FieldName, FieldName> spellingAName;
  private final Map<FieldName, FieldName> namesAsTexts = new ConcurrentSkipListMap<>();
  private final Set<FieldName> namesakes;
  private final Set<FieldName> namesakesMet = new ConcurrentSkipListSet<>();
  private final DoubleWatch doubles;

  FieldWatch(Step step) {
    Set<FieldName> named = new TreeSet<>(step.editor().namedFields());
    if (step.selection() instanceof Selection.Matching matching) {
      named.addAll(new QueryRules(matching.query().getStructuredQuery()).fields());
    }
    named.addAll(step.editor().namedInElements());
    this.nested = named.stream().filter(field -> ownParts(field).size() > 1).toList();
    this.comparisons =
        Maps.filterValues(
            step.editor().comparisons(), values -> !values.stream().allMatch(Value::hasNullValue));
    neverSeen.addAll(step.editor().inputFields());
    neverSeen.addAll(step.editor().consultedFields());
    step.editor().removedFields().stream()
        .filter(field -> !isMade(field, step.editor()))
        .forEach(neverSeen::add);
    step.editor().testedFields().stream()
        .filter(field -> !step.editor().fillsIn(field))
        .forEach(neverSeen::add);
    this.constants = step.editor().constants();
    this.spellingAName = spellingAName(step.editor());
    this.namesakes = namesakes(step.editor());
    this.onlyRemoved = Sets.difference(step.editor().removedFields(), step.editor().inputFields());
    this.doubles = new DoubleWatch(step.editor());
  }

  void see(List<Document> documents) {
    neverSeen.removeIf(field -> values(documents, field).findAny().isPresent());
    seePaths(documents);
    constants.forEach(
        (field, constant) ->
            values(mixedTypes.containsKey(field) ? List.of() : documents, field)
                .filter(stored -> new Replacement(stored, constant).mixesTypes())
                .findAny()
                .ifPresent(stored -> mixedTypes.put(field, Values.kind(stored))));
    spellingAName.forEach(
        (field, other) -> {
          if (!namesAsTexts.containsKey(field)
              && values(documents, other).anyMatch(value -> !value.hasBooleanValue())) {
            namesAsTexts.put(field, other);
          }
        });
    namesakes.stream()
        .filter(field -> documents.stream().anyMatch(one -> differsFromTheVariable(one, field)))
        .forEach(namesakesMet::add);
    seeTypes(documents);
  }

  /** Follows the field paths that have more than one part. */
  void seePaths(List<Document> documents) {
    for (FieldName field : nested) {
      int start = field.segments().size() - ownParts(field).size();
      if (values(documents, asOneName(field)).findAny().isPresent()) {
        dottedNames.add(field);
      }
      IntStream.range(start + 1, listsOnTheWay.containsKey(field) ? 0 : field.segments().size())
          .mapToObj(field::prefix)
          .filter(prefix -> values(documents, prefix).anyMatch(Value::hasArrayValue))
          .findFirst()
          .ifPresent(prefix -> listsOnTheWay.put(field, prefix));
    }
  }

  /** Whether it holds this field against a constant or a param. */
  boolean compares(FieldName field) {
    return comparisons.containsKey(field);
  }

  boolean mixesTypesIn(FieldName field) {
    return mixedTypes.containsKey(field);
  }

  /** Whether it has already seen one of these fields with another type. */
  boolean foundAnotherType(Set<FieldName> fields) {
    return !Collections.disjoint(otherTypes.keySet(), fields);
  }

  void seeTypes(List<Document> documents) {
    comparisons.forEach(
        (field, others) ->
            values(otherTypes.containsKey(field) ? List.of() : documents, field)
                .filter(
                    value ->
                        !value.hasNullValue()
                            && others.stream()
                                .noneMatch(
                                    other -> ValueOrder.rank(other) == ValueOrder.rank(value)))
                .findAny()
                .ifPresent(value -> otherTypes.put(field, Values.kind(value))));
  }

  void see(Change change) {
    doubles.see(change);
  }

  /** {@code sawAll} says that every document that the step has matched came by here. */
  List<String> warnings(boolean sawAll) {
    List<String> warnings = new ArrayList<>();
    listsOnTheWay.forEach(
        (field, list) ->
            warnings.add(
                "The field path "
                    + FieldOrigins.shown(field)
                    + " runs into a list at "
                    + FieldOrigins.shown(list)
                    + ", and does not reach its elements. Compute the whole list anew, or in YAML"
                    + " use `each`."));
    dottedNames.forEach(
        field ->
            warnings.add(
                "The field path "
                    + FieldOrigins.shown(field)
                    + " leads into a map, and some documents have a field of that very name. To"
                    + " reach that one, write "
                    + FieldName.of(String.join(".", ownParts(field)))
                    + "."));
    otherTypes.forEach((field, kind) -> warnings.add(otherType(field, kind)));
    mixedTypes.forEach(
        (field, kind) ->
            warnings.add(
                "It sets "
                    + FieldOrigins.shown(field)
                    + " to "
                    + Values.kind(requireNonNull(constants.get(field)))
                    + ", and in some documents that field is "
                    + kind
                    + ". In YAML, quotes or !param make a text, and a tag such as !timestamp gives"
                    + " another type."));
    namesAsTexts.forEach((field, other) -> warnings.add(nameAsText(field, other)));
    namesakesMet.forEach(field -> warnings.add(namesake(field)));
    neverSeen.stream()
        .filter(
            field -> sawAll && !listsOnTheWay.containsKey(field) && !dottedNames.contains(field))
        .forEach(
            field ->
                warnings.add(
                    (onlyRemoved.contains(field) ? "It removes " : "It reads ")
                        + field
                        + ", which none of its documents has. Is it misspelt?"));
    warnings.addAll(doubles.warnings());
    return warnings;
  }

  /** An empty list is the sample for any list, and for a filter that looks into one. */
  private String otherType(FieldName field, String kind) {
    Value sample =
        requireNonNull(comparisons.get(field)).stream()
            .filter(one -> !one.hasNullValue())
            .findFirst()
            .orElseThrow();
    String found = ", and in some documents that field is " + kind + ".";
    return sample.equals(Values.array(List.of()))
        ? "It compares " + field + " with a list, or looks into it as one" + found
        : "It compares "
            + field
            + " with "
            + Values.kind(sample)
            + found
            + " Values of two types are never equal.";
  }

  private static String nameAsText(FieldName field, FieldName other) {
    return "It sets "
        + FieldOrigins.shown(field)
        + " to the text "
        + other
        + ", which is the name of a field. For that field's value, use `derive` with doc."
        + other
        + ".";
  }

  /**
   * The constants that could be meant as another field, as in "owner: userId" and "fullName: name".
   * A plain word, as in "contact: email", is more often meant as it stands.
   */
  static Map<FieldName, FieldName> spellingAName(Editor editor) {
    Map<FieldName, FieldName> names = new HashMap<>();
    editor
        .constants()
        .forEach(
            (field, constant) -> {
              String text = constant.getStringValue();
              String own = String.join(".", field.segments()).toLowerCase(Locale.ROOT);
              if ((text.matches("[a-z]++[A-Z_]\\w++")
                      || (text.matches("[a-z]{2,}") && own.endsWith(text)))
                  && !editor.testedFields().contains(FieldName.of(text))
                  && !field.equals(FieldName.of(text))) {
                names.put(field, FieldName.of(text));
              }
            });
    return names;
  }

  private static String namesake(FieldName field) {
    return "It reads `"
        + field
        + "`, which is what Firestore says of a document, and some documents have a field of that"
        + " name with another value. For the field, write doc."
        + field
        + ".";
  }

  /**
   * The fields that it does not mention, and that are named like a variable which it reads. Where
   * it makes documents, `id` and `path` are most likely there for their paths.
   */
  static Set<FieldName> namesakes(Editor editor) {
    return Stream.concat(
            Stream.of("createTime", "updateTime"),
            editor.createsDocuments() ? Stream.empty() : Stream.of("id", "path"))
        .filter(editor::readsVariable)
        .map(FieldName::of)
        .filter(field -> !editor.namedFields().contains(field))
        .collect(Collectors.toSet());
  }

  private static boolean differsFromTheVariable(Document document, FieldName field) {
    Value own = Fields.get(document, field);
    if (own == null || Values.isNothing(own)) {
      return false;
    }
    String text = own.hasIntegerValue() ? "" + own.getIntegerValue() : own.getStringValue();
    return !text.equals(Names.id(document.getName()))
        && !text.equals(Names.relative(document.getName()));
  }

  /** As a value that one operation derives for the next, and a last one removes. */
  private static boolean isMade(FieldName field, Editor editor) {
    return Objects.requireNonNullElse(editor.origins(), FieldOrigins.NONE)
        .byField()
        .keySet()
        .stream()
        .anyMatch(field::overlaps);
  }

  /** The parts of a path from the innermost element on, or all of them. */
  private static List<String> ownParts(FieldName field) {
    List<String> parts = field.segments();
    return parts.subList(parts.lastIndexOf(FieldOrigins.SAME_ELEMENT) + 1, parts.size());
  }

  private static FieldName asOneName(FieldName field) {
    List<String> own = ownParts(field);
    return field.prefix(field.segments().size() - own.size()).child(String.join(".", own));
  }

  private static Stream<Value> values(List<Document> documents, FieldName field) {
    return documents.stream().flatMap(document -> values(document.getFieldsMap(), field));
  }

  private static Stream<Value> values(Map<String, Value> fields, FieldName field) {
    List<String> parts = field.segments();
    int element = parts.indexOf(FieldOrigins.SAME_ELEMENT);
    if (element < 0) {
      return Stream.ofNullable(Fields.get(fields, field));
    }
    FieldName rest = new FieldName(parts.subList(element + 1, parts.size()));
    return values(fields, field.prefix(element))
        .flatMap(
            all ->
                Stream.concat(Values.elements(all).stream(), Values.fields(all).values().stream()))
        .flatMap(one -> values(Values.fields(one), rest));
  }
}
