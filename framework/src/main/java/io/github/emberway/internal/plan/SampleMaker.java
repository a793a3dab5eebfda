package io.github.emberway.internal.plan;

import static java.util.stream.Collectors.joining;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns a change into a sample. Masks are applied here, so that no report ever holds their values.
 */
public final class SampleMaker {
  private static final int LONGEST_VALUE = 200;
  private static final int MOST_FIELDS = 30;
  private static final String HIDDEN = "(masked)";

  private final Set<FieldName> masks;

  /** One serves a whole plan, since it learns which fields the masked values go to. */
  public SampleMaker(List<FieldName> masks) {
    this.masks = new CopyOnWriteArraySet<>(masks);
  }

  /** Such as "string". */
  static String type(Value value) {
    String kind = Values.kind(value);
    return kind.substring(kind.indexOf(' ') + 1);
  }

  /** A value as it would be written in a migration, cut short if it is long. */
  public String text(Value value) {
    return Text.shorten(text(FieldName.of(), value, Set.of()), 10 * LONGEST_VALUE);
  }

  StepEffect.Sample of(
      Change change, List<FieldChange> fields, Map<String, Value> source, Set<FieldName> reads) {
    // A masked value stays masked in a field that it is renamed or copied to.
    Set<Value> secrets = new HashSet<>();
    Stream.concat(
            Stream.of(source, change.before().getFieldsMap()), Stream.ofNullable(change.after()))
        .forEach(all -> collect(FieldName.of(), Values.map(all), false, secrets));
    fields.forEach(
        field ->
            Stream.ofNullable(field.after())
                .forEach(after -> follow(field.name(), after, secrets)));
    Stream<FieldChange> inputs =
        reads.stream()
            .filter(name -> fields.stream().noneMatch(field -> field.name().startsWith(name)))
            .map(name -> new FieldChange(name, Fields.get(source, name), Fields.get(source, name)))
            .filter(input -> input.before() != null);
    return new StepEffect.Sample(
        Names.relative(change.name()), lines(inputs, secrets), lines(fields.stream(), secrets));
  }

  private List<StepEffect.Line> lines(Stream<FieldChange> fields, Set<Value> secrets) {
    return fields
        .sorted(Comparator.comparing(FieldChange::name))
        .limit(MOST_FIELDS)
        .map(
            field ->
                new StepEffect.Line(
                    field.name().toString(),
                    show(field.name(), field.before(), secrets),
                    show(field.name(), field.after(), secrets)))
        .toList();
  }

  private void collect(FieldName name, Value value, boolean within, Set<Value> secrets) {
    boolean masked = within || isMasked(name);
    if (masked && !value.hasNullValue()) {
      secrets.add(value);
    }
    Values.fields(value).forEach((key, inner) -> collect(name.child(key), inner, masked, secrets));
    Values.elements(value).forEach(element -> collect(name, element, masked, secrets));
  }

  private void follow(FieldName name, Value value, Set<Value> secrets) {
    if (secrets.contains(value) && !isMasked(name)) {
      masks.add(name);
    }
    Values.fields(value).forEach((key, inner) -> follow(name.child(key), inner, secrets));
    Values.elements(value).forEach(element -> follow(name, element, secrets));
  }

  private boolean isMasked(FieldName name) {
    return masks.stream()
        .anyMatch(mask -> Collections.indexOfSubList(name.segments(), mask.segments()) >= 0);
  }

  private StepEffect.@Nullable Shown show(
      FieldName name, @Nullable Value value, Set<Value> secrets) {
    if (value == null) {
      return null;
    }
    String text = text(name, value, secrets);
    return new StepEffect.Shown(
        type(value), text.equals(HIDDEN) ? null : Text.shorten(text, LONGEST_VALUE));
  }

  private String text(FieldName name, Value value, Set<Value> secrets) {
    if (isMasked(name) || secrets.contains(value)) {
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
