package io.github.emberway.internal.spec;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.indexfile.IndexStepReader;
import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.operation.Operations;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.ArrayList;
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
  private static final List<String> SOURCE_KEYS =
      List.of("collection", "collectionGroup", "query", "where", "lookup");
  private static final List<String> OPERATION_KEYS =
      Operations.ALL.stream().map(Operations.Kind::name).toList();
  private static final List<String> OPTION_KEYS =
      Operations.ALL.stream().flatMap(kind -> kind.options().stream()).distinct().toList();
  static final List<String> KEYS =
      Stream.of(SOURCE_KEYS, List.of("do"), OPERATION_KEYS, OPTION_KEYS, StepSettings.KEYS)
          .flatMap(List::stream)
          .toList();

  private final YamlNode.Mapping step;
  private final StepPartsReader parts;
  private final List<Operation> operations = new ArrayList<>();
  private final List<NodeArguments> arguments = new ArrayList<>();
  private final Map<String, Expression> lookups = new TreeMap<>();
  private final Set<String> lookupNames = new HashSet<>();
  private final Set<String> misspelt;

  private StepReader(YamlNode.Mapping step, StepPartsReader parts) {
    this.step = step;
    this.parts = parts;
    this.misspelt =
        NodeReader.checkKeys(
            step,
            Stream.concat(KEYS.stream(), IndexStepReader.KEYS.stream()).toList(),
            parts.problems());
  }

  static StepSpec read(YamlNode node, StepPartsReader parts) {
    return new StepReader(
            NodeReader.mapping(node, "a step", "- {collection: users, update: {plan: free}}"),
            parts)
        .read();
  }

  private StepSpec read() {
    refuse(step, List.of("wait"), "goes only with a step about indexes. Remove it.");
    StepSource source =
        step.get("documents") != null ? refuseSource() : parts.attempt(this::source);
    ifPresent("lookup", this::readLookups);
    YamlNode where = step.get("where");
    Expression predicate =
        where == null
            ? null
            : parts.attempt(() -> parts.expression(where, "`where`", lookupNames, true));
    if (step.get("do") == null) {
      parts.each(List.of(step), holder -> readOperation(holder, misspelt));
    }
    ifPresent("do", this::readDo);

    Map<String, Value> shape = new HashMap<>(source == null ? Map.of() : source.meaning());
    Map<String, Value> meaning = new HashMap<>(shape);
    shape.put("do", Values.array(arguments.stream().map(NodeArguments::shape).toList()));
    meaning.put("do", Values.array(arguments.stream().map(NodeArguments::meaning).toList()));
    meaning.put("where", Values.strings(predicate == null ? List.of() : predicate.tokens()));
    meaning.put(
        "lookup",
        Values.map(Maps.transformValues(lookups, lookup -> Values.strings(lookup.tokens()))));
    return new StepSpec(
        step.where(),
        source,
        new StepLogic(predicate, lookups, operations),
        StepSettings.read(step, parts),
        parts,
        Values.map(shape),
        Values.map(meaning));
  }

  private @Nullable StepSource source() {
    YamlNode query = step.get("query");
    List<QueryFilter> filters =
        query == null
            ? List.of()
            : Objects.requireNonNullElse(
                parts.attempt(() -> QueryFilter.readAll(query, parts)), List.of());
    YamlNode collection = step.get("collection");
    YamlNode group = step.get("collectionGroup");
    if (collection != null && group != null) {
      throw new SpecException(group, "a step takes `collection` or `collectionGroup`, not both.");
    }
    YamlNode path = collection != null ? collection : group;
    if (path == null
        && Collections.disjoint(misspelt, List.of("collection", "collectionGroup", "documents"))
        && Collections.disjoint(misspelt, IndexStepReader.KEYS)) {
      throw new SpecException(
          step,
          "this step needs `collection` or `collectionGroup`. If it belongs to the step before,"
              + " remove its `- `.");
    }
    return path == null
        ? null
        : new StepSource(StepSource.readPath(path, group != null, parts), group != null, filters);
  }

  private @Nullable StepSource refuseSource() {
    refuse(
        step,
        SOURCE_KEYS,
        "does not go with `documents`, which names its own documents. Make it a step of its own.");
    return null;
  }

  private void readLookups(YamlNode node) {
    parts.each(
        NodeReader.entries(node, "`lookup`", "lookup: {author: doc.authorRef}"),
        entry -> {
          String name = entry.key().text();
          if (!name.matches("[A-Za-z_][A-Za-z_0-9]*")
              || Expression.TAKEN_NAMES.contains(name)
              || name.equals("where")) {
            throw new SpecException(
                entry.key(),
                Text.quote(name)
                    + " cannot name a lookup. Use letters, digits and `_`, and no name that steps"
                    + " or expressions already have.");
          }
          lookupNames.add(name);
          Expression path = parts.expression(entry.value(), "the lookup", Set.of(), false);
          parts.review(
              review -> PathChecks.computed((YamlNode.Scalar) entry.value(), path, review));
          lookups.put(name, path);
        });
  }

  private void readDo(YamlNode list) {
    refuse(
        step,
        Stream.concat(OPERATION_KEYS.stream(), OPTION_KEYS.stream()).toList(),
        "cannot stand beside `do`. Move it into the list.");
    List<String> keys =
        Stream.concat(
                OPERATION_KEYS.stream().filter(key -> !key.equals("documents")),
                OPTION_KEYS.stream())
            .toList();
    parts.each(
        NodeReader.items(list, "`do`", "do: [{remove: [a]}]"),
        item -> {
          YamlNode.Mapping holder = NodeReader.mapping(item, "an entry of `do`", "- remove: [a]");
          if (operations.stream().anyMatch(Operation::isLast)) {
            throw new SpecException(
                item,
                "nothing can follow `delete` or `moveTo`, since the document is gone by then. Put"
                    + " this before it.");
          }
          readOperation(holder, NodeReader.checkKeys(holder, keys, parts.problems()));
        });
    parts.review(review -> warnOfChangedSource(list.where(), review));
  }

  /**
   * People take a field out "for the copy", and the operations before a copy change the source too.
   */
  private void warnOfChangedSource(Position where, StepMistakes review) {
    boolean removesBeforeCopy =
        operations.stream()
            .dropWhile(one -> !one.removesFields())
            .anyMatch(one -> one.target().isPresent());
    if (removesBeforeCopy && operations.stream().noneMatch(Operation::isLast)) {
      review.warn(
          where,
          "what this step removes or renames before `copyTo` is also gone from the source. To keep"
              + " it there, copy in one step and remove it from the copies in the next.");
    }
  }

  private void readOperation(YamlNode.Mapping holder, Set<String> meant) {
    List<Operations.Kind> kinds =
        Operations.ALL.stream().filter(kind -> holder.get(kind.name()) != null).toList();
    if (kinds.isEmpty()
        && !meant.contains("do")
        && Collections.disjoint(meant, OPERATION_KEYS)
        && Collections.disjoint(meant, IndexStepReader.KEYS)) {
      throw new SpecException(
          holder,
          "an operation is missing here. Add one of: " + String.join(", ", OPERATION_KEYS) + ".");
    }
    if (kinds.size() > 1) {
      refuse(
          holder,
          List.of(kinds.get(1).name()),
          "cannot stand beside `"
              + kinds.get(0).name()
              + "`, since keys have no order. List them under `do`, each with its own `- `.");
    }
    parts.each(
        kinds,
        kind -> {
          if (kinds.size() == 1) {
            refuse(
                holder,
                OPTION_KEYS.stream().filter(key -> !kind.options().contains(key)).toList(),
                "means nothing beside `" + kind.name() + "`. Remove it.");
          }
          NodeArguments read = new NodeArguments(kind.name(), holder, parts, lookupNames);
          operations.add(kind.read().apply(read));
          arguments.add(read);
        });
  }

  private void refuse(YamlNode.Mapping holder, List<String> keys, String predicate) {
    keys.stream()
        .map(holder.entries()::get)
        .filter(Objects::nonNull)
        .forEach(
            entry ->
                parts
                    .problems()
                    .add(entry.key().where(), "`" + entry.key().text() + "` " + predicate));
  }

  private void ifPresent(String key, Consumer<YamlNode> read) {
    parts.each(Stream.ofNullable(step.get(key)).toList(), read);
  }
}
