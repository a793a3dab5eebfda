package io.github.emberway.internal.step;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Names;
import io.github.emberway.traverse.OnConflict;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A document as the operations so far have left it, and the copies that they have asked for.
 *
 * @param note says what part of the edit was left out; the document is then listed as skipped
 * @param bookkeeping a write within the history that lands with it
 */
public record Draft(
    Document read,
    Map<String, Value> fields,
    boolean deleted,
    List<Copy> copies,
    @Nullable String note,
    @Nullable Write bookkeeping)
    implements EditResult {
  /** A document to be written at another name. */
  public record Copy(String name, Map<String, Value> fields, OnConflict onConflict) {}

  public static Draft of(Document read) {
    return new Draft(read, read.getFieldsMap(), false, List.of(), null, null);
  }

  public Draft withFields(Map<String, Value> changed) {
    return new Draft(read, changed, deleted, copies, note, bookkeeping);
  }

  public Draft withNote(String leftOut) {
    return new Draft(read, fields, deleted, copies, leftOut, bookkeeping);
  }

  public Draft withBookkeeping(Write write) {
    return new Draft(read, fields, deleted, copies, note, write);
  }

  public Draft delete() {
    return new Draft(read, fields, true, copies, note, bookkeeping);
  }

  /** A document is already at its own name, so a copy to there does nothing. */
  public Draft copyTo(String name, OnConflict onConflict) {
    if (name.equals(read.getName())) {
      return this;
    }
    if (!Names.root(name).equals(Names.root(read.getName()))) {
      throw new InvalidDataException("the target lies in another database");
    }
    if (copies.stream().anyMatch(copy -> copy.name().equals(name))) {
      throw new InvalidDataException("the step writes it twice to the same target");
    }
    return new Draft(
        read,
        fields,
        deleted,
        Stream.concat(copies.stream(), Stream.of(new Copy(name, fields, onConflict))).toList(),
        note,
        bookkeeping);
  }

  public Draft moveTo(String name, OnConflict onConflict) {
    return name.equals(read.getName()) ? this : copyTo(name, onConflict).delete();
  }
}
