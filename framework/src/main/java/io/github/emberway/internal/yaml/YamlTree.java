package io.github.emberway.internal.yaml;

import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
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
import org.yaml.snakeyaml.scanner.Scanner;
import org.yaml.snakeyaml.scanner.ScannerImpl;

/**
 * Builds a tree from SnakeYAML's events. Its constructors are never used, so no tag can make an
 * object.
 */
public final class YamlTree {
  private static final int MAX_DEPTH = 50;
  private static final int MAX_NODES = 200_000;
  private static final int CHARACTERS_PER_NODE = 100;

  /** {@code size} and {@code height} are those of the node with its aliases expanded. */
  private record Anchored(YamlNode node, long size, int height) {}

  private final String file;
  private final Parser parser;
  private final List<String> lines;
  private final Set<Position> numberSigns;
  private final boolean as12;
  private final Problems problems;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private long nodes;
  private int deepest;

  private YamlTree(String file, String text, boolean as12, Problems problems) {
    Function<String, Scanner> scanner =
        as12
            ? Yaml12Scanner::new
            : some -> new ScannerImpl(new StreamReader(some), new LoaderOptions());
    String spaced =
        YamlTypos.spaceBareTags(as12 ? Yaml12Reader.hideSlashEscapes(text) : text, scanner);
    this.file = file;
    this.parser = new ParserImpl(scanner.apply(spaced));
    this.lines = YamlTypos.lines(text);
    this.numberSigns = YamlTypos.numberSigns(file, lines);
    this.as12 = as12;
    this.problems = problems;
  }

  /**
   * Checksums rest on SnakeYAML's reading of a file, so its own scanner has the first try. Only a
   * file that it refuses is read as YAML 1.2.
   */
  public static YamlNode read(String file, String text, Problems problems) {
    try {
      Problems found = new Problems();
      YamlNode root = new YamlTree(file, text, false, found).document();
      problems.addAll(found);
      return root;
    } catch (YAMLException | SpecException refused) {
      try {
        return new YamlTree(file, text, Yaml12Reader.canRead(text), problems).document();
      } catch (YAMLException e) {
        throw YamlTypos.explain(file, text, e, problems);
      }
    }
  }

  /** A {@code ---} with nothing after it starts no document. */
  private YamlNode document() {
    parser.getEvent();
    YamlNode root = null;
    for (Event start = parser.getEvent();
        !(start instanceof StreamEndEvent);
        start = parser.getEvent()) {
      if (parser.peekEvent() instanceof ScalarEvent first && isNothing(first)) {
        parser.getEvent();
      } else if (root == null) {
        root = node(0);
      } else {
        problems.add(
            at(start),
            "a second YAML document starts here. Remove the `---` and put all steps in one list, or"
                + " use another file.");
        break;
      }
      parser.getEvent();
    }
    if (root == null) {
      throw new SpecException(
          new Position(file, 1, 1), "the file is empty. Give it `steps:`, or delete it.");
    }
    return root;
  }

  private static boolean isNothing(ScalarEvent event) {
    return event.isPlain() && event.getValue().isEmpty() && event.getTag() == null;
  }

  private YamlNode node(int depth) {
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
    YamlNode written =
        event instanceof ScalarEvent scalar
            ? scalar(scalar)
            : event instanceof SequenceStartEvent start
                ? sequence(start, depth)
                : mapping((MappingStartEvent) event, depth);
    YamlNode node =
        written.tag() == null
            ? written
            : Objects.requireNonNullElseGet(
                SpecException.attempt(problems, () -> CoreTags.resolve(written)),
                () -> explicitNull(written.where()));
    if (event.getAnchor() != null) {
      anchors.put(event.getAnchor(), new Anchored(node, nodes - nodesBefore, deepest - depth));
    }
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private YamlNode scalar(ScalarEvent event) {
    if (isNothing(event) && event.getAnchor() != null) {
      return explicitNull(at(event));
    }
    ScalarStyle style = event.getScalarStyle();
    String text =
        as12
            ? Yaml12Reader.restore(event.getValue(), style == ScalarStyle.DOUBLE_QUOTED)
            : event.getValue();
    List<String> folded =
        style == ScalarStyle.LITERAL || !text.contains("//")
            ? List.of()
            : lines.subList(event.getStartMark().getLine(), event.getEndMark().getLine() + 1);
    boolean isCut = event.isPlain() && numberSigns.contains(at(event.getEndMark()));
    YamlNode.Scalar scalar =
        new YamlNode.Scalar(at(event), event.getTag(), text, event.isPlain(), folded, isCut);
    YamlTypos.checkPasted(scalar, problems);
    return scalar;
  }

  private YamlNode sequence(SequenceStartEvent start, int depth) {
    List<YamlNode> items = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.SequenceEnd)) {
      items.add(node(depth + 1));
    }
    parser.getEvent();
    return new YamlNode.Sequence(at(start), start.getTag(), items);
  }

  private YamlNode mapping(MappingStartEvent start, int depth) {
    Map<String, YamlNode.Entry> entries = new LinkedHashMap<>();
    YamlNode.Entry merge = null;
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      YamlNode key = node(depth + 1);
      YamlNode value = node(depth + 1);
      if (!(key instanceof YamlNode.Scalar name)
          || (name.tag() != null && !CoreTags.TEXT.equals(name.tag()))) {
        problems.add(key.where(), "a key must be text. Put it in quotes.");
        continue;
      }
      boolean keyAlone =
          value instanceof YamlNode.Scalar none
              && none.isBare()
              && none.text().isEmpty()
              && isExplicit(name);
      YamlNode.Entry entry =
          new YamlNode.Entry(name, keyAlone ? explicitNull(value.where()) : value);
      boolean merges = name.isBare() && name.text().equals("<<");
      YamlNode.Entry earlier = merges ? merge : entries.putIfAbsent(name.text(), entry);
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
    return new YamlNode.Mapping(at(start), start.getTag(), entries, start.isFlow());
  }

  /** After `? key`, no value can only mean null. After `key:`, it may have been forgotten. */
  private boolean isExplicit(YamlNode.Scalar key) {
    String line = lines.get(key.where().line() - 1);
    String before = line.substring(0, Math.min(line.length(), key.where().column() - 1));
    return before.stripTrailing().endsWith("?") && !before.endsWith("?");
  }

  private static YamlNode explicitNull(Position where) {
    return new YamlNode.Scalar(where, null, "null", true);
  }

  private void merge(YamlNode merged, Map<String, YamlNode.Entry> into) {
    for (YamlNode source :
        merged instanceof YamlNode.Sequence list ? list.items() : List.of(merged)) {
      if (source instanceof YamlNode.Mapping mapping && mapping.tag() == null) {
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
    return at(event.getStartMark());
  }

  private Position at(Mark mark) {
    return new Position(file, mark.getLine() + 1, mark.getColumn() + 1);
  }
}
