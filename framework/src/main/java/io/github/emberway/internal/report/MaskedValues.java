package io.github.emberway.internal.report;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Shows values as text, except those that {@code mask} hides. Thread-safe. */
public final class MaskedValues {
  private static final int LONGEST_VALUE = 200;
  private static final String HIDDEN = "(masked)";

  private final Set<FieldName> masks;

  /** One serves a whole plan, since it learns which fields the masked values go to. */
  public MaskedValues(List<String> masks) {
    this.masks =
        new CopyOnWriteArraySet<>(
            masks.stream()
                .flatMap(
                    mask ->
                        Stream.of(FieldName.parse(mask), withoutBrackets(FieldName.parse(mask))))
                .toList());
  }

  /** The values of a document's masked fields, which stay hidden in its other fields too. */
  public Set<Value> secretsIn(Map<String, Value> fields) {
    Set<Value> secrets = new HashSet<>();
    if (!masks.isEmpty()) {
      collect(FieldName.WHOLE, Values.map(fields), false, secrets);
    }
    return secrets;
  }

  /** Cut short if it is long. Null if it is hidden. */
  public @Nullable String show(FieldName name, Value value, Set<Value> secrets) {
    return hides(name, value, secrets)
        ? null
        : Text.shorten(text(name, value, secrets), LONGEST_VALUE);
  }

  public boolean hides(FieldName name, Value value, Set<Value> secrets) {
    return isMasked(name) || secrets.contains(value);
  }

  /** Such as "string". */
  public static String type(Value value) {
    String kind = Values.kind(value);
    return kind.substring(kind.indexOf(' ') + 1);
  }

  /** A value as it would be written in a migration, cut short if it is long. */
  public String text(Value value) {
    return Text.shorten(text(FieldName.of(), value, Set.of()), 10 * LONGEST_VALUE);
  }

  private void collect(FieldName name, Value value, boolean within, Set<Value> secrets) {
    boolean masked = within || isMasked(name);
    if (masked && !value.hasNullValue()) {
      secrets.add(value);
    }
    Values.fields(value).forEach((key, inner) -> collect(name.child(key), inner, masked, secrets));
    Values.elements(value).forEach(element -> collect(name, element, masked, secrets));
  }

  /** Masks the fields in which one of the secrets has arrived. */
  public void follow(FieldName name, Value value, Set<Value> secrets) {
    if (secrets.contains(value) && !isMasked(name)) {
      masks.add(name);
    }
    Values.fields(value).forEach((key, inner) -> follow(name.child(key), inner, secrets));
    Values.elements(value).forEach(element -> follow(name, element, secrets));
  }

  private boolean isMasked(FieldName name) {
    List<String> path = name.segments();
    return masks.stream()
        .map(FieldName::segments)
        .anyMatch(
            mask ->
                IntStream.rangeClosed(0, path.size() - mask.size())
                    .anyMatch(
                        start ->
                            IntStream.range(0, mask.size())
                                .allMatch(
                                    i ->
                                        mask.get(i).equals("*")
                                            || mask.get(i).equalsIgnoreCase(path.get(start + i)))));
  }

  /** People copy paths from inspect, which writes the elements of a list as "cards[]". */
  private static FieldName withoutBrackets(FieldName mask) {
    return new FieldName(
        Lists.transform(mask.segments(), segment -> segment.replaceFirst("\\[[0-9*]*]$", "")));
  }

  private String text(FieldName name, Value value, Set<Value> secrets) {
    if (hides(name, value, secrets)) {
      return HIDDEN;
    }
    return switch (value.getValueTypeCase()) {
      case BOOLEAN_VALUE -> String.valueOf(value.getBooleanValue());
      case INTEGER_VALUE -> String.valueOf(value.getIntegerValue());
      case DOUBLE_VALUE -> String.valueOf(value.getDoubleValue());
      case STRING_VALUE ->
          '"' + Text.safe(Text.shorten(value.getStringValue(), LONGEST_VALUE)) + '"';
      case TIMESTAMP_VALUE -> Values.instant(value.getTimestampValue()).toString();
      case BYTES_VALUE ->
          "!bytes "
              + Base64.getEncoder()
                  .encodeToString(
                      value
                          .getBytesValue()
                          .substring(0, Math.min(LONGEST_VALUE, value.getBytesValue().size()))
                          .toByteArray());
      case REFERENCE_VALUE -> "!ref " + Text.safe(Names.relative(value.getReferenceValue()));
      case GEO_POINT_VALUE ->
          "!geopoint ["
              + value.getGeoPointValue().getLatitude()
              + ", "
              + value.getGeoPointValue().getLongitude()
              + "]";
      case ARRAY_VALUE ->
          Values.elements(value).stream()
              .limit(LONGEST_VALUE)
              .map(element -> text(name, element, secrets))
              .collect(joining(", ", "[", "]"));
      case MAP_VALUE ->
          Transforms.isTransform(value)
              ? "!serverTimestamp"
              : Values.isVector(value)
                  ? "!vector "
                      + text(
                          name,
                          value.getMapValue().getFieldsOrDefault("value", Values.NULL),
                          secrets)
                  : new TreeMap<>(Values.fields(value))
                      .entrySet().stream()
                          .limit(LONGEST_VALUE)
                          .map(
                              field ->
                                  Text.safe(field.getKey())
                                      + ": "
                                      + text(name.child(field.getKey()), field.getValue(), secrets))
                          .collect(joining(", ", "{", "}"));
      default -> "null";
    };
  }
}
