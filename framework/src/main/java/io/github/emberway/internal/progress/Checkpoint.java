package io.github.emberway.internal.progress;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * One range of a step, and how far it has come.
 *
 * @param after the path of the last document done; empty at the very start
 * @param through the last path that belongs to the range; empty for no end
 * @param listed whether its documents are stored with it, and not found by a query
 * @param attempt names the commit that wrote this state
 * @param total how many documents a listed range has; else the whole step's estimate, or 0
 * @param version the stored document's update time, which guards the next commit
 */
public record Checkpoint(
    String name,
    String after,
    String through,
    boolean listed,
    boolean done,
    String owner,
    String attempt,
    Counts counts,
    long total,
    Timestamp version) {
  public static final String PATHS = "paths";
  public static final String PART = "part";

  /** Every field but the list of paths, which is large. */
  public static final Set<FieldName> FIELDS =
      start("", "", "", false, "").fields().keySet().stream()
          .map(FieldName::of)
          .collect(Collectors.toUnmodifiableSet());

  public static Checkpoint start(
      String name, String after, String through, boolean listed, String owner) {
    return new Checkpoint(
        name,
        after,
        through,
        listed,
        false,
        owner,
        "",
        Counts.NONE,
        0,
        Timestamp.getDefaultInstance());
  }

  public static Checkpoint from(Document document) {
    StoredFields stored = StoredFields.open(document);
    return new Checkpoint(
        document.getName(),
        stored.text("after"),
        stored.text("through"),
        stored.flag("listed"),
        stored.flag("done"),
        stored.text("owner"),
        stored.text("attempt"),
        Counts.from(stored),
        stored.number("total"),
        document.getUpdateTime());
  }

  public Checkpoint advanced(String last, boolean end, Counts more, long estimate) {
    return new Checkpoint(
        name,
        last,
        through,
        listed,
        end,
        owner,
        ProgressStore.token(),
        counts.plus(more),
        estimate,
        version);
  }

  public Checkpoint endingAt(String boundary) {
    return new Checkpoint(
        name, after, boundary, listed, done, owner, ProgressStore.token(), counts, total, version);
  }

  public Checkpoint withTotal(long estimate) {
    return new Checkpoint(
        name,
        after,
        through,
        listed,
        done,
        owner,
        attempt,
        counts,
        listed ? total : estimate,
        version);
  }

  public Checkpoint storedAt(Timestamp time) {
    return new Checkpoint(name, after, through, listed, done, owner, attempt, counts, total, time);
  }

  /** {@code listing} is a listed range's {@link #PATHS} or {@link #PART}, which never changes. */
  public Write create(Map<String, Value> listing) {
    Map<String, Value> fields = fields();
    fields.putAll(listing);
    return Writes.guarded(Writes.put(name, fields), Writes.absent(name));
  }

  /** Lands only if the stored checkpoint is still the one that this state was made from. */
  public Write update() {
    return Writes.guarded(
        Writes.patch(name, fields()), Document.newBuilder().setUpdateTime(version).build());
  }

  /** Unguarded, so that a former owner who is still committing cannot hold it off. */
  Write claim(String newOwner) {
    return Writes.patch(name, Map.of("owner", Values.of(newOwner)));
  }

  private Map<String, Value> fields() {
    Map<String, Value> fields = StoredFields.newFields();
    fields.putAll(counts.toFields());
    fields.putAll(
        Map.of(
            "after",
            Values.of(after),
            "through",
            Values.of(through),
            "listed",
            Values.of(listed),
            "done",
            Values.of(done),
            "owner",
            Values.of(owner),
            "attempt",
            Values.of(attempt),
            "total",
            Values.of(total)));
    return fields;
  }
}
