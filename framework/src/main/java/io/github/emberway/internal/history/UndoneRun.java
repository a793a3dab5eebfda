package io.github.emberway.internal.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * When a migration that was undone had been in force. The application may have written documents in
 * the new shape then, which undo knows nothing of. The note is kept until the journal of a later
 * run is pruned, since that may be undone too.
 *
 * @param name the note's full name
 * @param migration the id of its record
 * @param checksum empty if it had none
 * @param steps the meanings of those of its steps whose meaning is known
 * @param listed hashes of the paths that the undo has listed, since those can be data
 */
public record UndoneRun(
    String name,
    String migration,
    String description,
    String checksum,
    List<String> steps,
    Instant began,
    Instant undoBegan,
    Instant undoEnded,
    Set<Long> listed) {
  /**
   * Written at the start of an undo and at its end, so that the note's own times tell both. A
   * migration that has read no document, as one about indexes, leaves none.
   */
  public static Optional<Write> note(
      History history, HistoryRecord record, boolean ended, List<String> listed) {
    List<SavedStep> steps =
        history.progressStore(record).steps().stream()
            .filter(step -> step.counts().read() > 0)
            .toList();
    if (steps.isEmpty()) {
      return Optional.empty();
    }
    Map<String, Value> fields = StoredFields.newFields();
    fields.put("migration", Values.of(record.id()));
    fields.put("description", Values.of(record.identity().description()));
    fields.put("checksum", Values.of(Strings.nullToEmpty(record.identity().checksum())));
    fields.put(
        "steps",
        Values.strings(
            steps.stream()
                .map(SavedStep::fingerprint)
                .filter(Fingerprint::hasAKnownMeaning)
                .map(Fingerprint::meaning)
                .toList()));
    fields.put("began", Values.of(Collections.min(Lists.transform(steps, SavedStep::began))));
    fields.put("ended", Values.of(ended));
    if (!listed.isEmpty()) {
      ByteBuffer hashes = ByteBuffer.allocate(listed.size() * Long.BYTES);
      listed.forEach(path -> hashes.putLong(hash(path)));
      fields.put("listed", Values.bytes(hashes.array()));
    }
    return Optional.of(Writes.put(collection(history) + "/" + record.run(), fields));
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

  public boolean hasListed(String path) {
    return !listed.isEmpty() && listed.contains(hash(path));
  }

  public boolean wasInForceAt(Instant time) {
    return time.isAfter(began) && time.isBefore(undoBegan);
  }

  public boolean wasBeingUndoneAt(Instant time) {
    return time.isAfter(undoBegan) && time.isBefore(undoEnded);
  }

  private static UndoneRun from(Document note) {
    StoredFields stored = StoredFields.open(note);
    Set<Long> listed = new HashSet<>();
    if (stored.isSet("listed")) {
      LongBuffer hashes = stored.bytes("listed").asReadOnlyByteBuffer().asLongBuffer();
      while (hashes.hasRemaining()) {
        listed.add(hashes.get());
      }
    }
    return new UndoneRun(
        note.getName(),
        stored.text("migration"),
        stored.text("description"),
        stored.text("checksum"),
        stored.isSet("steps")
            ? Lists.transform(stored.list("steps"), Value::getStringValue)
            : List.of(),
        stored.time("began"),
        Values.instant(note.getCreateTime()),
        Values.instant(note.getUpdateTime()),
        listed);
  }

  private static long hash(String path) {
    return ByteBuffer.wrap(Hashing.sha256().hashString(path, UTF_8).asBytes()).getLong();
  }

  private static String collection(History history) {
    return history.collection() + "/_undone/" + ProgressStore.COLLECTION;
  }
}
