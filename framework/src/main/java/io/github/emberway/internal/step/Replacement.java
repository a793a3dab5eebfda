package io.github.emberway.internal.step;

import com.google.common.collect.Streams;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.ValueOrder;
import io.github.emberway.internal.value.Values;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value that takes the place of a stored one, and the ways in which that is probably a mistake.
 */
public record Replacement(Value before, Value after) {
  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*");
  private static final Pattern TIME_OF_CREATION =
      Pattern.compile("(?i)creat|regist|join|sign(ed)?_?up");
  private static final Pattern BOOLEAN = Pattern.compile("(?i)true|false");
  private static final Pattern NUMBER = Pattern.compile("-?\\d[\\d.]*");

  /** Null or an empty value takes the place of a real one. */
  public boolean empties() {
    return Values.isNothing(after) && !Values.isNothing(before);
  }

  /** A list takes the place of a map, and does not hold its keys. */
  public boolean dropsKeysForAList() {
    return Values.isMap(before)
        && !Values.isNothing(before)
        && after.hasArrayValue()
        && !Values.isNothing(after)
        && Values.words(after).noneMatch(Values.fields(before)::containsKey);
  }

  /** A map goes under a key that it has itself, as where it was in the new shape already. */
  public boolean wrapsTwice() {
    if (!before.hasMapValue() && !before.hasArrayValue()) {
      return false;
    }
    Map<String, Value> old = Values.fields(before);
    return Values.fields(after).entrySet().stream()
            .anyMatch(inner -> old.containsKey(inner.getKey()) && inner.getValue().equals(before))
        || Streams.zip(
                Values.elements(before).stream(), Values.elements(after).stream(), Replacement::new)
            .anyMatch(Replacement::wrapsTwice);
  }

  /** Another time takes the place of the one at which the document was created. */
  public boolean movesATimeOfCreation(FieldName field) {
    return before.hasTimestampValue()
        && (after.hasTimestampValue() || Transforms.holdsServerTimestamp(after))
        && !after.equals(before)
        && namesATimeOfCreation(field);
  }

  public static boolean namesATimeOfCreation(FieldName field) {
    return TIME_OF_CREATION.matcher(field.segments().get(field.segments().size() - 1)).find();
  }

  /** One of the two is a text that reads as the other's type, as "false" does beside true. */
  public boolean mixesTypes() {
    return readsAsTheTypeOf(before, after) || readsAsTheTypeOf(after, before);
  }

  /** False if no other value {@link #mixesTypes mixes types} with this one. */
  public static boolean mayMixTypes(Value value) {
    String text = value.getStringValue();
    return switch (value.getValueTypeCase()) {
      case INTEGER_VALUE, DOUBLE_VALUE, BOOLEAN_VALUE, TIMESTAMP_VALUE, REFERENCE_VALUE -> true;
      case STRING_VALUE ->
          text.contains("/")
              || Stream.of(NUMBER, BOOLEAN, DATE).anyMatch(kind -> kind.matcher(text).matches());
      default -> false;
    };
  }

  /** As 7 and "7" do. */
  public boolean differsOnlyInType() {
    return mixesTypes() && Values.words(before).toList().equals(Values.words(after).toList());
  }

  /**
   * A number, a text or a boolean becomes one that says something else, as "basic" does in "pro"
   * and "19.99" in 1999. It is not just tidied, as " Pro" is in "pro" and "$19.99" in 19.99.
   */
  public boolean recodes() {
    Double was = number(before);
    Double is = number(after);
    if (was != null && is != null) {
      return !was.equals(is);
    }
    String text = letters(after);
    return text != null && letters(before) != null && !text.equals(letters(before));
  }

  private static @Nullable Double number(Value value) {
    return Values.isNumber(value)
        ? Double.valueOf(Values.asDouble(value))
        : ValueOrder.number(value.getStringValue().replaceAll("[\\p{Sc},]", ""));
  }

  /** Null for the types that have no plain text. */
  private static @Nullable String letters(Value value) {
    String text =
        switch (value.getValueTypeCase()) {
          case STRING_VALUE -> value.getStringValue();
          case INTEGER_VALUE -> Long.toString(value.getIntegerValue());
          case DOUBLE_VALUE -> Double.toString(value.getDoubleValue());
          case BOOLEAN_VALUE -> Boolean.toString(value.getBooleanValue());
          case NULL_VALUE -> "";
          default -> null;
        };
    return text == null ? null : text.replaceAll("[^\\p{L}\\p{N}]", "").toLowerCase(Locale.ROOT);
  }

  private static boolean readsAsTheTypeOf(Value text, Value other) {
    return text.hasStringValue()
        && switch (other.getValueTypeCase()) {
          case INTEGER_VALUE, DOUBLE_VALUE -> NUMBER.matcher(text.getStringValue()).matches();
          case BOOLEAN_VALUE -> BOOLEAN.matcher(text.getStringValue()).matches();
          case TIMESTAMP_VALUE -> DATE.matcher(text.getStringValue()).matches();
          case REFERENCE_VALUE ->
              text.getStringValue()
                  .contains(Names.relative(Names.parent(other.getReferenceValue())) + "/");
          default -> false;
        };
  }
}
