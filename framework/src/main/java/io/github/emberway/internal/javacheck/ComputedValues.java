package io.github.emberway.internal.javacheck;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.regex.Pattern;

/** Notices values that a function can hardly have meant to return. Thread-safe. */
record ComputedValues(Doubts doubts) {
  private static final Doubts.Place NULL_AS_TEXT = new Doubts.Place(null, "null as a text");
  private static final Pattern JOINED_NULL = Pattern.compile("null(?![a-z])");

  /** Java joins a missing value into a text as "null". */
  void seeTexts(Document document, Write write) {
    if (doubts.isCertain(NULL_AS_TEXT)) {
      return;
    }
    write
        .getUpdate()
        .getFieldsMap()
        .forEach(
            (name, value) -> {
              if (spellsNull(value) && !spellsNull(Values.map(document.getFieldsMap()))) {
                doubts.raise(
                    NULL_AS_TEXT,
                    () ->
                        WriteDoubts.sentence(
                            "The function stores a text with \"null\" in " + FieldName.of(name),
                            document,
                            "Java writes a missing value that way, so test for null first."));
              }
            });
  }

  /**
   * Each getter makes a new copy of a list or a map, so code that changes one copy and returns
   * another changes nothing. One document whose value differs clears the doubt.
   */
  void seeCopy(Document document, FieldName name, Value written) {
    if (!written.hasArrayValue() && !Values.isMap(written)) {
      return;
    }
    Doubts.Place place = new Doubts.Place(null, "a copy of " + name.top());
    if (!written.equals(Fields.get(document, name))) {
      doubts.clear(place);
    } else if (!Values.isNothing(written)) {
      doubts.suspect(
          place,
          () ->
              WriteDoubts.sentence(
                  "The function always returns " + name + " as it was stored",
                  document,
                  "Each call of `get` makes a new copy, so return the one that you have changed."));
    }
  }

  private static boolean spellsNull(Value value) {
    return switch (value.getValueTypeCase()) {
      case STRING_VALUE ->
          value.getStringValue().contains("null")
              && JOINED_NULL.matcher(value.getStringValue()).find();
      case ARRAY_VALUE -> Values.elements(value).stream().anyMatch(ComputedValues::spellsNull);
      case MAP_VALUE -> Values.fields(value).values().stream().anyMatch(ComputedValues::spellsNull);
      default -> false;
    };
  }
}
