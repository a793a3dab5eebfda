package io.github.emberway.internal.spec;

import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.events.SequenceStartEvent;
import org.yaml.snakeyaml.events.StreamEndEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Builds a tree from SnakeYAML's events. Its constructors are never used, so no tag can make an
 * object.
 */
final class YamlTree {
  private static final int MAX_DEPTH = 50;
  private static final int MAX_NODES = 200_000;
  private static final int CHARACTERS_PER_NODE = 100;

  /** {@code size} and {@code height} are those of the node with its aliases expanded. */
  private record Anchored(Node node, long size, int height) {}

  private final String file;
  private final Parser parser;
  private final Problems problems;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private long nodes;
  private int deepest;

  private YamlTree(String file, String text, Problems problems) {
    this.file = file;
    this.parser = new ParserImpl(new StreamReader(text), new LoaderOptions());
    this.problems = problems;
  }

  static Node read(String file, String text, Problems problems) {
    try {
      return new YamlTree(file, YamlSyntax.spaceBareTags(text), problems).document();
    } catch (YAMLException e) {
      throw YamlSyntax.explain(file, text, e, problems);
    }
  }

  private Node document() {
    parser.getEvent();
    if (parser.getEvent() instanceof StreamEndEvent) {
      throw new SpecException(
          new Position(file, 1, 1), "the file is empty. Give it `steps:`, or delete it.");
    }
    Node root = node(0);
    parser.getEvent();
    Event next = parser.getEvent();
    if (!(next instanceof StreamEndEvent)) {
      problems.add(
          at(next),
          "a second YAML document starts here. Remove the `---` and put all steps in one list, or"
              + " use another file.");
    }
    return root;
  }

  private Node node(int depth) {
    NodeEvent event = (NodeEvent) parser.getEvent();
    if (event instanceof AliasEvent) {
      Anchored target = anchors.get(event.getAnchor());
      if (target == null) {
        throw new SpecException(
            at(event),
            "*"
                + event.getAnchor()
                + " refers to no earlier anchor. If it is text, put it in quotes.");
      }
      count(event, target.size(), depth + target.height());
      return target.node();
    }
    long nodesBefore = nodes;
    int deepestBefore = deepest;
    deepest = depth;
    count(
        event,
        1
            + (event instanceof ScalarEvent text
                ? text.getValue().length() / CHARACTERS_PER_NODE
                : 0),
        depth);
    Node node =
        event instanceof ScalarEvent scalar
            ? scalar(scalar)
            : event instanceof SequenceStartEvent start
                ? sequence(start, depth)
                : mapping((MappingStartEvent) event, depth);
    if (event.getAnchor() != null) {
      anchors.put(event.getAnchor(), new Anchored(node, nodes - nodesBefore, deepest - depth));
    }
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private Node scalar(ScalarEvent event) {
    Node.Scalar scalar =
        new Node.Scalar(at(event), event.getTag(), event.getValue(), event.isPlain());
    YamlSyntax.checkPasted(scalar, problems);
    return scalar;
  }

  private Node sequence(SequenceStartEvent start, int depth) {
    List<Node> items = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      items.add(node(depth + 1));
    }
    parser.getEvent();
    return new Node.Sequence(at(start), start.getTag(), items);
  }

  private Node mapping(MappingStartEvent start, int depth) {
    Map<String, Node.Entry> entries = new LinkedHashMap<>();
    Node.Entry merge = null;
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      Node key = node(depth + 1);
      Node value = node(depth + 1);
      if (!(key instanceof Node.Scalar name) || name.tag() != null) {
        problems.add(key.where(), "a key must be text. Put it in quotes.");
        continue;
      }
      Node.Entry entry = new Node.Entry(name, value);
      boolean merges = name.plain() && name.text().equals("<<");
      Node.Entry earlier = merges ? merge : entries.putIfAbsent(name.text(), entry);
      merge = merges ? entry : merge;
      if (earlier != null) {
        problems.add(
            name.where(),
            "the key "
                + Text.quote(name.text())
                + " is repeated; it is also on line "
                + earlier.key().where().line()
                + ". Keep one, or start a new step with `- `.");
      }
    }
    parser.getEvent();
    if (merge != null) {
      merge(merge.value(), entries);
    }
    return new Node.Mapping(at(start), start.getTag(), entries, start.isFlow());
  }

  private void merge(Node merged, Map<String, Node.Entry> into) {
    for (Node source : merged instanceof Node.Sequence list ? list.items() : List.of(merged)) {
      if (source instanceof Node.Mapping mapping && mapping.tag() == null) {
        mapping.entries().forEach(into::putIfAbsent);
      } else {
        problems.add(
            source.where(), "`<<` takes a mapping or a list of mappings, as in `<<: *name`.");
      }
    }
  }

  private void count(Event event, long more, int depth) {
    nodes += more;
    deepest = Math.max(deepest, depth);
    if (depth > MAX_DEPTH) {
      throw new SpecException(
          at(event), "the file nests deeper than the limit of " + MAX_DEPTH + " levels.");
    }
    if (nodes > MAX_NODES) {
      throw new SpecException(
          at(event),
          "with its aliases expanded, the file passes the limit of "
              + Text.number(MAX_NODES)
              + " values. Split it, or use fewer aliases.");
    }
  }

  private Position at(Event event) {
    Mark mark = event.getStartMark();
    return new Position(file, mark.getLine() + 1, mark.getColumn() + 1);
  }
}
