package io.github.emberway.testing;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.Values;
import java.io.StringReader;
import java.time.Instant;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * Reads tests' YAML with SnakeYAML's own rules, so that the parser under test does not judge
 * itself.
 */
public final class Fixtures {
  private Fixtures() {}

  public static Value read(String yaml, String root) {
    return value(new Yaml().compose(new StringReader(yaml)), root);
  }

  /** A mapping from paths to data, or nothing for null. */
  public static Map<String, Map<String, Value>> documents(Value byPath) {
    return byPath == null
        ? Map.of()
        : new TreeMap<>(Maps.transformValues(Values.fields(byPath), Values::fields));
  }

  private static Value value(Node node, String root) {
    String tag = node.getTag().getValue().replace("tag:yaml.org,2002:", "");
    if (node instanceof MappingNode mapping) {
      Map<String, Value> fields = new LinkedHashMap<>();
      mapping
          .getValue()
          .forEach(
              entry ->
                  fields.put(
                      ((ScalarNode) entry.getKeyNode()).getValue(),
                      value(entry.getValueNode(), root)));
      return Values.map(fields);
    }
    if (node instanceof SequenceNode list) {
      List<Value> items = list.getValue().stream().map(item -> value(item, root)).toList();
      List<Double> numbers = items.stream().map(Values::asDouble).toList();
      return tag.equals("!geopoint")
          ? Values.geoPoint(numbers.get(0), numbers.get(1))
          : tag.equals("!vector") ? Values.vector(numbers) : Values.array(items);
    }
    String text = ((ScalarNode) node).getValue();
    return switch (tag) {
      case "null" -> Values.NULL;
      case "bool" -> Values.of(Boolean.parseBoolean(text));
      case "int" -> Values.of(Long.parseLong(text));
      case "float" ->
          Values.of(Double.parseDouble(text.replace(".nan", "NaN").replace(".inf", "Infinity")));
      case "!timestamp" -> Values.of(Instant.parse(text));
      case "!ref" -> Values.reference(root + "/" + text);
      case "!bytes" -> Values.bytes(Base64.getDecoder().decode(text));
      case "str" -> Values.of(text);
      default -> throw new IllegalArgumentException("unknown tag " + tag);
    };
  }
}
