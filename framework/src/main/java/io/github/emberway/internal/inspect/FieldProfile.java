package io.github.emberway.internal.inspect;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.report.MaskedValues;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Counts the types at each field path of many documents, in bounded memory. Not thread-safe. */
final class FieldProfile {
  /** Past this many paths, the widest maps are folded, whatever their keys look like. */
  private static final int MOST_PATHS = 4_000;

  private static final int MOST_KEYS = 1_000;
  private static final int LONGEST_PATH = 500;

  /** Two fields of one map that may be meant as one. */
  record Lookalikes(String field, long count, String other, long otherCount) {}

  private final FieldNode root = new FieldNode();
  private final MaskedValues values;
  private long paths;
  private long limit = MOST_PATHS;
  private Document document = Document.getDefaultInstance();
  private String path = "";
  private final List<String> segments = new ArrayList<>();
  private @Nullable Set<Value> secrets;

  FieldProfile(MaskedValues values) {
    this.values = values;
  }

  long documents() {
    return root.count(FieldNode.MAP);
  }

  void add(Document next) {
    document = next;
    secrets = null;
    path = Text.shorten(Names.relative(next.getName()), LONGEST_PATH);
    root.saw(FieldNode.MAP, () -> new FieldLine.Example(path, null));
    addFields(root, next.getFieldsMap());
    if (paths > limit) {
      foldIds(root);
      for (int width = MOST_KEYS / 2; width > 0 && root.size() > MOST_PATHS / 2; width /= 2) {
        int least = width;
        root.below().forEach(node -> foldWide(node, least));
      }
      paths = root.size();
      limit = Math.max(MOST_PATHS, paths + MOST_PATHS / 2);
    }
  }

  /** In the order of their paths. {@code lookalikes} is told of each pair. */
  List<FieldLine> lines(Consumer<Lookalikes> lookalikes) {
    foldIds(root);
    List<FieldLine> lines = new ArrayList<>();
    addLines(root, "", lines, lookalikes);
    return lines;
  }

  private void addFields(FieldNode node, Map<String, Value> fields) {
    fields.forEach(
        (key, value) -> {
          if (node.children().size() >= MOST_KEYS && !node.children().containsKey(key)) {
            node.fold(MapKeys.toFold(node, node.equals(root)));
            if (node.children().size() >= MOST_KEYS / 2) {
              node.close();
            }
          }
          // One document alone can have many thousands of paths.
          if (paths > 2 * limit && !node.equals(root)) {
            node.close();
          }
          segments.add(key);
          addValue(node.child(key), value);
          segments.remove(segments.size() - 1);
        });
  }

  private void addValue(FieldNode node, Value value) {
    paths += node.types().isEmpty() ? 1 : 0;
    node.saw(MaskedValues.type(value), () -> example(value));
    if (Values.isMap(value)) {
      addFields(node, Values.fields(value));
    }
    for (Value element : Values.elements(value)) {
      addValue(node.elementsMade(), element);
    }
  }

  private FieldLine.Example example(Value value) {
    if (value.hasMapValue() || value.hasArrayValue()) {
      return new FieldLine.Example(path, null);
    }
    secrets = secrets == null ? values.secretsIn(document.getFieldsMap()) : secrets;
    return new FieldLine.Example(path, values.show(new FieldName(segments), value, secrets));
  }

  private void foldIds(FieldNode node) {
    node.fold(MapKeys.toFold(node, node.equals(root)));
    node.below().forEach(this::foldIds);
  }

  private static void foldWide(FieldNode node, int least) {
    if (node.children().size() > least) {
      node.fold(node.children().keySet());
      node.close();
    }
    node.below().forEach(inner -> foldWide(inner, least));
  }

  private static void addLines(
      FieldNode node, String path, List<FieldLine> lines, Consumer<Lookalikes> lookalikes) {
    String prefix = path.isEmpty() ? "" : path + ".";
    long maps = node.count(FieldNode.MAP);
    List<Map.Entry<String, FieldNode>> children =
        node.children().entrySet().stream()
            .sorted(
                Map.Entry.comparingByKey(
                    String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder())))
            .toList();
    for (int i = 0; i < children.size(); i++) {
      Map.Entry<String, FieldNode> child = children.get(i);
      String field = prefix + FieldName.of(child.getKey());
      addLine(child.getValue(), field, maps, lines, lookalikes);
      for (Map.Entry<String, FieldNode> other : children.subList(0, i)) {
        long count = child.getValue().count();
        long otherCount = other.getValue().count();
        // Names that are one slip apart and often stand together, as in mail and main, are two
        // fields.
        if (Spelling.isSameWord(child.getKey(), other.getKey())
            || (count + otherCount <= maps + Math.min(count, otherCount) / 2
                && Spelling.isSlip(child.getKey(), other.getKey()))) {
          lookalikes.accept(
              new Lookalikes(prefix + FieldName.of(other.getKey()), otherCount, field, count));
        }
      }
    }
    Optional.ofNullable(node.entries())
        .ifPresent(entries -> addLine(entries, prefix + "*", entries.count(), lines, lookalikes));
    Optional.ofNullable(node.elements())
        .ifPresent(elements -> addLine(elements, path + "[]", elements.count(), lines, lookalikes));
  }

  private static void addLine(
      FieldNode node,
      String field,
      long of,
      List<FieldLine> lines,
      Consumer<Lookalikes> lookalikes) {
    List<FieldLine.Type> types =
        node.types().entrySet().stream()
            .filter(type -> !type.getKey().equals(FieldNode.NULL))
            .map(
                type ->
                    new FieldLine.Type(
                        type.getKey(),
                        type.getValue().count(),
                        (double) type.getValue().count() / of,
                        type.getValue().example()))
            .sorted(
                Comparator.comparingLong(FieldLine.Type::count)
                    .reversed()
                    .thenComparing(FieldLine.Type::type))
            .toList();
    lines.add(
        new FieldLine(
            field, of, of - node.count(), node.count(FieldNode.NULL), types.size() > 1, types));
    addLines(node, field, lines, lookalikes);
  }
}
