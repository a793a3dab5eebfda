package io.github.emberway.internal.journal;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one change replaced, and what it left in its place.
 *
 * @param field {@link FieldName#WHOLE} for the document, whose values are then maps
 * @param before null if it did not exist
 * @param after null if it was removed, or if only its digest is kept
 * @param inside for a map of which only the digest is kept, the values at its ends
 * @param madeFrom the fields that it was made from; null if that is not known
 * @param had in a document's first image only: the values that its source held, if it is a copy, or
 *     that it held itself, if {@code madeFrom} is not known
 * @param map in the first image that lies in such a map
 * @param marks if the step goes by this field to tell that it has converted the document
 */
record BeforeImage(
    FieldName field,
    @Nullable Value before,
    @Nullable Value after,
    @Nullable String digest,
    List<BeforeImage> inside,
    @Nullable List<FieldName> madeFrom,
    List<FieldName> had,
    @Nullable MapSize map,
    @Nullable MarkedValues marks) {
  /** A map that the step computed as a whole, and how many keys it left there, at all depths. */
  record MapSize(FieldName field, long keys) {
    boolean hasGrownIn(Map<String, Value> fields) {
      return keysIn(Fields.get(fields, field)) > keys;
    }

    static long keysIn(@Nullable Value value) {
      return value == null || !Values.isMap(value)
          ? 0
          : Values.fields(value).values().stream().mapToLong(inner -> 1 + keysIn(inner)).sum();
    }
  }

  /** A longer value is kept as its digest, since undo only has to recognise it. */
  private static final int LONGEST_KEPT = 80;

  static List<BeforeImage> of(Change change, boolean sourceIsMoved, Editor editor) {
    FieldOrigins origins = editor.originsForUndo();
    List<BeforeImage> images = new ArrayList<>(of(change, origins));
    if (!images.isEmpty()
        && !sourceIsMoved
        && ((change.isCopy() && Writes.exists(change.cause())) || origins == null)) {
      images.set(
          0,
          images.get(0).having(HeldFields.within(FieldName.WHOLE, change.cause().getFieldsMap())));
    }
    if (origins != null && !change.isCopy()) {
      origins.byField().keySet().forEach(computed -> noteSize(computed, change, images));
    }
    if (!change.isCopy()) {
      FieldOrigins.Repetition again = editor.repetition(change);
      Map<List<FieldName>, MarkedValues> marked = new HashMap<>();
      Map<String, Value> old = change.before().getFieldsMap();
      images.replaceAll(
          image ->
              Stream.concat(Stream.of(again), editor.repetitionsAround(image.field))
                  .filter(one -> Markers.isOne(image, one))
                  .findFirst()
                  .map(
                      one -> marked.computeIfAbsent(one.marked(), key -> MarkedValues.of(one, old)))
                  .map(image::marking)
                  .orElse(image));
    }
    return images;
  }

  private BeforeImage having(List<FieldName> held) {
    return new BeforeImage(field, before, after, digest, inside, madeFrom, held, map, marks);
  }

  private BeforeImage within(MapSize size) {
    return new BeforeImage(field, before, after, digest, inside, madeFrom, had, size, marks);
  }

  private BeforeImage marking(MarkedValues values) {
    return new BeforeImage(field, before, after, digest, inside, madeFrom, had, map, values);
  }

  private static void noteSize(FieldName computed, Change change, List<BeforeImage> images) {
    long keys =
        MapSize.keysIn(Fields.get(Objects.requireNonNullElse(change.after(), Map.of()), computed));
    int at = keys == 0 ? -1 : Iterables.indexOf(images, image -> image.field.startsWith(computed));
    if (at >= 0) {
      images.set(at, images.get(at).within(new MapSize(computed, keys)));
    }
  }

  private static List<BeforeImage> of(Change change, @Nullable FieldOrigins origins) {
    Map<String, Value> old = change.before().getFieldsMap();
    if (change.after() == null) {
      return List.of(of(FieldName.WHOLE, Values.map(old), null, null));
    }
    if (!Writes.exists(change.before())) {
      return List.of(of(FieldName.WHOLE, null, Values.map(change.after()), null));
    }
    FieldOrigins known = change.isCopy() ? FieldOrigins.NONE : origins;
    return change.fields().stream()
        .map(
            field ->
                of(
                    field.name(),
                    field.before(),
                    field.after(),
                    known == null || field.after() == null
                        ? null
                        : known.behind(field.name()).stream()
                            .flatMap(from -> HeldFields.within(from, old).stream())
                            .distinct()
                            .toList()))
        .toList();
  }

  static BeforeImage decode(Value stored) {
    Map<String, Value> keys = Values.fields(stored);
    Value madeFrom = keys.get("madeFrom");
    return new BeforeImage(
        name(keys.getOrDefault("field", Values.NULL)),
        keys.get("before"),
        keys.get("after"),
        Optional.ofNullable(keys.get("digest")).map(Value::getStringValue).orElse(null),
        Values.elements(keys.getOrDefault("inside", Values.NULL)).stream()
            .map(BeforeImage::decode)
            .toList(),
        madeFrom == null ? null : names(madeFrom),
        names(keys.getOrDefault("had", Values.NULL)),
        keys.containsKey("map")
            ? new MapSize(
                name(keys.getOrDefault("map", Values.NULL)),
                keys.getOrDefault("keys", Values.NULL).getIntegerValue())
            : null,
        keys.containsKey("marks")
            ? new MarkedValues(
                names(keys.getOrDefault("marks", Values.NULL)),
                keys.getOrDefault("were", Values.NULL).getStringValue(),
                name(keys.getOrDefault("entry", Values.NULL)))
            : null);
  }

  private static List<FieldName> names(Value stored) {
    return Values.elements(stored).stream().map(BeforeImage::name).toList();
  }

  /** Reads a field's path, where none is the whole document. */
  static FieldName name(Value stored) {
    return stored.getStringValue().isEmpty()
        ? FieldName.WHOLE
        : FieldName.parse(stored.getStringValue());
  }

  Value encode() {
    Map<String, Value> keys = new HashMap<>();
    if (!isWhole()) {
      keys.put("field", Values.of(field.toString()));
    }
    Optional.ofNullable(before).ifPresent(value -> keys.put("before", value));
    Optional.ofNullable(after).ifPresent(value -> keys.put("after", value));
    Optional.ofNullable(digest).ifPresent(hex -> keys.put("digest", Values.of(hex)));
    if (!inside.isEmpty()) {
      keys.put("inside", Values.array(Lists.transform(inside, BeforeImage::encode)));
    }
    if (madeFrom != null) {
      keys.put("madeFrom", Values.strings(Lists.transform(madeFrom, FieldName::toString)));
    }
    if (!had.isEmpty()) {
      keys.put("had", Values.strings(Lists.transform(had, FieldName::toString)));
    }
    if (map != null) {
      keys.put("map", Values.of(map.field().toString()));
      keys.put("keys", Values.of(map.keys()));
    }
    if (marks != null) {
      keys.put("marks", Values.strings(Lists.transform(marks.fields(), FieldName::toString)));
      keys.put("were", Values.of(marks.digest()));
      if (!marks.within().equals(FieldName.WHOLE)) {
        keys.put("entry", Values.of(marks.within().toString()));
      }
    }
    return Values.map(keys);
  }

  boolean isWhole() {
    return field.equals(FieldName.WHOLE);
  }

  boolean isRemoval() {
    return after == null && digest == null;
  }

  /** Whether {@code current} is what the migration wrote, in a commit at {@code serverTime}. */
  boolean stillHolds(@Nullable Value current, Value serverTime) {
    if (digest != null) {
      return current != null && digest.equals(Digest.of(current));
    }
    return Objects.equals(
        current, after == null ? null : Transforms.withServerTime(after, serverTime));
  }

  /** If it left a map: each value in that, at any depth, which is not itself a map with fields. */
  List<BeforeImage> ends() {
    return after == null ? inside : ends(field, after).toList();
  }

  private static Stream<BeforeImage> ends(FieldName name, Value map) {
    return !Values.isMap(map)
        ? Stream.empty()
        : Values.fields(map).entrySet().stream()
            .flatMap(
                inner ->
                    Values.isMap(inner.getValue()) && !Values.fields(inner.getValue()).isEmpty()
                        ? ends(name.child(inner.getKey()), inner.getValue())
                        : Stream.of(of(name.child(inner.getKey()), null, inner.getValue(), null)));
  }

  private static BeforeImage of(
      FieldName field,
      @Nullable Value before,
      @Nullable Value after,
      @Nullable List<FieldName> madeFrom) {
    if (after == null
        || after.getSerializedSize() <= LONGEST_KEPT
        || Transforms.holdsServerTimestamp(after)) {
      return new BeforeImage(
          field, before, after, null, List.of(), madeFrom, List.of(), null, null);
    }
    List<BeforeImage> inside =
        field.equals(FieldName.WHOLE) ? List.of() : ends(field, after).toList();
    return new BeforeImage(
        field, before, null, Digest.of(after), inside, madeFrom, List.of(), null, null);
  }
}
