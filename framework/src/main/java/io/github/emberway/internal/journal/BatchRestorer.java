package io.github.emberway.internal.journal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Sets;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.journal.LeftAloneNotes.Fate;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Puts back what one batch changed, except where the application has written since. What was made
 * from a value that cannot go back stays, since it may be the last copy.
 */
final class BatchRestorer implements Editor {
  private static final int FIELDS_NAMED = 10;

  /**
   * Each target of a source looks at all the others, so those created by a fan-out are left out.
   */
  private static final int MOST_TARGETS = 20;

  /**
   * How an undo uses the notes on what was left alone.
   *
   * @param reads false if there are none
   * @param writes false if nothing earlier can ever be undone
   */
  record Notes(LeftAloneNotes store, boolean reads, boolean writes) {}

  /** What becomes of a document, and what of it does not go back. */
  private record Outcome(Draft draft, Map<FieldName, Fate> left) {
    static Outcome stays(Draft untouched, Fate fate, String why) {
      return new Outcome(untouched.withNote(why), Map.of(FieldName.WHOLE, fate));
    }
  }

  private final Map<String, DocumentImages> byPath;

  /** By a source that has a marker: the documents that the step wrote from it. */
  private final ListMultimap<String, DocumentImages> targetsBySource = ArrayListMultimap.create();

  private final Value serverTime;
  private final Instant time;
  private final Notes notes;
  private final Predicate<Instant> isNew;

  /**
   * {@code isNew} tells from its time of creation that the application has made a document anew.
   */
  BatchRestorer(
      Map<String, DocumentImages> byPath,
      Value serverTime,
      Instant time,
      Notes notes,
      Predicate<Instant> isNew) {
    this.isNew = isNew;
    this.byPath = byPath;
    this.serverTime = serverTime;
    this.time = time;
    this.notes = notes;
    for (DocumentImages target : byPath.values()) {
      DocumentImages source = target.source() == null ? null : byPath.get(target.source());
      if (source != null && source.hasAMarker()) {
        targetsBySource.put(source.path(), target);
      }
    }
    for (String source : List.copyOf(targetsBySource.keySet())) {
      if (targetsBySource.get(source).size() > MOST_TARGETS) {
        targetsBySource.get(source).removeIf(DocumentImages::isWhole);
      }
    }
  }

  @Override
  public List<String> lookups(Document document) {
    DocumentImages own = imagesOf(document);
    DocumentImages source = own.source() == null ? null : byPath.get(own.source());
    List<String> others =
        Stream.of(own.source(), own.movedTo(), source == null ? null : source.movedTo())
            .filter(Objects::nonNull)
            .toList();
    Stream<String> noted =
        notes.reads() ? Stream.concat(Stream.of(own.path()), others.stream()) : Stream.empty();
    Stream<String> targets =
        Stream.concat(Stream.of(own), Stream.ofNullable(source))
            .flatMap(this::targetsOf)
            .map(DocumentImages::path);
    return Stream.concat(
            Stream.concat(others.stream(), targets).map(notes.store().rpc()::name),
            noted.map(notes.store()::noteName))
        .toList();
  }

  @Override
  public EditResult edit(Document document, Map<String, Document> lookedUp) {
    String path = imagesOf(document).path();
    Outcome outcome = restore(document, lookedUp);
    return outcome.left().isEmpty() || !notes.writes()
        ? outcome.draft()
        : outcome
            .draft()
            .withBookkeeping(
                notes
                    .store()
                    .add(path, lookedUp.get(notes.store().noteName(path)), outcome.left(), time));
  }

  private Outcome restore(Document document, Map<String, Document> lookedUp) {
    DocumentImages own = imagesOf(document);
    Draft untouched = Writes.exists(document) ? Draft.of(document) : Draft.of(document).delete();
    if (own.wasDeleted()) {
      return bringBack(own, untouched, lookedUp);
    }
    if (!Writes.exists(document)) {
      // A document that was moved here earlier was overwritten, and is not the one that was
      // deleted.
      return new Outcome(
          untouched.withNote(
              own.isWhole()
                  ? "The migration created it, and it was deleted afterwards."
                  : "It was deleted after the migration, and stays deleted."),
          own.source() != null && !own.isWhole()
              ? Map.of(FieldName.WHOLE, Fate.REPLACED)
              : Map.of());
    }
    if (isNew.test(Values.instant(document.getCreateTime()))) {
      return Outcome.stays(
          untouched,
          own.isWhole() ? Fate.SAFE : Fate.REMOVED,
          "It was deleted and created again after the migration, so the new one stays as it is.");
    }
    Map<FieldName, Fate> later = leftLater(own.path(), lookedUp);
    if (own.isWhole()
        && !(later.isEmpty()
            && own.images().get(0).stillHolds(Values.map(document.getFieldsMap()), serverTime))) {
      return Outcome.stays(
          untouched,
          Fate.SAFE,
          "The migration created it, and it was changed afterwards, so it stays.");
    }
    if (own.source() != null && !isBack(own.source(), own.had(), lookedUp)) {
      DocumentImages source = byPath.get(own.source());
      return Outcome.stays(
          untouched,
          own.isWhole() ? Fate.SAFE : Fate.REPLACED,
          source != null && own.path().equals(source.movedTo())
              ? "The migration moved it here, and its old path holds other data now, so it stays."
                  + " If subcollections moved with it, those go back even so."
              : "The migration copied it here, and its source is gone, keeps a marker or cannot go"
                  + " back whole, so it stays.");
    }
    return own.isWhole()
        ? new Outcome(untouched.delete(), Map.of())
        : restoreFields(
            new FieldUndo(own, untouched.fields(), serverTime, later, aTargetStays(own, lookedUp)),
            untouched);
  }

  private Outcome bringBack(DocumentImages own, Draft untouched, Map<String, Document> lookedUp) {
    Document document = untouched.read();
    Value before = requireNonNull(own.images().get(0).before());
    if (Writes.exists(document)) {
      return before.equals(Values.map(document.getFieldsMap()))
          ? new Outcome(untouched, Map.of())
          : Outcome.stays(
              untouched,
              Fate.REMOVED,
              "The migration deleted it, and it was created again, so the new one stays.");
    }
    String target = own.movedTo();
    if (target != null
        && !Writes.exists(find(target, lookedUp))
        && leftLater(target, lookedUp).get(FieldName.WHOLE) != Fate.REPLACED) {
      return new Outcome(
          untouched.withNote(
              "The migration moved it, and it was deleted there, so it stays deleted."),
          Map.of());
    }
    Draft restored = Draft.of(document).withFields(Values.fields(before));
    return new Outcome(
        target != null && stoodAndHasChanged(target, before, lookedUp)
            ? restored.withNote(
                "The migration moved it onto a document that held the same already, and that was"
                    + " changed afterwards. It is back as it was, so the two differ.")
            : restored,
        Map.of());
  }

  /** A target that the move did not have to write has no images of its own. */
  private boolean stoodAndHasChanged(String target, Value moved, Map<String, Document> lookedUp) {
    Document now = find(target, lookedUp);
    return !byPath.containsKey(target)
        && Writes.exists(now)
        && Values.instant(now.getUpdateTime()).isAfter(time)
        && !moved.equals(Values.map(now.getFieldsMap()));
  }

  private Stream<DocumentImages> targetsOf(DocumentImages source) {
    return targetsBySource.get(source.path()).stream();
  }

  /** The same whether the targets' own undo has landed, or is still to. */
  private boolean aTargetStays(DocumentImages source, Map<String, Document> lookedUp) {
    return targetsOf(source)
        .anyMatch(
            target -> {
              Document now = find(target.path(), lookedUp);
              return Writes.exists(now) && target.isChangedIn(now.getFieldsMap(), serverTime);
            });
  }

  /** The same whether the source's own undo has landed, or is to land with this one. */
  private boolean isBack(String source, List<FieldName> had, Map<String, Document> lookedUp) {
    Document document = find(source, lookedUp);
    Outcome outcome = byPath.containsKey(source) ? restore(document, lookedUp) : null;
    return (outcome == null ? Writes.exists(document) : !outcome.draft().deleted())
        && !HeldFields.anyIsGone(
            had, outcome == null ? document.getFieldsMap() : outcome.draft().fields())
        && Stream.of(
                leftLater(source, lookedUp),
                outcome == null ? Map.<FieldName, Fate>of() : outcome.left())
            .flatMap(fates -> fates.values().stream())
            .allMatch(fate -> fate == Fate.SAFE);
  }

  private static Outcome restoreFields(FieldUndo undo, Draft untouched) {
    Map<FieldName, Fate> left = undo.left();
    Set<FieldName> grown = undo.grown();
    Set<FieldName> unsure = grown.isEmpty() ? undo.notAsConverted() : Set.of();
    String note =
        (sentence(
                    "Changed after the migration, and left alone: ",
                    Sets.difference(
                        left.keySet(), Sets.union(undo.lastCopies(), undo.keptForAMarker())))
                + sentence(
                    "Kept, because what it was made from cannot go back: ", undo.lastCopies())
                + sentence(
                    "Kept, so that the next run does not convert it again: ", undo.keptForAMarker())
                + sentence("Has keys that were added after the migration, and that stay: ", grown)
                + sentence("Has a change from after the migration, which stays, in: ", unsure)
                + (undo.fields().equals(untouched.fields()) ? "" : "The rest was put back."))
            .strip();
    Draft draft = untouched.withFields(undo.fields());
    return new Outcome(
        left.isEmpty() && grown.isEmpty() && unsure.isEmpty() ? draft : draft.withNote(note), left);
  }

  private static String sentence(String opening, Set<FieldName> fields) {
    String named =
        fields.stream().limit(FIELDS_NAMED).map(FieldName::toString).collect(joining(", "))
            + (fields.size() > FIELDS_NAMED ? " and more" : "");
    return fields.isEmpty() ? "" : opening + Text.safe(Text.shorten(named, 400)) + ". ";
  }

  private Map<FieldName, Fate> leftLater(String path, Map<String, Document> lookedUp) {
    return LeftAloneNotes.since(time, lookedUp.get(notes.store().noteName(path)));
  }

  private Document find(String path, Map<String, Document> lookedUp) {
    return requireNonNull(lookedUp.get(notes.store().rpc().name(path)));
  }

  private DocumentImages imagesOf(Document document) {
    return requireNonNull(byPath.get(Names.relative(document.getName())));
  }
}
