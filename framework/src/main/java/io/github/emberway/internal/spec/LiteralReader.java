package io.github.emberway.internal.spec;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.operation.Literal;
import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.yaml.CoreTags;
import io.github.emberway.internal.yaml.ScalarTypes;
import io.github.emberway.internal.yaml.SpecException;
import io.github.emberway.internal.yaml.YamlNode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Reads values, with their tags. A wrong part is reported and read as null, so that all are found.
 */
final class LiteralReader {

  static final List<String> TAGS =
      List.of(
          "!timestamp",
          "!ref",
          "!geopoint",
          "!bytes",
          "!vector",
          "!param",
          "!serverTimestamp",
          "!increment",
          "!arrayUnion",
          "!arrayRemove");

  private static final int MAX_VECTOR = 2048;

  private final StepPartsReader parts;

  LiteralReader(StepPartsReader parts) {
    this.parts = parts;
  }

  /** {@code transforms} allows the tags that depend on what a field holds. */
  Value read(YamlNode node, boolean transforms) {
    Value value = value(node, transforms);
    return SpecException.check(
        node.where(),
        "this value",
        () -> {
          Limits.checkValue(value, 0);
          return value;
        });
  }

  /** Fields for many documents, where a value that was forgotten must not become null. */
  Value data(YamlNode.Mapping node) {
    return fields(node, value -> read(value, true));
  }

  /** One document's fields, which unlike a value do not count as a level of nesting. */
  Value document(YamlNode.Mapping node) {
    return fields(node, value -> read(orNull(value, node.flow()), true));
  }

  private Value fields(YamlNode.Mapping node, Function<YamlNode, Value> read) {
    Map<String, Value> fields = new LinkedHashMap<>();
    parts.each(
        node.entries().values(),
        entry -> {
          parts.review(review -> ValueChecks.version(entry.key().text(), entry.value(), review));
          fields.put(name(entry.key()), read.apply(entry.value()));
        });
    return Values.map(fields);
  }

  private Value value(YamlNode node, boolean transforms) {
    String tag = node.tag();
    if (node instanceof YamlNode.Scalar text && (tag == null || tag.equals("!"))) {
      parts.review(review -> ValueChecks.value(text, review));
    }
    if (tag != null) {
      return SpecException.check(node.where(), "this " + tag, () -> tagged(node, tag, transforms));
    }
    if (node instanceof YamlNode.Scalar scalar) {
      return ScalarTypes.read(scalar);
    }
    if (node instanceof YamlNode.Sequence list) {
      return elements(list);
    }
    YamlNode.Mapping map = (YamlNode.Mapping) node;
    return fields(map, inner -> value(orNull(inner, map.flow()), transforms));
  }

  /**
   * An entry with nothing after its `:` or `-` is null. Within braces it is refused, since it is
   * far more often what is left of `{a:1}` or `{a: Hello, world}`.
   */
  private YamlNode orNull(YamlNode value, boolean inBraces) {
    if (inBraces
        || !(value instanceof YamlNode.Scalar scalar
            && scalar.isBare()
            && scalar.text().isEmpty())) {
      return value;
    }
    parts.review(
        review ->
            review.warn(
                value.where(),
                "no value stands here, so null is stored. Write null if that is meant."));
    return new YamlNode.Scalar(value.where(), null, "null", true);
  }

  private String name(YamlNode.Scalar key) {
    parts.review(review -> ValueChecks.name(key, review));
    return SpecException.check(
        key.where(),
        "the name " + Text.quote(key.text()),
        () -> FieldName.of(key.text()).writable().segments().get(0));
  }

  private Value elements(YamlNode node) {
    if (!(node instanceof YamlNode.Sequence list)) {
      throw new InvalidDataException("it takes a list, as in [a, b]");
    }
    List<Value> elements = new ArrayList<>();
    parts.each(list.items(), item -> elements.add(value(orNull(item, false), false)));
    Value array = Values.array(elements);
    return SpecException.check(
        node.where(),
        "this list",
        () -> {
          Limits.checkValue(array, 0);
          return array;
        });
  }

  private Value tagged(YamlNode node, String tag, boolean transforms) {
    if (!transforms && TAGS.indexOf(tag) >= TAGS.indexOf("!serverTimestamp")) {
      throw new InvalidDataException("it cannot stand in a list or a filter");
    }
    return switch (tag) {
      case CoreTags.TEXT, "!" -> Values.of(text(node));
      case "!timestamp" -> Values.of(time(text(node)));
      case "!ref" -> Values.reference(parts.path(scalar(node), true).text());
      case "!param" -> {
        if (!text(node).matches("[^\\s${}=]+")) {
          throw new InvalidDataException("it takes the name of a param, as in `!param org`");
        }
        parts.valueParams().putIfAbsent(text(node), node.where());
        yield Literal.param(text(node));
      }
      case "!bytes" -> bytes(text(node));
      case "!geopoint" -> {
        List<Double> numbers = numbers(node, 2, 2, "it takes [latitude, longitude]");
        yield Values.geoPoint(numbers.get(0), numbers.get(1));
      }
      case "!vector" ->
          Values.vector(numbers(node, 1, MAX_VECTOR, "it takes a list of 1 to 2,048 numbers"));
      case "!serverTimestamp" -> {
        if (!(node instanceof YamlNode.Scalar scalar
            && (scalar.text().isEmpty() || ScalarTypes.isNull(scalar)))) {
          throw new InvalidDataException("it takes no value");
        }
        yield Transforms.SERVER_TIMESTAMP;
      }
      case "!increment" -> {
        Value amount =
            node instanceof YamlNode.Scalar scalar ? ScalarTypes.read(scalar) : Values.NULL;
        if (!Values.isNumber(amount)) {
          throw new InvalidDataException("it takes a number");
        }
        yield Transforms.marker("increment", amount);
      }
      case "!arrayUnion", "!arrayRemove" -> Transforms.marker(tag.substring(1), elements(node));
      default -> {
        String written = CoreTags.shown(tag);
        throw new SpecException(
            node,
            "the tag "
                + Text.quote(written)
                + " is not known. "
                + Spelling.advice(written, TAGS)
                + " A text that starts with `!` needs quotes.");
      }
    };
  }

  private static String text(YamlNode node) {
    return scalar(node).text();
  }

  private static YamlNode.Scalar scalar(YamlNode node) {
    if (node instanceof YamlNode.Scalar scalar) {
      return scalar;
    }
    throw new InvalidDataException("it takes a text");
  }

  private List<Double> numbers(YamlNode node, int least, int most, String rule) {
    List<Value> values = Values.elements(elements(node));
    if (values.size() < least
        || values.size() > most
        || !values.stream().allMatch(one -> Values.isNumber(one) && !Values.isNaN(one))) {
      throw new InvalidDataException(rule);
    }
    return values.stream().map(Values::asDouble).toList();
  }

  private static Instant time(String text) {
    try {
      return text.length() <= "2024-01-05".length()
          ? LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant()
          : OffsetDateTime.parse(text.replaceFirst(" ", "T").replace(" ", "")).toInstant();
    } catch (DateTimeParseException e) {
      throw new InvalidDataException(
          "it takes a date (2024-01-05, which is midnight UTC) or a time with its zone"
              + " (2024-01-05T10:00:00Z)");
    }
  }

  private static Value bytes(String base64) {
    try {
      return Values.bytes(Base64.getDecoder().decode(base64.replaceAll("\\s", "")));
    } catch (IllegalArgumentException e) {
      throw new InvalidDataException("it takes base64");
    }
  }
}
