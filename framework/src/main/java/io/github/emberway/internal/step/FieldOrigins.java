package io.github.emberway.internal.step;

import com.google.common.collect.Sets;
import io.github.emberway.internal.value.FieldName;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which of a document's fields, as the step found them, each written field is made from.
 *
 * @param chosenBy those that decide whether it is written at all. Only a journal has these
 * @param repetition only a journal has this
 */
public record FieldOrigins(
    Map<FieldName, Set<FieldName>> byField,
    Map<FieldName, Set<FieldName>> chosenBy,
    Repetition repetition) {
  /**
   * What a second run of the step would go by, and what it would do again.
   *
   * @param tested the fields by which it may tell which documents it has done
   * @param converted those that it computes, and also computes from
   * @param marked the same, and those that it changes by their own value in another way, as
   *     !increment does
   * @param within the whole document, or the one entry of a map that all this is about
   */
  public record Repetition(
      Set<FieldName> tested,
      List<FieldName> converted,
      List<FieldName> marked,
      boolean writesElsewhere,
      FieldName within) {
    public Repetition(
        Set<FieldName> tested,
        List<FieldName> converted,
        List<FieldName> marked,
        boolean writesElsewhere) {
      this(tested, converted, marked, writesElsewhere, FieldName.WHOLE);
    }

    /**
     * Takes this to be about each element of a map, and gives it for the one in which a field lies.
     *
     * @param element ends in {@link #SAME_ELEMENT}
     */
    public Optional<Repetition> around(FieldName field, FieldName element) {
      List<String> pattern = element.segments();
      if (field.segments().size() <= pattern.size()
          || !IntStream.range(0, pattern.size())
              .allMatch(
                  i ->
                      pattern.get(i).equals(SAME_ELEMENT)
                          || pattern.get(i).equals(field.segments().get(i)))) {
        return Optional.empty();
      }
      FieldName own = field.prefix(pattern.size());
      return Optional.of(
          new Repetition(
              tested.stream().map(own::resolve).collect(Collectors.toSet()),
              converted.stream().map(own::resolve).toList(),
              marked.stream().map(own::resolve).toList(),
              writesElsewhere,
              own));
    }
  }

  /** For a step that only writes constants, or removes. */
  public static final FieldOrigins NONE = new FieldOrigins(Map.of());

  /**
   * Ends an origin that is the same element of a list or a map as the one that is written. No field
   * has this name.
   */
  public static final String SAME_ELEMENT = "__element__";

  /**
   * One field that a step makes from another, or removes. Within the elements of a list or a map,
   * {@link #SAME_ELEMENT} stands for the element's index or key.
   *
   * @param to null if {@code from} is removed
   * @param isDecided for a removal, whether its `if` or the check of its own list says when that
   *     may be
   */
  public record Flow(FieldName from, @Nullable FieldName to, boolean isDecided) {
    /** The same, for operations that work on each element of this field. */
    public Flow within(FieldName field) {
      FieldName element = field.child(SAME_ELEMENT);
      return new Flow(element.resolve(from), to == null ? null : element.resolve(to), isDecided);
    }
  }

  public FieldOrigins(Map<FieldName, Set<FieldName>> byField) {
    this(byField, Map.of(), new Repetition(Set.of(), List.of(), List.of(), false));
  }

  /** A path that may lead through elements, as in "lines[].qty". */
  public static String shown(FieldName path) {
    return path.toString().replace("." + SAME_ELEMENT, "[]");
  }

  /** After one more operation, which makes these fields from those as they are by then. */
  public FieldOrigins then(Map<FieldName, Set<FieldName>> inputs) {
    Map<FieldName, Set<FieldName>> all = new HashMap<>(byField);
    inputs.forEach(
        (field, from) -> {
          Set<FieldName> origins = new HashSet<>(from);
          from.forEach(input -> origins.addAll(of(input)));
          all.merge(field, origins, (a, b) -> Set.copyOf(Sets.union(a, b)));
        });
    return new FieldOrigins(all);
  }

  /** With the fields that a condition reads, which decides whether these others are written. */
  public FieldOrigins choosing(Collection<FieldName> written, Collection<FieldName> read) {
    Set<FieldName> deciding = new HashSet<>(read);
    read.forEach(one -> deciding.addAll(of(one)));
    Map<FieldName, Set<FieldName>> all = new HashMap<>(chosenBy);
    written.forEach(field -> all.merge(field, deciding, (a, b) -> Set.copyOf(Sets.union(a, b))));
    return new FieldOrigins(byField, all, repetition);
  }

  private List<FieldName> converted() {
    return byField.keySet().stream()
        .filter(field -> !of(field).isEmpty())
        .filter(field -> byField.values().stream().flatMap(Set::stream).anyMatch(field::overlaps))
        .sorted()
        .toList();
  }

  /**
   * Takes the fields that the step's conditions read. A conversion can also test a field itself, as
   * in {@code ? :}.
   */
  public FieldOrigins testing(
      Set<FieldName> conditions, Set<FieldName> reworked, boolean writesElsewhere) {
    Set<FieldName> read = new HashSet<>(conditions);
    List<FieldName> converted = converted();
    List<FieldName> marked =
        Stream.concat(converted.stream(), reworked.stream()).distinct().sorted().toList();
    converted.forEach(field -> read.addAll(Sets.filter(of(field), one -> !one.overlaps(field))));
    read.remove(FieldName.WHOLE);
    return new FieldOrigins(
        byField, chosenBy, new Repetition(Set.copyOf(read), converted, marked, writesElsewhere));
  }

  /** What it is made from. A constant stands for the fields that it was chosen by. */
  public Set<FieldName> behind(FieldName field) {
    Set<FieldName> origins = of(field);
    return origins.isEmpty() ? new FieldOrigins(chosenBy).of(field) : origins;
  }

  public Set<FieldName> of(FieldName field) {
    Set<FieldName> origins = new TreeSet<>();
    byField.forEach(
        (written, from) ->
            from.stream()
                .filter(origin -> written.overlaps(field))
                .forEach(
                    origin ->
                        origins.add(
                            origin.equals(written.child(SAME_ELEMENT))
                                ? field.startsWith(written)
                                    ? field.prefix(
                                        Math.min(field.segments().size(), origin.segments().size()))
                                    : written
                                : origin)));
    return origins;
  }
}
