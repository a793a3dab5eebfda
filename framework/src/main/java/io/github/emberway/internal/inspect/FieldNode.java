package io.github.emberway.internal.inspect;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What has been seen at one field path, and below it. Not thread-safe. */
final class FieldNode {
  static final String MAP = "map";
  static final String NULL = "null";

  /** How often one type was seen, with the first document that had it. */
  static final class Tally {
    private long count;
    private final FieldLine.Example example;

    Tally(FieldLine.Example example) {
      this.example = example;
    }

    long count() {
      return count;
    }

    FieldLine.Example example() {
      return example;
    }
  }

  private final Map<String, Tally> types = new HashMap<>(2);
  private final Map<String, FieldNode> children = new HashMap<>(2);

  /** For all the keys of a map that have no node of their own. */
  private @Nullable FieldNode entries;

  private @Nullable FieldNode elements;

  /** Whether every new key goes to the entries, and not only those that may be ids. */
  private boolean isClosed;

  Map<String, Tally> types() {
    return types;
  }

  Map<String, FieldNode> children() {
    return children;
  }

  @Nullable FieldNode entries() {
    return entries;
  }

  @Nullable FieldNode elements() {
    return elements;
  }

  long count() {
    return types.values().stream().mapToLong(Tally::count).sum();
  }

  long count(String type) {
    Tally tally = types.get(type);
    return tally == null ? 0 : tally.count;
  }

  void saw(String type, Supplier<FieldLine.Example> example) {
    types.computeIfAbsent(type, absent -> new Tally(example.get())).count++;
  }

  /**
   * A key that has once gone to the entries always does, so that the counts of a field stay whole.
   */
  FieldNode child(String key) {
    FieldNode known = children.get(key);
    if (known != null) {
      return known;
    }
    return isClosed || (entries != null && MapKeys.mayBeId(key))
        ? entriesMade()
        : children.computeIfAbsent(key, absent -> new FieldNode());
  }

  FieldNode elementsMade() {
    elements = elements == null ? new FieldNode() : elements;
    return elements;
  }

  void close() {
    isClosed = true;
  }

  void fold(Collection<String> keys) {
    for (String key : List.copyOf(keys)) {
      entriesMade().absorb(requireNonNull(children.remove(key)));
      isClosed |= !MapKeys.mayBeId(key);
    }
  }

  Stream<FieldNode> below() {
    return Stream.concat(
        children.values().stream(), Stream.of(entries, elements).filter(Objects::nonNull));
  }

  long size() {
    return 1 + below().mapToLong(FieldNode::size).sum();
  }

  private FieldNode entriesMade() {
    entries = entries == null ? new FieldNode() : entries;
    return entries;
  }

  private void absorb(FieldNode other) {
    other.types.forEach(
        (type, tally) ->
            types.computeIfAbsent(type, absent -> new Tally(tally.example)).count += tally.count);
    if (other.entries != null) { // The other may have counted some of these keys among its entries.
      fold(
          children.keySet().stream()
              .filter(
                  key ->
                      !other.children.containsKey(key) && (other.isClosed || MapKeys.mayBeId(key)))
              .toList());
      isClosed |= other.isClosed;
      entriesMade().absorb(other.entries);
    }
    other.children.forEach((key, node) -> child(key).absorb(node));
    if (other.elements != null) {
      elementsMade().absorb(other.elements);
    }
  }
}
