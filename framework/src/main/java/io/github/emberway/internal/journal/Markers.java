package io.github.emberway.internal.journal;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.FieldName;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Says which of a document's fields stay for the sake of a marker, by which a step tells that it
 * has converted the document.
 *
 * @param images those of the document's images that are of markers
 * @param aTargetStays whether what the step wrote from this document into another cannot go back
 */
record Markers(List<BeforeImage> images, boolean aTargetStays) {
  static Markers among(List<BeforeImage> all, boolean aTargetStays) {
    return new Markers(all.stream().filter(image -> image.marks() != null).toList(), aTargetStays);
  }

  /**
   * Whether this field has to stay, if the others go back as in {@code fields}.
   *
   * @param stays whether a marker is known to stay
   */
  boolean keep(BeforeImage image, Map<String, Value> fields, Predicate<FieldName> stays) {
    return marksWhatIsNotBack(image, fields) || goesWithOneThatStays(image, stays);
  }

  /** The fields that a marker declares converted, if one of them is not as it was. */
  Set<FieldName> notAsConverted(Map<String, Value> fields) {
    return marked(images.stream())
        .filter(marks -> !marks.areBackIn(fields))
        .flatMap(marks -> marks.fields().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Without its marker, the next run would convert a value of the application's. */
  private boolean marksWhatIsNotBack(BeforeImage image, Map<String, Value> fields) {
    MarkedValues marks = image.marks();
    return marks != null && (aTargetStays || !marks.areBackIn(fields));
  }

  /**
   * The next run passes over a document that keeps its marker, so the step's other work has to stay
   * too. That is, unless it has replaced a value of which nothing else is left.
   */
  private boolean goesWithOneThatStays(BeforeImage image, Predicate<FieldName> stays) {
    return marked(images.stream().filter(one -> !one.isRemoval() && stays.test(one.field())))
        .filter(marks -> image.field().startsWith(marks.within()))
        .anyMatch(
            marks ->
                image.before() == null
                    || marks.fields().stream().anyMatch(image.field()::overlaps));
  }

  private static Stream<MarkedValues> marked(Stream<BeforeImage> markers) {
    return markers.flatMap(marker -> Stream.ofNullable(marker.marks()));
  }
}
