package io.github.emberway.internal.journal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.Verdict;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Puts back what one batch changed, except where the application has written since.
 *
 * @param movedFrom for the full name of each target of a move, that of its source
 */
record Restorer(Map<String, List<Image>> byPath, Map<String, String> movedFrom, Value serverTime)
    implements Editor {
  private static final int FIELDS_NAMED = 10;

  @Override
  public List<String> lookups(Document document) {
    return Stream.ofNullable(movedFrom.get(document.getName())).toList();
  }

  @Override
  public Verdict edit(Document document, Map<String, Document> lookedUp) {
    List<Image> images = requireNonNull(byPath.get(Names.relative(document.getName())));
    Draft untouched = Writes.exists(document) ? Draft.of(document) : Draft.of(document).delete();
    if (Writes.exists(document)
        && lookups(document).stream().map(lookedUp::get).anyMatch(this::isTaken)) {
      return untouched.withNote(
          "The migration moved it here, and its old path holds other data now, so it stays.");
    }
    if (images.get(0).field() == null) {
      return restoreWhole(images.get(0), untouched);
    }
    return Writes.exists(document)
        ? restoreFields(images, untouched)
        : untouched.withNote("It was deleted after the migration, and stays deleted.");
  }

  /** The moved document cannot go back then, so its target is the only copy. */
  private boolean isTaken(Document source) {
    Image moved = requireNonNull(byPath.get(Names.relative(source.getName()))).get(0);
    return Writes.exists(source) && !Values.map(source.getFieldsMap()).equals(moved.before());
  }

  private Draft restoreWhole(Image image, Draft untouched) {
    Document document = untouched.read();
    Value current = Writes.exists(document) ? Values.map(document.getFieldsMap()) : null;
    if (image.stillHolds(current, serverTime)) {
      return image.before() == null
          ? untouched.delete()
          : Draft.of(document).withFields(Values.fields(image.before()));
    }
    if (current == null) {
      return untouched.withNote("The migration created it, and it was deleted afterwards.");
    }
    return current.equals(image.before())
        ? untouched
        : untouched.withNote(
            image.before() == null
                ? "The migration created it, and it was changed afterwards, so it stays."
                : "The migration deleted it, and it was created again, so the new one stays.");
  }

  private Draft restoreFields(List<Image> images, Draft untouched) {
    Map<String, Value> fields = untouched.fields();
    Set<FieldName> kept = new TreeSet<>();
    for (Image image : images) {
      FieldName name = requireNonNull(image.field());
      Value current = Fields.get(fields, name);
      if (image.stillHolds(current, serverTime) && hasItsMap(fields, name)) {
        fields =
            image.before() == null
                ? Fields.without(fields, name)
                : Fields.force(fields, name, image.before());
      } else {
        kept.add(name);
      }
    }
    String named =
        kept.stream().limit(FIELDS_NAMED).map(FieldName::toString).collect(joining(", "))
            + (kept.size() > FIELDS_NAMED ? " and more" : "");
    return kept.isEmpty()
        ? untouched.withFields(fields)
        : untouched
            .withFields(fields)
            .withNote(
                "Changed after the migration, and left alone: "
                    + Text.safe(Text.shorten(named, 400))
                    + ".");
  }

  /** A removed field is not put back into a map that the application has since removed. */
  private static boolean hasItsMap(Map<String, Value> fields, FieldName name) {
    int depth = name.segments().size();
    return depth == 1
        || Values.isMap(
            Objects.requireNonNullElse(Fields.get(fields, name.prefix(depth - 1)), Values.NULL));
  }
}
