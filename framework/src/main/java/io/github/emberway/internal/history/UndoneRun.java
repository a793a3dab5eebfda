package io.github.emberway.internal.history;

import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.progress.KeptPaths;
import io.github.emberway.internal.progress.PathHashes;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * When a migration that was undone had been in force. The application may have written documents in
 * the new shape then, which undo knows nothing of. The note is kept until the journal of a later
 * run is pruned, since that may be undone too.
 *
 * @param name the note's full name
 * @param migration the id of its record
 * @param checksum empty if it had none
 * @param steps the meanings of those of its steps whose meaning is known
 * @param finished those of them that had finished
 * @param wasRestarted whether repair has made the run start again, and nothing was undone. Both
 *     times of the undo are then that of the run's last write
 * @param listed the documents that the undo has listed, or that the run itself was warned of
 * @param hidden the documents that the application had written before the undo wrote them, and each
 *     {@link #field} of those that the undo has put back. Also each {@link #target} that stood
 *     already
 */
public record UndoneRun(
    String name,
    String migration,
    String description,
    String checksum,
    List<String> steps,
    List<String> finished,
    Instant began,
    Instant undoBegan,
    Instant undoEnded,
    boolean wasRestarted,
    PathHashes listed,
    PathHashes hidden) {
  /** A Java migration can have more steps than fit in a document. */
  private static final int MOST_STEPS = 1_000;

  /**
   * Written at the start of an undo and at its end, so that the note's own times tell both. A
   * migration that has read no document, as one about indexes, leaves none.
   */
  public static Optional<Write> note(
      History history,
      HistoryRecord record,
      boolean ended,
      List<String> listed,
      PathHashes hidden) {
    List<SavedStep> steps =
        history.progressStore(record).steps().stream()
            .filter(step -> step.counts().read() > 0)
            .toList();
    if (steps.isEmpty()) {
      return Optional.empty();
    }
    Map<String, Value> fields = fields(record, steps, ended);
    PathHashes doubted = history.progressStore(record).kept(KeptPaths.DOUBTED);
    listed.forEach(doubted::add);
    doubted.storeIn(fields, "listed");
    hidden.storeIn(fields, "hidden");
    return Optional.of(Writes.put(collection(history) + "/" + record.run(), fields));
  }

  /**
   * For a run whose record repair may delete. Empty if it has written nothing. Comes before its
   * ranges are claimed, which moves their times.
   */
  public static Optional<Write> noteOfARestart(History history, HistoryRecord record) {
    List<SavedStep> steps = history.progressStore(record).steps();
    if (SavedStep.sum(steps).written() == 0) {
      return Optional.empty();
    }
    Map<String, Value> fields = fields(record, steps, true);
    fields.put(
        "restartedAfter",
        Values.of(Collections.max(Lists.transform(steps, SavedStep::lastStored))));
    return Optional.of(Writes.put(collection(history) + "/" + record.run(), fields));
  }

  private static Map<String, Value> fields(
      HistoryRecord record, List<SavedStep> steps, boolean ended) {
    Map<String, Value> fields = StoredFields.newFields();
    fields.put("migration", Values.of(record.id()));
    fields.put("description", Values.of(record.identity().description()));
    fields.put("checksum", Values.of(Strings.nullToEmpty(record.identity().checksum())));
    fields.put("steps", meanings(steps.stream()));
    fields.put("finished", meanings(steps.stream().filter(SavedStep::done)));
    fields.put("began", Values.of(Collections.min(Lists.transform(steps, SavedStep::began))));
    fields.put("ended", Values.of(ended));
    return fields;
  }

  private static Value meanings(Stream<SavedStep> steps) {
    return Values.strings(
        steps
            .map(SavedStep::fingerprint)
            .filter(Fingerprint::hasAKnownMeaning)
            .map(Fingerprint::meaning)
            .limit(MOST_STEPS)
            .toList());
  }

  /** One query. */
  public static List<UndoneRun> all(History history) {
    return history.rpc().all(Queries.collection(collection(history))).documents().stream()
        .map(UndoneRun::from)
        .toList();
  }

  /**
   * Whether that is a later run of it, or of one of its steps. An undone migration is often given
   * another version, or split in two.
   */
  public boolean isFollowedBy(HistoryRecord record, Fingerprint step) {
    return record.startedAt().isAfter(undoBegan)
        && (migration.equals(record.id())
            || description.equals(record.identity().description())
            || checksum.equals(record.identity().checksum())
            || steps.contains(step.meaning()));
  }

  /** How a field of a document stands in {@link #hidden}. No path has two slashes in a row. */
  public static String field(String path, FieldName field) {
    return path + "//" + field;
  }

  /** How a target that a step has found in place stands in {@link #hidden}. */
  public static String target(String path, Fingerprint step) {
    return "//" + step.shape() + "/" + path;
  }

  public boolean wasInForceWith(UndoneRun other) {
    return began.isBefore(other.undoBegan) && other.began.isBefore(undoBegan);
  }

  public boolean wasInForceAt(Instant time) {
    return time.isAfter(began) && !time.isAfter(undoBegan);
  }

  public boolean wasBeingUndoneAt(Instant time) {
    return time.isAfter(undoBegan) && time.isBefore(undoEnded);
  }

  private static UndoneRun from(Document note) {
    StoredFields stored = StoredFields.open(note);
    Optional<Instant> restarted =
        Optional.of("restartedAfter").filter(stored::isSet).map(stored::time);
    return new UndoneRun(
        note.getName(),
        stored.text("migration"),
        stored.text("description"),
        stored.text("checksum"),
        stored.optionalTexts("steps"),
        stored.optionalTexts("finished"),
        stored.time("began"),
        restarted.orElse(Values.instant(note.getCreateTime())),
        restarted.orElse(Values.instant(note.getUpdateTime())),
        restarted.isPresent(),
        PathHashes.from(stored, "listed"),
        PathHashes.from(stored, "hidden"));
  }

  private static String collection(History history) {
    return history.collection() + "/_undone/" + ProgressStore.COLLECTION;
  }
}
