package io.github.emberway.internal.journal;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.MapValue;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.value.Digest;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What undo has had to leave alone. The undo of an earlier step reads it, even in a later run, so
 * as not to take the application's value for its own, nor remove the last copy of a lost one.
 *
 * @param history the full name of the history collection
 */
public record LeftAloneNotes(RpcClient rpc, String history) {
  /** Sorts after the ids of the notes on documents. */
  private static final String RUN = "run.";

  /** What has become of the value that a field had before the step. */
  enum Fate {
    /** There was none, or it is back. */
    SAFE,
    /** The step replaced it, and it cannot go back. */
    REPLACED,
    /** The step removed or emptied it, and it cannot go back. */
    REMOVED
  }

  /** The full name of the collection, whose parent does not exist. */
  public String collection() {
    return history + "/_undo/_emberway";
  }

  /** Notes that an undo is under way, or has ended. The note's own times say when it ran. */
  public Write undoOf(String run, boolean ended) {
    Map<String, Value> fields = StoredFields.newFields();
    fields.put("ended", Values.of(ended));
    return Writes.put(collection() + "/" + RUN + run, fields);
  }

  /** Tells whether an undo was under way at a time, and so may have created a document then. */
  public Predicate<Instant> duringAnUndo() {
    List<Document> runs =
        rpc.all(Queries.between(Queries.collection(collection()), collection() + "/" + RUN, ""))
            .documents();
    return time ->
        runs.stream()
            .anyMatch(
                run ->
                    time.isAfter(Values.instant(run.getCreateTime()))
                        && (!StoredFields.open(run).flag("ended")
                            || time.isBefore(Values.instant(run.getUpdateTime()))));
  }

  boolean isEmpty() {
    RunQueryRequest notes =
        Queries.between(Queries.collection(collection()), "", collection() + "/" + RUN);
    return rpc.all(Queries.limit(Queries.select(notes, Set.of()), 1)).documents().isEmpty();
  }

  String noteName(String path) {
    return collection() + "/" + Digest.of(Values.of(path));
  }

  /** What was left alone of the writes that came after this time. */
  static Map<FieldName, Fate> since(Instant time, @Nullable Document note) {
    Map<FieldName, Fate> fates = new TreeMap<>();
    for (Value entry : entries(note)) {
      MapValue fields = entry.getMapValue();
      if (Values.instant(fields.getFieldsOrThrow("at").getTimestampValue()).isAfter(time)) {
        fates.merge(
            BeforeImage.name(fields.getFieldsOrThrow("field")),
            Fate.valueOf(fields.getFieldsOrThrow("fate").getStringValue()),
            BinaryOperator.maxBy(Comparator.naturalOrder()));
      }
    }
    return fates;
  }

  /** Adds to a document's note. {@code time} is that of the write that is being undone. */
  Write add(String path, @Nullable Document note, Map<FieldName, Fate> fates, Instant time) {
    List<Value> entries = new ArrayList<>(entries(note));
    fates.forEach(
        (field, fate) ->
            entries.add(
                Values.map(
                    Map.of(
                        "field",
                        Values.of(field.toString()),
                        "fate",
                        Values.of(fate.name()),
                        "at",
                        Values.of(time)))));
    Map<String, Value> fields = StoredFields.newFields();
    fields.put("left", Values.array(entries));
    return Writes.put(noteName(path), fields);
  }

  private static List<Value> entries(@Nullable Document note) {
    return note == null || !Writes.exists(note) ? List.of() : StoredFields.open(note).list("left");
  }
}
