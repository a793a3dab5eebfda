package io.github.emberway.internal.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.report.MaskedValues;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Placeholders;
import io.github.emberway.internal.value.Values;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Writes a document as YAML with our tags, so that a migration or a fixture reads it back the same.
 */
final class DocumentText {
  private static final Pattern PLAIN_KEY = Pattern.compile("[A-Za-z][\\w/-]*");
  private static final Pattern OTHER_MEANING =
      Pattern.compile("(?i)null|true|false|yes|no|on|off|y|n");

  private static final Pattern LOOKS_COMPUTED = Pattern.compile("\\$\\{|\\b(doc|params)[.\\[]");

  /** YAML needs a `?` before a key of more than 1,024 characters. */
  private static final int LONGEST_SIMPLE_KEY = 900;

  private final String root;
  private final MaskedValues masks;
  private final Set<Value> secrets;
  private final CharsetEncoder console;
  private final StringBuilder out = new StringBuilder();
  private boolean hasMasked;

  /** What {@code charset} lacks is escaped, so that no letter is lost on its way to a file. */
  DocumentText(Document document, MaskedValues masks, Charset charset) {
    this.root = Names.root(document.getName());
    this.masks = masks;
    this.secrets = masks.secretsIn(document.getFieldsMap());
    this.console = (charset.equals(UTF_8) ? UTF_8 : StandardCharsets.US_ASCII).newEncoder();
    String path = Names.relative(document.getName());
    entry(
        key(path, Names.segments(path).stream().anyMatch(id -> Placeholders.inId(id).isPresent())),
        FieldName.WHOLE,
        Values.map(document.getFieldsMap()),
        "");
  }

  String yaml() {
    return out.toString().stripTrailing();
  }

  boolean hasMasked() {
    return hasMasked;
  }

  private void entry(String key, FieldName name, Value value, String indent) {
    out.append(key.length() > LONGEST_SIMPLE_KEY ? "? " + key + "\n" + indent : key).append(':');
    value(name, value, indent + "  ", false);
  }

  /** In a list, a map starts on the line of its dash. */
  private void value(FieldName name, Value value, String indent, boolean afterDash) {
    if (!name.segments().isEmpty() && masks.hides(name, value, secrets)) {
      hasMasked = true;
      out.append(" !masked ").append(MaskedValues.type(value)).append('\n');
    } else if (Values.isMap(value) && !Values.fields(value).isEmpty()) {
      String before = afterDash ? " " : "\n" + indent;
      for (Map.Entry<String, Value> field : new TreeMap<>(Values.fields(value)).entrySet()) {
        out.append(before);
        entry(
            key(field.getKey(), field.getKey().contains("${")),
            name.child(field.getKey()),
            field.getValue(),
            indent);
        before = indent;
      }
    } else if (!Values.elements(value).isEmpty()) {
      out.append('\n');
      for (Value element : Values.elements(value)) {
        out.append(indent).append('-');
        value(name, element, indent + "  ", true);
      }
    } else {
      out.append(' ').append(scalar(value)).append('\n');
    }
  }

  private String scalar(Value value) {
    return switch (value.getValueTypeCase()) {
      case BOOLEAN_VALUE -> String.valueOf(value.getBooleanValue());
      case INTEGER_VALUE -> String.valueOf(value.getIntegerValue());
      case DOUBLE_VALUE -> fraction(value.getDoubleValue());
      case STRING_VALUE -> text(value.getStringValue());
      case TIMESTAMP_VALUE -> "!timestamp " + Values.instant(value.getTimestampValue());
      case BYTES_VALUE ->
          "!bytes "
              + quoted(Base64.getEncoder().encodeToString(value.getBytesValue().toByteArray()));
      case REFERENCE_VALUE ->
          Names.isUnder(value.getReferenceValue(), root)
              ? "!ref " + quoted(Names.relative(value.getReferenceValue()))
              : "!foreignRef " + quoted(value.getReferenceValue());
      case GEO_POINT_VALUE ->
          "!geopoint ["
              + value.getGeoPointValue().getLatitude()
              + ", "
              + value.getGeoPointValue().getLongitude()
              + "]";
      case ARRAY_VALUE -> "[]";
      case MAP_VALUE ->
          Values.isVector(value)
              ? Values.elements(value.getMapValue().getFieldsOrDefault("value", Values.NULL))
                  .stream()
                  .map(this::scalar)
                  .collect(joining(", ", "!vector [", "]"))
              : "{}";
      case NULL_VALUE -> "null";
      default -> "!unknown";
    };
  }

  private static String fraction(double number) {
    return Double.isNaN(number)
        ? ".nan"
        : Double.isInfinite(number) ? (number > 0 ? ".inf" : "-.inf") : String.valueOf(number);
  }

  /** The tag says that what looks like a param or an expression is meant as it stands. */
  private String text(String text) {
    return (LOOKS_COMPUTED.matcher(text).find() ? "!!str " : "") + quoted(text);
  }

  private String key(String key, boolean needsTag) {
    return PLAIN_KEY.matcher(key).matches() && !OTHER_MEANING.matcher(key).matches()
        ? key
        : (needsTag ? "!!str " : "") + quoted(key);
  }

  private String quoted(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    text.codePoints()
        .forEach(
            c -> {
              String character = Character.toString(c);
              if (c == '"' || c == '\\' || c == '\n') {
                quoted.append('\\').append(c == '\n' ? "n" : character);
              } else if (c == ' '
                  || (Text.safe(character).equals(character)
                      && !Character.isSpaceChar(c)
                      && Character.isDefined(c)
                      && console.canEncode(character))) {
                quoted.append(character);
              } else {
                quoted.append(
                    String.format(
                        Locale.ROOT, Character.isBmpCodePoint(c) ? "\\u%04x" : "\\U%08x", c));
              }
            });
    return quoted.append('"').toString();
  }
}
