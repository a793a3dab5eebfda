package io.github.emberway.internal.journal;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one change replaced, and what it left in its place.
 *
 * @param field null for the whole document, whose values are then maps
 * @param before null if it did not exist
 * @param after null if it was removed, or if only its digest is kept
 */
record Image(
    @Nullable FieldName field,
    @Nullable Value before,
    @Nullable Value after,
    @Nullable String digest) {
  /** A longer value is kept as its digest, since undo only has to recognise it. */
  private static final int LONGEST_KEPT = 80;

  static List<Image> of(Change change) {
    if (change.after() != null && Writes.exists(change.before())) {
      return change.fields().stream()
          .map(field -> of(field.name(), field.before(), field.after()))
          .toList();
    }
    return List.of(
        change.after() == null
            ? of(null, Values.map(change.before().getFieldsMap()), null)
            : of(null, null, Values.map(change.after())));
  }

  static Image decode(Value stored) {
    Map<String, Value> keys = Values.fields(stored);
    Function<String, Optional<String>> text =
        key -> Optional.ofNullable(keys.get(key)).map(Value::getStringValue);
    return new Image(
        text.apply("field").map(FieldName::parse).orElse(null),
        keys.get("before"),
        keys.get("after"),
        text.apply("digest").orElse(null));
  }

  Value encode() {
    Map<String, Value> keys = new HashMap<>();
    Optional.ofNullable(field).ifPresent(name -> keys.put("field", Values.of(name.toString())));
    Optional.ofNullable(before).ifPresent(value -> keys.put("before", value));
    Optional.ofNullable(after).ifPresent(value -> keys.put("after", value));
    Optional.ofNullable(digest).ifPresent(hex -> keys.put("digest", Values.of(hex)));
    return Values.map(keys);
  }

  /** Whether {@code current} is what the migration wrote, in a commit at {@code serverTime}. */
  boolean stillHolds(@Nullable Value current, Value serverTime) {
    if (digest != null) {
      return current != null && digest.equals(Digest.of(current));
    }
    return Objects.equals(
        current, after == null ? null : Transforms.withServerTime(after, serverTime));
  }

  private static Image of(
      @Nullable FieldName field, @Nullable Value before, @Nullable Value after) {
    return after != null
            && after.getSerializedSize() > LONGEST_KEPT
            && !Transforms.holdsServerTimestamp(after)
        ? new Image(field, before, null, Digest.of(after))
        : new Image(field, before, after, null);
  }
}
