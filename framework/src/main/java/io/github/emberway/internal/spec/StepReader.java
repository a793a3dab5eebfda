package io.github.emberway.internal.spec;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.indexfile.IndexStepReader;
import io.github.emberway.internal.logic.StepLogic;
import io.github.emberway.internal.lookup.Lookup;
import io.github.emberway.internal.lookup.QueryLookup;
import io.github.emberway.internal.step.LookupQuery;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.text.NearbyFiles;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one step. It reports all that is wrong, so its result counts only if nothing was. */
final class StepReader {
  private static final List<String> SOURCES =
      List.of("collection", "collectionGroup", "document", "file");
  private static final List<String> CHOOSING =
      Stream.concat(SOURCES.stream(), Stream.of("query", "where", "lookup")).toList();
  static final List<String> KEYS =
      Stream.of(CHOOSING, OperationReader.KEYS, StepSettings.KEYS).flatMap(List::stream).toList();

  private final YamlNode.Mapping step;
  private final NearbyFiles nearby;
  private final StepPartsReader parts;

  private final Map<String, Lookup> lookups = new TreeMap<>();
  private final Set<String> variables = new HashSet<>();
  private final Set<String> misspelt;

  private StepReader(YamlNode.Mapping step, NearbyFiles nearby, StepPartsReader parts) {
    this.nearby = nearby;
    this.step = step;
    this.parts = parts;
    this.misspelt =
        NodeReader.checkKeys(
            step,
            Stream.concat(KEYS.stream(), IndexStepReader.KEYS.stream()).toList(),
            parts.problems());
  }

  static StepSpec read(YamlNode node, NearbyFiles nearby, StepPartsReader parts) {
    return new StepReader(
            NodeReader.mapping(node, "a step", "- {collection: users, update: {plan: free}}"),
            nearby,
            parts)
        .read();
  }

  private StepSpec read() {
    parts.refuse(step, List.of("wait"), "goes only with a step about indexes. Remove it.");
    StepSource source =
        step.get("documents") != null ? refuseSource() : parts.attempt(this::source);
    boolean ofRows = step.get("file") != null;
    variables.addAll(parts.declare(Set.of(), ofRows ? Selection.Rows.VARIABLES : Set.of()));
    ifPresent("lookup", this::readLookups);
    YamlNode where = step.get("where");
    Expression predicate =
        where == null
            ? null
            : parts.attempt(() -> parts.expression(where, "`where`", variables, true));
    OperationReader operations =
        new OperationReader(
            step,
            misspelt,
            ofRows ? OperationReader.Place.FILE : OperationReader.Place.STEP,
            variables,
            parts);
    parts.review(review -> checkVariables(source, review));
    Map<String, Value> shape = new HashMap<>(source == null ? Map.of() : source.meaning());
    Map<String, Value> meaning = new HashMap<>(shape);
    shape.put("do", operations.shape());
    meaning.put("do", operations.meaning());
    meaning.put("where", Values.strings(predicate == null ? List.of() : predicate.tokens()));
    meaning.put("lookup", Values.map(Maps.transformValues(lookups, Lookup::meaning)));
    return new StepSpec(
        step.where(),
        source,
        StepLogic.of(ofRows, predicate, lookups, operations.operations(), step.where()),
        StepSettings.read(step, parts),
        parts,
        Values.map(shape),
        Values.map(meaning));
  }

  private void checkVariables(@Nullable StepSource source, StepMistakes review) {
    if (source instanceof StepSource.FileRows rows) {
      VariableChecks.header(rows.data(), parts.expressions(), review);
    }
    for (Expression expression : parts.expressions()) {
      if (source instanceof StepSource.FileRows rows
          && rows.data().path().matches("(?is).*\\.[ct]sv")) {
        VariableChecks.cells(expression, review);
      }
      lookups.forEach(
          (name, lookup) -> {
            if (lookup instanceof QueryLookup query
                && query.shape().get() == LookupQuery.Get.FIRST) {
              VariableChecks.firstDocument(name, expression, review);
            }
          });
    }
  }

  private @Nullable StepSource source() {
    YamlNode query = step.get("query");
    List<QueryFilter> filters =
        query == null
            ? List.of()
            : Objects.requireNonNullElse(
                parts.attempt(() -> QueryFilter.readAll(query, parts)), List.of());
    List<String> given = SOURCES.stream().filter(key -> step.get(key) != null).toList();
    if (given.size() > 1) {
      throw new SpecException(
          requireNonNull(step.get(given.get(1))),
          "a step takes `" + given.get(0) + "` or `" + given.get(1) + "`, not both.");
    }
    if (given.isEmpty()) {
      if (Stream.of(SOURCES, List.of("documents"), IndexStepReader.KEYS)
          .allMatch(keys -> Collections.disjoint(misspelt, keys))) {
        throw new SpecException(
            step,
            "this step needs `collection` or `collectionGroup`, or else `document` or `file`. If it"
                + " belongs to the step before, remove its `- `.");
      }
      return null;
    }
    String key = given.get(0);
    YamlNode node = requireNonNull(step.get(key));
    if (key.startsWith("collection")) {
      return StepSource.Query.read(node, key.equals("collectionGroup"), filters, parts);
    }
    parts.refuse(step, List.of("query"), "does not go with `" + key + "`. Use `where`.");
    return key.equals("file")
        ? StepSource.FileRows.read(node, nearby, parts)
        : StepSource.OneDocument.read(node, parts);
  }

  private @Nullable StepSource refuseSource() {
    parts.refuse(
        step,
        CHOOSING,
        "does not go with `documents`, which names its own documents. Make it a step of its own.");
    return null;
  }

  private void readLookups(YamlNode node) {
    LookupReader reader = new LookupReader(parts, Set.copyOf(variables));
    parts.each(
        NodeReader.entries(node, "`lookup`", "lookup: {author: doc.authorRef}"),
        entry -> {
          String name = reader.name(entry.key());
          variables.add(name);
          lookups.put(name, reader.read(name, entry.value()));
        });
  }

  private void ifPresent(String key, Consumer<YamlNode> read) {
    parts.each(Stream.ofNullable(step.get(key)).toList(), read);
  }
}
