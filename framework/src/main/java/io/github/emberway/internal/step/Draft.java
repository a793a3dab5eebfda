package io.github.emberway.internal.step;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.traverse.OnConflict;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A document as the operations so far have left it, and the copies that they have asked for.
 *
 * @param ownCopy the fields at the time of a copy to its own name, or null if there was none
 * @param note says what part of the edit was left out; the document is then listed as skipped
 * @param bookkeeping a write within the history that lands with it
 */
public record Draft(
    Document read,
    Map<String, Value> fields,
    boolean deleted,
    List<Copy> copies,
    @Nullable Map<String, Value> ownCopy,
    @Nullable String note,
    @Nullable Write bookkeeping)
    implements EditResult {
  /** A document to be written at another name. */
  public record Copy(String name, Map<String, Value> fields, OnConflict onConflict) {}

  public static Draft of(Document read) {
    return new Draft(read, read.getFieldsMap(), false, List.of(), null, null, null);
  }

  public Draft withFields(Map<String, Value> changed) {
    return new Draft(read, changed, deleted, copies, ownCopy, note, bookkeeping);
  }

  public Draft withNote(String leftOut) {
    return new Draft(read, fields, deleted, copies, ownCopy, leftOut, bookkeeping);
  }

  public Draft withBookkeeping(Write write) {
    return new Draft(read, fields, deleted, copies, ownCopy, note, write);
  }

  public Draft delete() {
    return new Draft(read, fields, true, copies, ownCopy, note, bookkeeping);
  }

  /**
   * A document is already at its own name, so a copy to there writes nothing. See {@link
   * #keepingOwnCopy}.
   */
  public Draft copyTo(String name, OnConflict onConflict) {
    if (name.equals(read.getName())) {
      return new Draft(read, fields, deleted, copies, fields, note, bookkeeping);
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
        ownCopy,
        note,
        bookkeeping);
  }

  public Draft moveTo(String name, OnConflict onConflict) {
    return name.equals(read.getName()) ? this : copyTo(name, onConflict).delete();
  }

  /**
   * After the last operation. Where a document is its own copy, what was meant for the source alone
   * must not destroy the copy.
   */
  public Draft keepingOwnCopy() {
    if (ownCopy != null && deleted) {
      return new Draft(read, ownCopy, false, copies, ownCopy, note, bookkeeping);
    }
    if (ownCopy != null && !holds(fields, ownCopy)) {
      throw new InvalidDataException(
          "it is its own target, and the operations after `copyTo` would change the copy too; leave"
              + " such documents out with `where`");
    }
    return this;
  }

  private static boolean holds(Map<String, Value> all, Map<String, Value> some) {
    return some.entrySet().stream()
        .allMatch(
            field -> {
              Value now = all.get(field.getKey());
              return field.getValue().equals(now)
                  || (now != null
                      && Values.isMap(now)
                      && Values.isMap(field.getValue())
                      && holds(Values.fields(now), Values.fields(field.getValue())));
            });
  }
}
