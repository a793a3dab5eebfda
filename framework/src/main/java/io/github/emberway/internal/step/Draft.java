package io.github.emberway.internal.step;

import com.google.common.collect.Sets;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.traverse.OnConflict;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A document as the operations so far have left it, and the other documents that they have asked
 * for.
 *
 * @param ownCopy the fields at the time of a copy to its own name, or null if there was none
 * @param note says what part of the edit was left out; the document is then listed as skipped
 * @param bookkeeping a write within the history that lands with it
 * @param missing the fields whose absence has made a condition fail
 */
public record Draft(
    Document read,
    Map<String, Value> fields,
    Fate fate,
    List<Copy> copies,
    @Nullable Map<String, Value> ownCopy,
    @Nullable String note,
    @Nullable Write bookkeeping,
    Set<String> missing)
    implements EditResult {

  /**
   * A document to be written at another name.
   *
   * @param madeBy tells apart the operations of a step
   */
  public record Copy(
      String name, Map<String, Value> fields, OnConflict onConflict, Kind kind, String madeBy) {
    /** What it has to do with its source. */
    public enum Kind {
      /** The source goes on in it. */
      ALONE,
      /** So do all the documents below the source, each below it. */
      WITH_TREE,
      /** The source is one of those below. */
      IN_TREE,
      /** It is only made from the source. */
      WRITTEN
    }
  }

  /** Whether the document is deleted. */
  public enum Fate {
    STAYS,
    DELETED,
    DELETED_WITH_TREE
  }

  public static Draft of(Document read) {
    return new Draft(read, read.getFieldsMap(), Fate.STAYS, List.of(), null, null, null, Set.of());
  }

  public Draft withFields(Map<String, Value> changed) {
    return new Draft(read, changed, fate, copies, ownCopy, note, bookkeeping, missing);
  }

  public Draft withNote(String leftOut) {
    return new Draft(read, fields, fate, copies, ownCopy, leftOut, bookkeeping, missing);
  }

  public Draft withBookkeeping(Write write) {
    return new Draft(read, fields, fate, copies, ownCopy, note, write, missing);
  }

  public Draft withMissing(String field) {
    return new Draft(
        read,
        fields,
        fate,
        copies,
        ownCopy,
        note,
        bookkeeping,
        Set.copyOf(Sets.union(missing, Set.of(field))));
  }

  /** No two of them may have one name. */
  public Draft withCopies(List<Copy> all) {
    return new Draft(read, fields, fate, all, ownCopy, note, bookkeeping, missing);
  }

  /** Whether one of its fields, or of its copies' fields, has this value. */
  public boolean holdsAnywhere(Value value) {
    return Stream.concat(Stream.of(fields), copies.stream().map(Copy::fields))
        .anyMatch(all -> Values.holds(Values.map(all), value));
  }

  /** The texts and keys in its fields and its copies' fields, and the paths of those copies. */
  public Stream<String> words() {
    return Stream.concat(
        Values.words(Values.map(fields)),
        copies.stream().flatMap(copy -> Values.words(copy.name(), copy.fields())));
  }

  public boolean deleted() {
    return fate != Fate.STAYS;
  }

  public Draft delete(boolean withTree) {
    return new Draft(
        read,
        fields,
        withTree ? Fate.DELETED_WITH_TREE : Fate.DELETED,
        copies,
        ownCopy,
        note,
        bookkeeping,
        missing);
  }

  public Draft delete() {
    return delete(false);
  }

  public Draft copyTo(String name, OnConflict onConflict) {
    return copyTo(new Copy(name, fields, onConflict, Copy.Kind.ALONE, ""));
  }

  /**
   * A document is already at its own name, so a copy to there writes nothing. See {@link
   * #keepingOwnCopy}.
   */
  public Draft copyTo(Copy copy) {
    if (copy.name().equals(read.getName())) {
      return new Draft(read, fields, fate, copies, fields, note, bookkeeping, missing);
    }
    if (!Names.root(copy.name()).equals(Names.root(read.getName()))) {
      throw new InvalidDataException("the target lies in another database");
    }
    if (copy.kind() == Copy.Kind.WITH_TREE && Names.isUnder(copy.name(), read.getName())) {
      throw new InvalidDataException("the target lies below it, and a tree cannot go into itself");
    }
    if (copies.stream().anyMatch(earlier -> earlier.name().equals(copy.name()))) {
      throw new InvalidDataException("the step writes it twice to the same target");
    }
    return withCopies(Stream.concat(copies.stream(), Stream.of(copy)).toList());
  }

  public Draft moveTo(String name, OnConflict onConflict) {
    return name.equals(read.getName()) ? this : copyTo(name, onConflict).delete();
  }

  /**
   * After the last operation. Where a document is its own copy, what was meant for the source alone
   * must not destroy the copy.
   */
  public Draft keepingOwnCopy() {
    if (ownCopy != null && deleted()) {
      return new Draft(read, ownCopy, Fate.STAYS, copies, ownCopy, note, bookkeeping, missing);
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
