package io.github.emberway.internal.journal;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says which of a document's fields stay for the sake of a marker, by which a step tells that it
 * has converted the document.
 *
 * @param images those of the document's images that are of markers
 * @param aTargetStays whether what the step wrote from this document into another cannot go back
 */
record Markers(List<BeforeImage> images, boolean aTargetStays) {
  private static final Pattern NO_LETTER_OR_DIGIT = Pattern.compile("[^\\p{L}\\p{N}]");

  static Markers among(List<BeforeImage> all, boolean aTargetStays) {
    return new Markers(all.stream().filter(image -> image.marks() != null).toList(), aTargetStays);
  }

  /**
   * Whether this is a field that the step tests and changes, and that stands for other work of the
   * step. One that is computed from itself has to go from one stage to the next. One that is only a
   * part of a computed map has to be tested by its own name.
   */
  static boolean isOne(BeforeImage image, FieldOrigins.Repetition again) {
    FieldName field = image.field();
    if (image.isWhole()
        || again.tested().stream().noneMatch(field::overlaps)
        || (!again.writesElsewhere() && again.marked().stream().allMatch(field::equals))) {
      return false;
    }
    return again.converted().contains(field)
        ? goesToTheNextStage(image.before(), image.after())
        : again.converted().stream().noneMatch(field::overlaps)
            || again.tested().stream().anyMatch(tested -> tested.startsWith(field));
  }

  /**
   * It was missing, counts up, is a flag, is a list that grows, or is a text that is not just
   * tidied or cut.
   */
  private static boolean goesToTheNextStage(@Nullable Value before, @Nullable Value after) {
    if (before == null || after == null) {
      return before == null;
    }
    return switch (before.getValueTypeCase()) {
      case BOOLEAN_VALUE -> after.hasBooleanValue();
      case INTEGER_VALUE -> Values.of(before.getIntegerValue() + 1).equals(after);
      case STRING_VALUE -> after.hasStringValue() && !letters(before).contains(letters(after));
      case ARRAY_VALUE -> Values.elements(after).size() > Values.elements(before).size();
      default -> false;
    };
  }

  private static String letters(Value text) {
    return NO_LETTER_OR_DIGIT
        .matcher(text.getStringValue())
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }

  /**
   * Whether this field has to stay, if the others go back as in {@code fields}.
   *
   * @param stays whether a marker is known to stay
   * @param changed the fields that the application has written, if only with their old value
   */
  boolean keep(
      BeforeImage image,
      Map<String, Value> fields,
      Predicate<FieldName> stays,
      Set<FieldName> changed) {
    return marksWhatIsNotBack(image, fields, changed) || goesWithOneThatStays(image, stays);
  }

  /** The fields that a marker declares converted, if one of them is not as it was. */
  Set<FieldName> notAsConverted(Map<String, Value> fields) {
    return marked(images.stream())
        .filter(marks -> !marks.areBackIn(fields))
        .flatMap(marks -> marks.fields().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Without its marker, the next run would convert a value of the application's. */
  private boolean marksWhatIsNotBack(
      BeforeImage image, Map<String, Value> fields, Set<FieldName> changed) {
    MarkedValues marks = image.marks();
    return marks != null
        && (aTargetStays || !marks.areBackIn(fields) || changed.stream().anyMatch(marks::covers));
  }

  /**
   * The next run passes over a document that keeps its marker, so the step's other work has to stay
   * too. That is, unless it has replaced a value of which nothing else is left.
   */
  private boolean goesWithOneThatStays(BeforeImage image, Predicate<FieldName> stays) {
    return marked(images.stream().filter(one -> !one.isRemoval() && stays.test(one.field())))
        .filter(marks -> image.field().startsWith(marks.within()))
        .anyMatch(marks -> image.before() == null || marks.covers(image.field()));
  }

  private static Stream<MarkedValues> marked(Stream<BeforeImage> markers) {
    return markers.flatMap(marker -> Stream.ofNullable(marker.marks()));
  }
}
