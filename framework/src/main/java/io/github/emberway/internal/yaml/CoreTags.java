package io.github.emberway.internal.yaml;

import static java.util.Objects.requireNonNull;

import io.github.emberway.internal.text.Text;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a node with one of YAML's own tags into the node that says the same without it. */
public final class CoreTags {
  static final String PREFIX = "tag:yaml.org,2002:";

  /** It stays on its node, since it also says that a text is meant as it stands. */
  public static final String TEXT = PREFIX + "str";

  private static final Pattern WHOLE =
      Pattern.compile("([-+]?)(?:0b([01]++)|0o([0-7]++)|0x([0-9a-fA-F]++)|(0|[1-9][0-9]*+))");
  private static final int[] BASES = {2, 8, 16, 10};
  private static final Pattern FRACTION =
      Pattern.compile("[-+]?([0-9]++\\.?[0-9]*+|\\.[0-9]++)([eE][-+]?[0-9]++)?");
  private static final int LONGEST_NUMBER = 400;

  private CoreTags() {}

  static YamlNode resolve(YamlNode node) {
    String tag = Objects.requireNonNullElse(node.tag(), "");
    if (node instanceof YamlNode.Mapping map && (tag.equals(PREFIX + "map") || tag.equals("!"))) {
      return new YamlNode.Mapping(map.where(), null, map.entries(), map.flow());
    }
    if (node instanceof YamlNode.Sequence list && (tag.equals(PREFIX + "seq") || tag.equals("!"))) {
      return new YamlNode.Sequence(list.where(), null, list.items());
    }
    String name = tag.startsWith(PREFIX) ? tag.substring(PREFIX.length()) : "";
    String text = node instanceof YamlNode.Scalar scalar ? scalar.text() : "[]";
    return switch (name) {
      case "int" -> plain(node, whole(text), "a whole number with no leading zero");
      case "float" -> plain(node, fraction(text), "a number");
      case "bool" -> plain(node, truth(text), "true or false");
      case "null" -> plain(node, text.matches("|~|null|Null|NULL") ? "null" : null, "no value");
      case "map", "seq" -> plain(node, null, name.equals("map") ? "a mapping" : "a list");
      case "binary" -> new YamlNode.Scalar(node.where(), "!bytes", text, false);
      case "timestamp" -> new YamlNode.Scalar(node.where(), "!timestamp", text, false);
      default -> node;
    };
  }

  public static String shown(String tag) {
    return tag.replace(PREFIX, "!!");
  }

  private static YamlNode plain(YamlNode node, @Nullable String text, String wanted) {
    if (text == null) {
      throw new SpecException(
          node,
          shown(requireNonNull(node.tag())) + " takes " + wanted + ". Correct one of the two.");
    }
    return new YamlNode.Scalar(node.where(), null, text, true);
  }

  private static @Nullable String whole(String text) {
    Matcher number = WHOLE.matcher(Text.shorten(text, LONGEST_NUMBER).replace("_", ""));
    for (int i = 0; i < BASES.length && number.matches(); i++) {
      if (number.group(i + 2) != null) {
        return new BigInteger(number.group(1) + number.group(i + 2), BASES[i]).toString();
      }
    }
    return null;
  }

  private static @Nullable String fraction(String text) {
    String digits = text.replace("_", "");
    return FRACTION.matcher(digits).matches() && Double.isFinite(Double.parseDouble(digits))
        ? Double.valueOf(digits).toString()
        : ScalarTypes.isInfiniteOrNaN(text) ? text : null;
  }

  private static @Nullable String truth(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> "true";
      case "false", "no", "off" -> "false";
      default -> null;
    };
  }
}
