package io.github.emberway.internal.journal;

import com.google.common.collect.Sets;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.journal.LeftAloneNotes.Fate;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out which of one document's fields go back. It does no I/O. */
final class FieldUndo {
  private final List<BeforeImage> images;
  private final StandingValues standing;
  private final List<BeforeImage.MapSize> maps;
  private final Map<String, Value> current;
  private final Value serverTime;
  private final Map<FieldName, Fate> later;
  private final Markers markers;
  private final Map<FieldName, Fate> changed = new TreeMap<>();
  private final Map<FieldName, Fate> kept = new TreeMap<>();
  private final Set<FieldName> keptForAMarker = new TreeSet<>();
  private final Set<FieldName> changedInside = new TreeSet<>();
  private Map<String, Value> fields;

  /**
   * Works it all out at once.
   *
   * @param later what the undo of later steps has left alone
   * @param aTargetStays whether what the step wrote from this document into another cannot go back
   */
  FieldUndo(
      DocumentImages document,
      Map<String, Value> current,
      Value serverTime,
      Map<FieldName, Fate> later,
      boolean aTargetStays) {
    this.images = document.images();
    this.standing = document.standing();
    this.maps = images.stream().flatMap(image -> Stream.ofNullable(image.map())).toList();
    this.current = current;
    this.serverTime = serverTime;
    this.later = later;
    this.markers = Markers.among(images, aTargetStays);
    this.fields = current;
    // A field that stays may keep another value from going back, so this goes on until none is new.
    do {
      fields = current;
      changedInside.clear();
      images.stream().filter(image -> !kept.containsKey(image.field())).forEach(this::putBack);
    } while (findOneToKeep());
  }

  Map<String, Value> fields() {
    return fields;
  }

  /** Every field that does not go back. */
  Map<FieldName, Fate> left() {
    Map<FieldName, Fate> left = new TreeMap<>(changed);
    changedInside.forEach(field -> left.put(field, Fate.SAFE));
    left.putAll(kept);
    return left;
  }

  /** Those of them that stay because what they were made from is gone. */
  Set<FieldName> lastCopies() {
    return Sets.difference(kept.keySet(), keptForAMarker);
  }

  /** Those of them that are markers, or stay with one. */
  Set<FieldName> keptForAMarker() {
    return keptForAMarker;
  }

  /** The maps that the step computed, and that have got further keys since. */
  Set<FieldName> grown() {
    return maps.stream()
        .filter(map -> map.hasGrownIn(current))
        .map(BeforeImage.MapSize::field)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /**
   * The converted and computed fields that may not be as they were, if no other answer shows that.
   * A marker that the step removed comes back regardless, since the journal has its last copy.
   */
  Set<FieldName> notAsConverted() {
    Set<FieldName> left = left().keySet();
    Set<FieldName> unsure = new TreeSet<>(standing.changedIn(fields));
    unsure.removeIf(field -> left.stream().anyMatch(field::overlaps));
    if (left.isEmpty()) {
      unsure.addAll(markers.notAsConverted(fields));
    }
    return unsure;
  }

  private void putBack(BeforeImage image) {
    if (holds(image) && hasWay(image.field()) && !isInADeletedEntry(image.field())) {
      fields = withOldValue(fields, image);
      return;
    }
    Value now = Fields.get(current, image.field());
    if (now == null
        || !Values.isMap(now)
        || !leftAMap(image)
        || isLeftAlone(image.field(), FieldName::startsWith)) {
      changed.put(image.field(), fate(image));
      return;
    }
    // The application has written into a map that the step made. Only the step's part comes out.
    for (BeforeImage end : image.ends()) {
      if (holds(end)) {
        fields = withoutEmptied(Fields.without(fields, end.field()), end.field(), image.field());
      } else {
        changedInside.add(end.field());
      }
    }
    if (Fields.get(fields, image.field()) == null) {
      fields = withOldValue(fields, image);
    } else if (image.before() != null) {
      changed.put(image.field(), fate(image));
    }
  }

  private boolean findOneToKeep() {
    for (BeforeImage image : images) {
      FieldName field = image.field();
      boolean wouldGo =
          !image.isRemoval()
              && !Objects.equals(Fields.get(fields, field), Fields.get(current, field));
      if (!wouldGo || kept.containsKey(field)) {
        continue;
      }
      boolean isLastCopy = isMadeFromWhatIsGone(image);
      if (isLastCopy || markers.keep(image, fields, this::stays, changed.keySet())) {
        // A marker's document is not back as it was, so what was copied from it stays too.
        Fate fate = fate(image);
        kept.put(field, image.marks() != null && fate == Fate.SAFE ? Fate.REPLACED : fate);
        if (!isLastCopy) {
          keptForAMarker.add(field);
        }
        return true;
      }
    }
    return false;
  }

  /** The undo of a later step may have kept it, with a value of that step's. */
  private boolean stays(FieldName field) {
    return kept.containsKey(field)
        || (isLeftAlone(field, FieldName::overlaps) && Fields.get(current, field) != null);
  }

  private boolean isMadeFromWhatIsGone(BeforeImage image) {
    List<FieldName> origins = image.madeFrom() != null ? image.madeFrom() : copiedFrom(image);
    // Nothing says what it was made from, so it may be any value that was taken away.
    if (image.madeFrom() == null
        && (origins.isEmpty() || isFromCode())
        && (lost().anyMatch(one -> one.getValue() == Fate.REMOVED)
            || HeldFields.anyIsGone(images.get(0).had(), fields))) {
      return true;
    }
    return HeldFields.anyIsGone(origins, fields)
        || origins.stream()
            .anyMatch(origin -> lost().anyMatch(one -> one.getKey().overlaps(origin)));
  }

  /**
   * Of the images that name no origins: a function's, and not those of release 0.1.0. A function's
   * result may equal an old value by chance.
   */
  private boolean isFromCode() {
    return !images.get(0).had().isEmpty();
  }

  /** The fields whose old value is this one's new value. */
  private List<FieldName> copiedFrom(BeforeImage image) {
    return images.stream()
        .filter(
            other ->
                !Values.isNothing(other.before()) && image.stillHolds(other.before(), serverTime))
        .map(BeforeImage::field)
        .toList();
  }

  private Stream<Map.Entry<FieldName, Fate>> lost() {
    return Stream.of(later, changed, kept)
        .flatMap(fates -> fates.entrySet().stream())
        .filter(one -> one.getValue() != Fate.SAFE);
  }

  private Fate fate(BeforeImage image) {
    Value before = image.before();
    if (before == null || before.equals(Fields.get(current, image.field()))) {
      return Fate.SAFE;
    }
    boolean hasCopy =
        images.stream()
            .filter(
                other ->
                    other.madeFrom() == null
                        ? !isFromCode()
                        : other.madeFrom().stream().anyMatch(image.field()::overlaps))
            .anyMatch(other -> other.stillHolds(before, serverTime));
    boolean erased =
        image.isRemoval() || (image.digest() == null && Values.isNothing(image.after()));
    return erased && !hasCopy ? Fate.REMOVED : Fate.REPLACED;
  }

  private boolean holds(BeforeImage image) {
    return image.stillHolds(Fields.get(current, image.field()), serverTime)
        && !isLeftAlone(image.field(), FieldName::overlaps);
  }

  private boolean isLeftAlone(FieldName field, BiPredicate<FieldName, FieldName> relation) {
    return later.keySet().stream().anyMatch(other -> relation.test(field, other));
  }

  /** A map that the application has dropped is made again. A value in its place stays. */
  private boolean hasWay(FieldName field) {
    return IntStream.range(1, field.segments().size())
        .mapToObj(length -> Fields.get(current, field.prefix(length)))
        .allMatch(value -> value == null || Values.isMap(value));
  }

  /** In a map that the step went through, an entry is like a document, and stays deleted. */
  private boolean isInADeletedEntry(FieldName field) {
    return maps.stream()
        .map(BeforeImage.MapSize::field)
        .filter(map -> field.startsWith(map) && field.segments().size() > map.segments().size() + 1)
        .anyMatch(map -> Fields.get(current, field.prefix(map.segments().size() + 1)) == null);
  }

  private static boolean leftAMap(BeforeImage image) {
    return !image.inside().isEmpty() || (image.after() != null && Values.isMap(image.after()));
  }

  private static Map<String, Value> withOldValue(Map<String, Value> fields, BeforeImage image) {
    return image.before() == null
        ? Fields.without(fields, image.field())
        : Fields.force(fields, image.field(), image.before());
  }

  /** Without the maps around {@code end}, up to {@code top}, that hold nothing any more. */
  private static Map<String, Value> withoutEmptied(
      Map<String, Value> fields, FieldName end, FieldName top) {
    Map<String, Value> rest = fields;
    for (int length = end.segments().size() - 1; length >= top.segments().size(); length--) {
      if (Values.map(Map.of()).equals(Fields.get(rest, end.prefix(length)))) {
        rest = Fields.without(rest, end.prefix(length));
      }
    }
    return rest;
  }
}
