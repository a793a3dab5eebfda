package io.github.emberway.internal.javacheck;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Streams;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.step.Replacement;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds stored values that a POJO changes merely by the types of its properties. */
final class PojoLosses {
  /** What Java gives a property that the code has not set. */
  private static final ImmutableSet<Value> UNSET =
      ImmutableSet.of(Values.NULL, Values.of(0L), Values.of(0.0), Values.of(false));

  private static final Pattern NO_PART_OF_THE_WORD = Pattern.compile("^is(?=[A-Z_])|[_-]");

  private static final Pattern TIME_OF_A_CHANGE = Pattern.compile("(?i)updat|modif|chang|migrat");

  private PojoLosses() {}

  /**
   * A field that a merge resets. A POJO that was read from the document keeps some stored value,
   * and one that is there to reset fields brings no new one.
   */
  static Optional<FieldName> reset(Document document, Write merge, boolean countsNull) {
    FieldName reset = null;
    boolean bringsAValue = false;
    for (String path : merge.getUpdateMask().getFieldPathsList()) {
      FieldName name = FieldName.parse(path);
      Value old = Fields.get(document, name);
      Value value = Fields.get(merge.getUpdate(), name);
      if (value != null && !UNSET.contains(value)) {
        if (value.equals(old)) {
          return Optional.empty();
        }
        bringsAValue = true;
      } else if (value != null
          && old != null
          && !UNSET.contains(old)
          && (countsNull || !value.hasNullValue())) {
        reset = name;
      }
    }
    return bringsAValue ? Optional.ofNullable(reset) : Optional.empty();
  }

  /**
   * What a write changes in the document if it {@code isAPojo}, and in the elements of each
   * top-level list that keeps its length. Those are named as if the list were a map.
   */
  static Stream<FieldChange> properties(Document document, Write write, boolean isAPojo) {
    return FieldChange.between(document.getFieldsMap(), write.getUpdate().getFieldsMap()).stream()
        .filter(change -> change.after() != null && change.name().segments().size() == 1)
        .flatMap(
            change ->
                Stream.concat(inElements(change), isAPojo ? Stream.of(change) : Stream.empty()));
  }

  /** Whether the code must have set it. */
  static boolean isComputed(FieldChange change) {
    return change.after() != null && !UNSET.contains(change.after());
  }

  static boolean isPadding(FieldChange change) {
    Value value = change.after();
    return change.before() == null
        && value != null
        && UNSET.contains(value)
        && !value.hasNullValue();
  }

  private static Stream<FieldChange> inElements(FieldChange list) {
    List<Value> old = Values.elements(Objects.requireNonNullElse(list.before(), Values.NULL));
    List<Value> now = Values.elements(Objects.requireNonNullElse(list.after(), Values.NULL));
    return IntStream.range(0, old.size() == now.size() ? old.size() : 0)
        .mapToObj(i -> FieldChange.between(Values.fields(old.get(i)), Values.fields(now.get(i))))
        .flatMap(List::stream)
        .filter(inner -> inner.name().segments().size() == 1)
        .map(
            inner ->
                new FieldChange(list.name().resolve(inner.name()), inner.before(), inner.after()));
  }

  /**
   * The stored times that `@ServerTimestamp` replaces, unless the name says that one is to change.
   */
  static Stream<FieldName> restamped(Document document, Write merge) {
    return merge.getUpdateTransformsList().stream()
        .filter(transform -> merge.hasUpdateMask() && transform.hasSetToServerValue())
        .filter(transform -> !TIME_OF_A_CHANGE.matcher(transform.getFieldPath()).find())
        .map(transform -> FieldName.parse(transform.getFieldPath()))
        .filter(name -> !Values.isNothing(Fields.get(document, name)));
  }

  /** A time of creation that was not stored, and that `@ServerTimestamp` makes up. */
  static Stream<FieldName> madeUp(Document document, Write write) {
    return write.getUpdateTransformsList().stream()
        .filter(FieldTransform::hasSetToServerValue)
        .map(transform -> FieldName.parse(transform.getFieldPath()))
        .filter(Replacement::namesATimeOfCreation)
        .filter(name -> Values.isNothing(Fields.get(document, name)));
  }

  /**
   * The top-level fields with a value that a {@code long}, a {@code float} or a {@code Date} has
   * cut.
   */
  static Stream<FieldName> cut(Document document, Write write) {
    return write.getUpdate().getFieldsMap().entrySet().stream()
        .filter(
            field ->
                isCut(document.getFieldsOrDefault(field.getKey(), Values.NULL), field.getValue()))
        .map(field -> FieldName.WHOLE.child(field.getKey()));
  }

  /** A stored field that no property has read, although one has nearly its name and is unset. */
  static Optional<FieldName> unmapped(Document document, Write write) {
    Map<String, Value> written = write.getUpdate().getFieldsMap();
    Set<String> unset =
        written.entrySet().stream()
            .filter(
                field ->
                    UNSET.contains(field.getValue()) && !document.containsFields(field.getKey()))
            .map(field -> word(field.getKey()))
            .collect(Collectors.toSet());
    return unset.isEmpty()
        ? Optional.empty()
        : document.getFieldsMap().keySet().stream()
            .filter(name -> !written.containsKey(name) && unset.contains(word(name)))
            .findFirst()
            .map(FieldName.WHOLE::child);
  }

  /** The same for isAdmin, is_admin and admin. */
  private static String word(String name) {
    return NO_PART_OF_THE_WORD.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
  }

  private static boolean isCut(Value old, Value now) {
    if (old.hasDoubleValue()) {
      double number = old.getDoubleValue();
      return now.hasIntegerValue()
          ? now.getIntegerValue() == (long) number && number != Math.rint(number)
          : !now.equals(old) && now.equals(Values.of((double) (float) number));
    }
    if (old.hasIntegerValue() && now.hasDoubleValue()) {
      long number = old.getIntegerValue();
      return now.equals(Values.of((double) number)) && (long) now.getDoubleValue() != number;
    }
    if (old.hasTimestampValue()) {
      return !now.equals(old)
          && now.equals(
              Values.of(Values.instant(old.getTimestampValue()).truncatedTo(ChronoUnit.MILLIS)));
    }
    return Stream.concat(
            Values.fields(now).entrySet().stream()
                .map(
                    inner ->
                        isCut(
                            Values.fields(old).getOrDefault(inner.getKey(), Values.NULL),
                            inner.getValue())),
            Streams.zip(
                Values.elements(old).stream(), Values.elements(now).stream(), PojoLosses::isCut))
        .anyMatch(cut -> cut);
  }
}
