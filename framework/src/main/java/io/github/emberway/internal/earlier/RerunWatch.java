package io.github.emberway.internal.earlier;

import static java.util.Objects.requireNonNull;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.progress.PathHashes;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.step.FieldOrigins;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * For one step of a migration that runs again after an undo or a restart: notices the documents
 * that may be in the new shape already. Thread-safe.
 */
final class RerunWatch implements BatchHooks {
  private static final int MOST_TRIED = 1_000;

  private static final class Found {
    final FieldExamples examples = new FieldExamples();
    final PathHashes paths = new PathHashes();

    /** False if there are no {@code fields}. */
    boolean note(Change change, Document from, Stream<FieldName> fields) {
      List<FieldName> all = fields.toList();
      if (!all.isEmpty()) {
        examples.add(change.name(), all);
        paths.add(Names.relative(from.getName()));
      }
      return !all.isEmpty();
    }
  }

  private final UndoneDocuments.OfAStep documents;
  private final Step step;
  private final Editor editor;
  private final Set<FieldName> lookupKeys;

  /** Written while the earlier run was in force, and so probably in the new shape. */
  private final Found inForce = new Found();

  /** Written since, in either shape. They matter only if the step cannot tell the two apart. */
  private final Found since = new Found();

  private final AtomicLong seen = new AtomicLong();

  /** One document shows that for all: `n < 1000` stops a second change of 200, but not of 1. */
  private volatile boolean changesItsOwnResult;

  RerunWatch(UndoneDocuments.OfAStep documents, Step step) {
    this.documents = documents;
    this.step = step;
    this.editor = step.editor();
    this.lookupKeys = editor.lookupKeys();
  }

  @Override
  public void counted(Batch batch) {
    if (!documents.mayBeAny()) {
      return;
    }
    MergeTrial merges = new MergeTrial(step, batch);
    for (Change change : batch.changes()) {
      Map<String, Value> after = change.after();
      if (after != null && !notesAMerge(change, merges)) {
        see(change, after);
      }
    }
  }

  /** The documents that it warns of. */
  PathHashes doubted() {
    PathHashes all = new PathHashes();
    all.addAll(inForce.paths);
    if (changesItsOwnResult) {
      all.addAll(since.paths);
    }
    return all;
  }

  Optional<String> warning() {
    boolean restarted = documents.areOnlyRestarted();
    List<String> sentences = new ArrayList<>();
    if (!inForce.examples.isEmpty()) {
      sentences.add(
          restarted
              ? "It computes a value from itself in "
                  + inForce.examples.describe("that the run before the restart may have converted")
                  + " Such a value is converted twice."
              : "It replaces or computes a value in "
                  + inForce.examples.describe(
                      "written between an earlier run of this migration and its undo")
                  + " A value that was in the new shape already is then converted twice or"
                  + " overwritten, and what was deleted comes back.");
    }
    if (changesItsOwnResult && !since.examples.isEmpty()) {
      sentences.add(
          "It may not tell a converted value from an old one, and converts one in "
              + since.examples.describe(
                  restarted ? "written since the run before the restart" : "written since the undo")
              + " If that was in the new shape, it is converted twice.");
    }
    return sentences.isEmpty()
        ? Optional.empty()
        : Optional.of(String.join(" ", sentences) + " Leave such documents out with a condition.");
  }

  /** After an undo, all that such a document has replaced is named anyway. */
  private boolean notesAMerge(Change change, MergeTrial merges) {
    boolean isOne =
        documents.areOnlyRestarted()
            && documents.has(change.before())
            && inForce.note(change, change.before(), merges.changedByEachRun(change).stream());
    if (isOne) {
      documents.follow(change);
    }
    return isOne;
  }

  private void see(Change change, Map<String, Value> after) {
    Document before = change.before();
    if (seen.getAndIncrement() < MOST_TRIED) {
      tryAgain(change, after);
    }
    boolean isOne = documents.has(before);
    if (isOne || (change.isCopy() && documents.has(change.cause()))) {
      documents.follow(change);
      Document from = isOne ? before : change.cause();
      inForce.note(
          change,
          from,
          Stream.concat(
                  documents.areOnlyRestarted()
                      ? convertedAgain(change)
                      : Stream.concat(atRisk(from, after), rekeyed(change)),
                  isOne ? Stream.empty() : carriedOn(change, after))
              .distinct());
    } else if (!Writes.exists(before)
        && (documents.isListed(before) || documents.stood(change.name()))) {
      // It is not there, so the application has deleted it.
      inForce.note(change, before, change.fields().stream().map(FieldChange::name));
    } else if (!inForce.note(change, before, setUnseen(change))
        && documents.isWrittenSince(change.cause())) {
      tryAgain(change, after);
      since.note(
          change,
          change.cause(),
          change.isCopy() ? carriedOn(change, after) : convertedAgain(change));
    }
  }

  private void tryAgain(Change change, Map<String, Value> after) {
    if (!changesItsOwnResult && changedAgain(change, after).isPresent()) {
      changesItsOwnResult = true;
    }
  }

  private Optional<FieldName> changedAgain(Change change, Map<String, Value> after) {
    return RepeatWatch.wouldMeetAgain(step, change)
        ? RepeatWatch.changedAgain(step, change, after, anyField -> true, lookupKeys)
        : Optional.empty();
  }

  /** For a copy that lies among the step's own documents, as one with a prefix on its id does. */
  private Stream<FieldName> carriedOn(Change copy, Map<String, Value> after) {
    return changedAgain(copy, after).map(FieldName::top).stream();
  }

  /** To replace what the first run has made from other fields is what a restart is for. */
  private Stream<FieldName> convertedAgain(Change change) {
    List<FieldName> marked = editor.repetition(change).marked();
    return Stream.concat(
        change.fields().stream()
            .filter(field -> field.before() != null && field.after() != null)
            .map(FieldChange::name)
            .filter(
                field ->
                    Stream.concat(marked.stream(), lookupKeys.stream()).anyMatch(field::overlaps))
            .map(FieldName::top),
        rekeyed(change));
  }

  /** The maps whose keys it makes from their keys. A `rename` within one is safe to repeat. */
  private Stream<FieldName> rekeyed(Change change) {
    return change.isCopy()
        ? Stream.empty()
        : change
            .rekeyedMaps()
            .filter(
                map ->
                    editor.origins() == null
                        || editor.repetition(change).converted().contains(map));
  }

  /** Not what is only removed or renamed. Keys of maps can be data. */
  private Stream<FieldName> atRisk(Document from, Map<String, Value> after) {
    return FieldChange.between(from.getFieldsMap(), after).stream()
        .filter(field -> field.after() != null)
        .filter(field -> field.before() != null || isAtRiskIfAdded(from, field))
        .map(field -> field.name().top());
  }

  /**
   * A constant or a mere copy is harmless, unless the application has taken it out. That shows
   * where the earlier run has left it in the document, and undo has not removed it.
   */
  private boolean isAtRiskIfAdded(Document from, FieldChange field) {
    return (isComputed(field.name())
            && !Values.holds(Values.map(from.getFieldsMap()), requireNonNull(field.after())))
        || ((documents.isListed(from) || documents.wasVisited(from))
            && !documents.wasPutBack(from, field.name()));
  }

  private Stream<FieldName> setUnseen(Change change) {
    return change.fields().stream()
        .filter(field -> field.after() != null)
        .filter(field -> documents.hasHidden(change.before(), field.name()))
        .filter(
            field ->
                field.before() != null
                    || (!change.isCopy() && documents.wasVisited(change.before())))
        .map(field -> field.name().top());
  }

  private boolean isComputed(FieldName field) {
    FieldOrigins origins = editor.origins();
    return origins == null
        ? editor.computedFields().stream().anyMatch(field::overlaps)
        : !origins.of(field).isEmpty();
  }
}
