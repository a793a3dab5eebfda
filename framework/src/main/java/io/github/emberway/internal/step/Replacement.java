package io.github.emberway.internal.step;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import java.util.regex.Pattern;

/**
 * A value that takes the place of a stored one, and the ways in which that is probably a mistake.
 */
public record Replacement(Value before, Value after) {
  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d.*");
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

  /** One of the two is a text that reads as the other's type, as "false" does beside true. */
  public boolean mixesTypes() {
    return readsAsTheTypeOf(before, after) || readsAsTheTypeOf(after, before);
  }

  private static boolean readsAsTheTypeOf(Value text, Value other) {
    return text.hasStringValue()
        && switch (other.getValueTypeCase()) {
          case INTEGER_VALUE, DOUBLE_VALUE -> NUMBER.matcher(text.getStringValue()).matches();
          case BOOLEAN_VALUE -> text.getStringValue().matches("(?i)true|false");
          case TIMESTAMP_VALUE -> DATE.matcher(text.getStringValue()).matches();
          case REFERENCE_VALUE ->
              text.getStringValue()
                  .contains(Names.relative(Names.parent(other.getReferenceValue())) + "/");
          default -> false;
        };
  }
}
