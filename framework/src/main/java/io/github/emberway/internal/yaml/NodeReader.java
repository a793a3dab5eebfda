package io.github.emberway.internal.yaml;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Values;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Takes nodes apart, and says what was expected where one has another shape. */
public final class NodeReader {
  private NodeReader() {}

  /** {@code subject} is what the message calls the node, and {@code example} shows a good one. */
  public static YamlNode.Mapping mapping(YamlNode node, String subject, String example) {
    if (node instanceof YamlNode.Mapping mapping && mapping.tag() == null) {
      return mapping;
    }
    throw new SpecException(
        node,
        subject
            + (isEmpty(node) ? " is empty. It" : "")
            + " must be a mapping, as in `"
            + example
            + "`.");
  }

  public static Collection<YamlNode.Entry> entries(YamlNode node, String subject, String example) {
    YamlNode.Mapping mapping = mapping(node, subject, example);
    if (mapping.entries().isEmpty()) {
      throw new SpecException(node, subject + " is empty. Fill it in, as in `" + example + "`.");
    }
    return mapping.entries().values();
  }

  public static List<YamlNode> items(YamlNode node, String subject, String example) {
    if (node instanceof YamlNode.Sequence list && list.tag() == null && !list.items().isEmpty()) {
      return list.items();
    }
    throw new SpecException(
        node,
        subject
            + (isEmpty(node) ? " is empty. It" : "")
            + " must be a list with at least one entry, as in `"
            + example
            + "`.");
  }

  /** The scalar's text as it stands, whatever type YAML would give it. */
  public static String text(YamlNode node, String subject) {
    if (node instanceof YamlNode.Scalar scalar
        && (scalar.tag() == null || scalar.tag().equals(CoreTags.TEXT))
        && !isEmpty(node)) {
      return scalar.text();
    }
    throw new SpecException(
        node,
        isEmpty(node)
            ? subject + " is empty. Fill it in."
            : subject + " must be text. Put it in quotes.");
  }

  public static boolean flag(YamlNode node, String subject) {
    Value value =
        node instanceof YamlNode.Scalar scalar && scalar.tag() == null && !isEmpty(node)
            ? ScalarTypes.read(scalar)
            : Values.NULL;
    if (!value.hasBooleanValue()) {
      throw new SpecException(node, subject + " must be true or false, with no quotes.");
    }
    return value.getBooleanValue();
  }

  public static int number(YamlNode node, String subject, int least, int most) {
    Value value =
        node instanceof YamlNode.Scalar scalar && scalar.tag() == null && !isEmpty(node)
            ? ScalarTypes.read(scalar)
            : Values.NULL;
    if (!value.hasIntegerValue()
        || value.getIntegerValue() < least
        || value.getIntegerValue() > most) {
      throw new SpecException(
          node,
          subject
              + " must be a whole number from "
              + Text.number(least)
              + " to "
              + Text.number(most)
              + ".");
    }
    return (int) value.getIntegerValue();
  }

  public static String choice(YamlNode node, String subject, List<String> choices) {
    String text = text(node, subject);
    if (!choices.contains(text)) {
      throw new SpecException(
          node, subject + " cannot be " + Text.quote(text) + ". " + Spelling.advice(text, choices));
    }
    return text;
  }

  public static FieldName field(YamlNode node) {
    String text = text(node, "the field path");
    return SpecException.check(
        node.where(), "the field path " + Text.quote(text), () -> FieldName.parse(text).writable());
  }

  /** Reports the keys that are not known, and returns the known keys that they are close to. */
  public static Set<String> checkKeys(
      YamlNode.Mapping mapping, Collection<String> known, Problems problems) {
    Set<String> meant = new HashSet<>();
    mapping
        .entries()
        .forEach(
            (key, entry) -> {
              if (!known.contains(key)) {
                problems.add(
                    entry.key().where(),
                    "the key "
                        + Text.quote(key)
                        + " is not known here. "
                        + Spelling.advice(key, known));
                Spelling.nearest(key, known).ifPresent(meant::add);
              }
            });
    return meant;
  }

  public static boolean isEmpty(YamlNode node) {
    if (node instanceof YamlNode.Scalar scalar) {
      return scalar.tag() == null && (ScalarTypes.isNull(scalar) || scalar.text().isBlank());
    }
    return node instanceof YamlNode.Sequence list
        ? list.items().isEmpty()
        : ((YamlNode.Mapping) node).entries().isEmpty();
  }
}
