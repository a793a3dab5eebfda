package io.github.emberway.internal.journal;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a journal holds of one document.
 *
 * @param source for a copy, the path of the document that it is a copy of
 * @param movedTo for a document that was moved away, the path under which it went on
 */
record DocumentImages(
    String path,
    List<BeforeImage> images,
    StandingValues standing,
    @Nullable String source,
    @Nullable String movedTo) {
  /**
   * An array: the path; the other path, as a string if it was moved from there, and else as a
   * reference; the images; and the values that stood already, if there are any.
   */
  static Value encode(
      Change change, boolean sourceIsMoved, Editor editor, Map<FieldName, Value> constants) {
    List<Value> parts = new ArrayList<>(List.of(Values.of(Names.relative(change.name()))));
    String source = Names.relative(change.source());
    // The row of a file is no document, so undo has no source to ask about.
    if (change.isCopy() && Writes.exists(change.cause())) {
      parts.add(sourceIsMoved ? Values.of(source) : Values.reference(source));
    } else if (change.movedTo() != null) {
      parts.add(Values.reference(Names.relative(change.movedTo())));
    }
    List<BeforeImage> images = BeforeImage.of(change, sourceIsMoved, editor);
    images.forEach(image -> parts.add(image.encode()));
    StandingValues standing =
        change.isCopy() || images.isEmpty()
            ? StandingValues.NONE
            : StandingValues.of(change, editor.computedFields(), constants, images);
    if (!standing.digests().isEmpty()) {
      parts.add(standing.encode());
    }
    return Values.array(parts);
  }

  static DocumentImages decode(Value stored) {
    List<Value> parts = Values.elements(stored);
    List<BeforeImage> images =
        parts.stream().filter(Value::hasMapValue).map(BeforeImage::decode).toList();
    Value second = parts.get(Math.min(1, parts.size() - 1));
    String other =
        parts.size() < 2 || second.hasMapValue()
            ? null
            : second.hasStringValue() ? second.getStringValue() : second.getReferenceValue();
    Value last = parts.get(parts.size() - 1);
    DocumentImages copy =
        new DocumentImages(
            parts.get(0).getStringValue(),
            images,
            last.hasArrayValue() ? StandingValues.decode(last) : StandingValues.NONE,
            other,
            null);
    return copy.wasDeleted() ? copy.asMovedTo(other) : copy;
  }

  DocumentImages asMovedTo(@Nullable String target) {
    return new DocumentImages(path, images, standing, null, target);
  }

  /** See {@link BeforeImage#had}. */
  List<FieldName> had() {
    return images.isEmpty() ? List.of() : images.get(0).had();
  }

  boolean hasAMarker() {
    return images.stream().anyMatch(image -> image.marks() != null);
  }

  /** Whether a field that the step changed holds neither its value nor the one from before. */
  boolean isChangedIn(Map<String, Value> fields, Value serverTime) {
    return images.stream()
        .anyMatch(
            image -> {
              Value now = image.isWhole() ? Values.map(fields) : Fields.get(fields, image.field());
              return !image.stillHolds(now, serverTime) && !Objects.equals(now, image.before());
            });
  }

  boolean wasDeleted() {
    return isWhole() && images.get(0).isRemoval();
  }

  /** Whether the step created or deleted it. */
  boolean isWhole() {
    return images.size() == 1 && images.get(0).isWhole();
  }
}
