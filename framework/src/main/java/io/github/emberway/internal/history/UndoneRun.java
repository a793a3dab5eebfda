package io.github.emberway.internal.history;

import com.google.common.base.Strings;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * When a migration that was undone had been in force. The application may have written documents in
 * the new shape then, which undo knows nothing of. The note is kept until the journal of a later
 * run is pruned, since that may be undone too.
 *
 * @param name the note's full name
 * @param migration the id of its record
 * @param checksum empty if it had none
 */
public record UndoneRun(
    String name,
    String migration,
    String description,
    String checksum,
    Instant began,
    Instant undoBegan,
    Instant undoEnded) {
  /** Written at the start of an undo and at its end, so that the note's own times tell both. */
  public static Write note(History history, HistoryRecord record, Instant began, boolean ended) {
    Map<String, Value> fields = StoredFields.newFields();
    fields.put("migration", Values.of(record.id()));
    fields.put("description", Values.of(record.identity().description()));
    fields.put("checksum", Values.of(Strings.nullToEmpty(record.identity().checksum())));
    fields.put("began", Values.of(began));
    fields.put("ended", Values.of(ended));
    return Writes.put(collection(history) + "/" + record.run(), fields);
  }

  /** One query. */
  public static List<UndoneRun> all(History history) {
    return history.rpc().all(Queries.collection(collection(history))).documents().stream()
        .map(UndoneRun::from)
        .toList();
  }

  /** An undone migration is often given another version before it runs again. */
  public boolean isOf(HistoryRecord record) {
    return migration.equals(record.id())
        || description.equals(record.identity().description())
        || checksum.equals(record.identity().checksum());
  }

  public boolean wasInForceAt(Instant time) {
    return time.isAfter(began) && time.isBefore(undoBegan);
  }

  public boolean wasBeingUndoneAt(Instant time) {
    return time.isAfter(undoBegan) && time.isBefore(undoEnded);
  }

  private static UndoneRun from(Document note) {
    StoredFields stored = StoredFields.open(note);
    return new UndoneRun(
        note.getName(),
        stored.text("migration"),
        stored.text("description"),
        stored.text("checksum"),
        stored.time("began"),
        Values.instant(note.getCreateTime()),
        Values.instant(note.getUpdateTime()));
  }

  private static String collection(History history) {
    return history.collection() + "/_undone/" + ProgressStore.COLLECTION;
  }
}
