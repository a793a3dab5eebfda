package io.github.emberway.internal.javacheck;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.Doubts;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Notices values that a function can hardly have meant to return. Thread-safe. */
record ComputedValues(DocumentDoubts faults) {
  private static final Pattern JOINED_NULL = Pattern.compile("[Nn]ull(?![a-z])|NULL(?![A-Z_])");

  /**
   * As it follows the name of an array's type or of a class. The domain of an address has a dot.
   */
  private static final Pattern HASH_CODE =
      Pattern.compile("@(?=[0-9a-f]{5,8}(?![\\w.-]))(?<=(;|[A-Z][\\w$]{0,80})@)");

  private static final Pattern WHOLE_DOUBLE = Pattern.compile("-?\\d++\\.(0|\\d++E\\d++)");

  private static final String DATE_PATTERN =
      "Check the pattern: yyyy is the year, MM the month and dd the day.";

  private static final long YEAR_2 = Instant.parse("0002-01-01T00:00:00Z").getEpochSecond();
  private static final long YEAR_1000 = Instant.parse("1000-01-01T00:00:00Z").getEpochSecond();

  void see(Document document, Write write) {
    write.getUpdate().getFieldsMap().forEach((name, value) -> seeTopLevel(document, name, value));
  }

  private void seeTopLevel(Document document, String field, Value value) {
    see(document, field, value);
    Value old = document.getFieldsOrDefault(field, Values.NULL);
    if (new Replacement(old, value).wrapsTwice()) {
      faults.raise(
          "wrapped",
          document,
          "The function wraps a value of "
              + FieldName.of(field)
              + " that has the new shape already",
          "Test its type first.");
    }
    if (value.hasTimestampValue() && !value.equals(old)) {
      seeDate(document, field, old, Values.instant(value.getTimestampValue()));
    } else if (old.hasTimestampValue()
        && MisreadDates.isAnotherDay(
            value.getStringValue(), Values.instant(old.getTimestampValue()))) {
      faults.raise(
          "another day",
          document,
          "The function turns a time in " + FieldName.of(field) + " into the date of another day",
          DATE_PATTERN);
    }
  }

  private void see(Document document, String field, Value value) {
    if (spellsNull(value) && !holds(document, ComputedValues::spellsNull)) {
      faults.raise(
          "null as a text",
          document,
          "The function stores a text with \"null\" in " + FieldName.of(field),
          "Java writes a missing value that way, so test for null first.");
    } else if (spellsAReference(value) && !holds(document, ComputedValues::spellsAReference)) {
      faults.raise(
          "toString",
          document,
          "The function stores the toString() of a reference in " + FieldName.of(field),
          "Call getPath() or getId().");
    } else if (spellsAnObject(value) && !holds(document, ComputedValues::spellsAnObject)) {
      faults.raise(
          "an object as a text",
          document,
          "The function stores a text such as [B@1b6d3586 or Optional[a] in " + FieldName.of(field),
          "That is the toString() of an array, an Optional or another object, and not its"
              + " content.");
    } else if (spellsAList(value, document)) {
      faults.raise(
          "a list as a text",
          document,
          "The function stores a list as a text such as [a, b], or a part of that, in "
              + FieldName.of(field),
          "That is its toString(). Test the type first, or use String.join.");
    } else if (spellsAnIntegerAsADouble(value, document)) {
      faults.raise(
          "a double as a text",
          document,
          "The function stores an integer as a text such as 7.0 or 1.0E7 in " + FieldName.of(field),
          "For plain digits, read it with getLong.");
    } else if (isAnUntrimmedPart(value, document)) {
      faults.raise(
          "a space from split",
          document,
          "The function stores a part of a text with a space at its start in "
              + FieldName.of(field),
          "Call strip() on the parts of a split.");
    } else if (isInEarly1970(value) && !holds(document, ComputedValues::isInEarly1970)) {
      faults.raise(
          "1970",
          document,
          "The function stores a time in early 1970 in " + FieldName.of(field),
          "If a number counts seconds, multiply it by 1000 for a Date.");
    } else if (isInAntiquity(value) && !holds(document, ComputedValues::isInAntiquity)) {
      faults.raise(
          "an early year",
          document,
          "The function stores a time before the year 1000 in " + FieldName.of(field),
          "A SimpleDateFormat also takes a text in another format, so use a DateTimeFormatter.");
    }
    Values.elements(value).forEach(inner -> see(document, field, inner));
    Values.fields(value).values().forEach(inner -> see(document, field, inner));
  }

  private void seeDate(Document document, String field, Value old, Instant time) {
    if (holds(document, one -> MisreadDates.isRolledOver(one.getStringValue(), time))) {
      faults.raise(
          "rolled over",
          document,
          "The function seems to turn a date that does not exist, such as 31/02, into a later one"
              + " in "
              + FieldName.of(field),
          "A SimpleDateFormat does that unless you call setLenient(false).");
    } else if (time.getEpochSecond() >= YEAR_1000
        && MisreadDates.isAnotherDay(old.getStringValue(), time)) {
      faults.raise(
          "another day",
          document,
          "The function turns a date in " + FieldName.of(field) + " into a time on another day",
          DATE_PATTERN);
    }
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
      faults.all().clear(place);
    } else if (!Values.isNothing(written)) {
      faults
          .all()
          .suspect(
              place,
              () ->
                  DocumentDoubts.sentence(
                      "The function always returns " + name + " as it was stored",
                      document,
                      "Each call of `get` makes a new copy, so return the one that you have"
                          + " changed."));
    }
  }

  private static boolean spellsNull(Value value) {
    String text = value.getStringValue();
    return (text.contains("ull") || text.contains("NULL")) && JOINED_NULL.matcher(text).find();
  }

  private static boolean spellsAReference(Value value) {
    return value.getStringValue().contains("DocumentReference{path=");
  }

  private static boolean spellsAnObject(Value value) {
    String text = value.getStringValue();
    return text.contains("Optional[")
        || text.contains("Optional.empty")
        || (text.indexOf('@') > 0 && HASH_CODE.matcher(text).find());
  }

  private static boolean spellsAList(Value value, Document document) {
    String text = value.getStringValue();
    return text.startsWith("[")
        && !holds(document, value::equals)
        && document.getFieldsMap().values().stream().anyMatch(one -> opens(text, one));
  }

  /** Whether the text starts as Java writes this list of texts, or one within this map. */
  private static boolean opens(String text, Value stored) {
    return Values.elements(stored).stream()
            .limit(1)
            .map(Value::getStringValue)
            .anyMatch(first -> !first.isEmpty() && text.startsWith(first, 1))
        || Values.fields(stored).values().stream().anyMatch(inner -> opens(text, inner));
  }

  private static boolean spellsAnIntegerAsADouble(Value value, Document document) {
    String text = value.getStringValue();
    return (text.endsWith(".0") || text.indexOf('E') > 2)
        && WHOLE_DOUBLE.matcher(text).matches()
        && !holds(document, value::equals)
        && holds(
            document,
            one ->
                one.hasIntegerValue()
                    && text.equals(Double.toString((double) one.getIntegerValue())));
  }

  private static boolean isAnUntrimmedPart(Value value, Document document) {
    String part = value.getStringValue();
    return part.startsWith(" ")
        && !part.isBlank()
        && !holds(document, value::equals)
        && Stream.of(",", ";", "|", ":", "/")
            .anyMatch(by -> holds(document, one -> one.getStringValue().contains(by + part)));
  }

  /** Where the seconds of a time from 2001 to 2065 lie, if they are taken for milliseconds. */
  private static boolean isInEarly1970(Value value) {
    long seconds = value.getTimestampValue().getSeconds();
    return seconds > 1_000_000 && seconds < 3_000_000;
  }

  /** The earliest time that Firestore has is a common way to say "never". */
  private static boolean isInAntiquity(Value value) {
    long seconds = value.getTimestampValue().getSeconds();
    return seconds >= YEAR_2 && seconds < YEAR_1000;
  }

  private static boolean holds(Document document, Predicate<Value> such) {
    return Values.anyLeaf(document.getFieldsMap().values(), such);
  }
}
