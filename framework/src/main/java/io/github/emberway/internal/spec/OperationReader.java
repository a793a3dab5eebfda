package io.github.emberway.internal.spec;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.indexfile.IndexStepReader;
import io.github.emberway.internal.operation.Operation;
import io.github.emberway.internal.operation.OperationList;
import io.github.emberway.internal.operation.Operations;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.NodeReader;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Reads one operation, or a `do` list of them, and keeps what it has read in the form that is
 * digested.
 */
final class OperationReader {
  static final List<String> NAMES = Operations.ALL.stream().map(Operations.Kind::name).toList();
  static final List<String> OPTIONS =
      Operations.ALL.stream().flatMap(kind -> kind.options().stream()).distinct().toList();
  static final List<String> KEYS =
      Stream.of(List.of("do"), NAMES, OPTIONS).flatMap(List::stream).toList();

  /** Where the operations stand. */
  record Place(Predicate<Operations.Kind> allows, String name) {
    static final Place STEP = new Place(kind -> true, "in a step");
    static final Place FILE =
        new Place(kind -> kind.name().matches("write|assert"), "in a step with `file`");
    static final Place EACH = new Place(Operations.Kind::onFields, "in `each`");
  }

  private final StepPartsReader parts;
  private final Set<String> variables;
  private final Place place;
  private final List<OperationList.Entry> entries = new ArrayList<>();
  private final List<NodeArguments> arguments = new ArrayList<>();

  /** {@code misspelt} are the known keys to which the holder's unknown ones are close. */
  OperationReader(
      YamlNode.Mapping holder,
      Set<String> misspelt,
      Place place,
      Set<String> variables,
      StepPartsReader parts) {
    this.parts = parts;
    this.variables = variables;
    this.place = place;
    YamlNode list = holder.get("do");
    if (list == null) {
      parts.each(List.of(holder), one -> readOne(one, misspelt));
    } else {
      parts.refuse(
          holder, KEYS.subList(1, KEYS.size()), "cannot stand beside `do`. Move it into the list.");
      parts.each(List.of(list), this::readList);
    }
  }

  OperationList operations() {
    return new OperationList(List.copyOf(entries));
  }

  Value meaning() {
    return Values.array(Lists.transform(arguments, NodeArguments::meaning));
  }

  Value shape() {
    return Values.array(Lists.transform(arguments, NodeArguments::shape));
  }

  private void readList(YamlNode list) {
    List<String> keys = KEYS.stream().filter(key -> !key.matches("do|documents")).toList();
    parts.each(
        NodeReader.items(list, "`do`", "do: [{remove: [a]}]"),
        item -> {
          YamlNode.Mapping holder = NodeReader.mapping(item, "an entry of `do`", "- remove: [a]");
          if (entries.stream()
              .anyMatch(one -> one.operation().deletes() && one.condition() == null)) {
            throw new SpecException(
                item,
                "nothing can follow `delete` or `moveTo`, since the document is gone by then. Put"
                    + " this before it.");
          }
          readOne(holder, NodeReader.checkKeys(holder, keys, parts.problems()));
        });
    parts.review(review -> warnOfChangedSource(list.where(), review));
    parts.review(review -> warnOfUncopiedTree(list.where(), review));
  }

  /**
   * People take a field out "for the copy", and the operations before a copy change the source too.
   */
  private void warnOfChangedSource(Position where, StepMistakes review) {
    List<Operation> operations = operations().operations();
    boolean removesBeforeCopy =
        operations.stream().dropWhile(one -> !one.removesFields()).anyMatch(Operation::isCopy);
    if (removesBeforeCopy && operations.stream().noneMatch(Operation::deletes)) {
      review.warn(
          where,
          "what this step removes or renames before `copyTo` is also gone from the source. To keep"
              + " it there, make the copy with `write`, as in `data: doc.without('secret')`.");
    }
  }

  private void warnOfUncopiedTree(Position where, StepMistakes review) {
    List<Operation> operations = operations().operations();
    if (operations.stream().anyMatch(one -> one.isRecursive() && one.target().isEmpty())
        && operations.stream().anyMatch(one -> one.target().isPresent() && !one.deletes())
        && operations.stream().noneMatch(one -> one.isCopy() && one.isRecursive())) {
      review.warn(
          where,
          "this step deletes the subcollections too, and its `copyTo` or `write` leaves them out."
              + " To keep them, write `moveTo` with `recursive: true`.");
    }
  }

  private void readOne(YamlNode.Mapping holder, Set<String> meant) {
    List<Operations.Kind> kinds =
        Operations.ALL.stream().filter(kind -> holder.get(kind.name()) != null).toList();
    String allowed =
        Operations.ALL.stream()
            .filter(place.allows())
            .map(Operations.Kind::name)
            .collect(joining(", "));
    if (kinds.isEmpty()
        && !meant.contains("do")
        && Collections.disjoint(meant, NAMES)
        && Collections.disjoint(meant, IndexStepReader.KEYS)) {
      throw new SpecException(
          holder,
          "an operation is missing here. "
              + (holder.get("if") == null
                  ? ""
                  : "`if` stands beside its operation, under the same `- `. ")
              + "Add one of: "
              + allowed
              + ".");
    }
    if (kinds.size() > 1) {
      parts.refuse(
          holder,
          List.of(kinds.get(1).name()),
          "cannot stand beside `"
              + kinds.get(0).name()
              + "`, since keys have no order. List them under `do`, each with its own `- `.");
    }
    parts.each(
        kinds,
        kind -> {
          if (!place.allows().test(kind)) {
            parts.refuse(
                holder,
                List.of(kind.name()),
                "cannot stand " + place.name() + ", which takes: " + allowed + ".");
            return;
          }
          if (kinds.size() == 1) {
            parts.refuse(
                holder,
                OPTIONS.stream().filter(key -> !kind.options().contains(key)).toList(),
                "means nothing beside `" + kind.name() + "`. Remove it.");
          }
          NodeArguments read = new NodeArguments(kind.name(), holder, parts, variables);
          entries.add(
              new OperationList.Entry(parts.attempt(read::condition), kind.read().apply(read)));
          arguments.add(read);
        });
  }
}
