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
import org.jspecify.annotations.Nullable;

/**
 * One range of a step, and how far it has come.
 *
 * @param after the path of the last document done; empty at the very start
 * @param through the last path that belongs to the range; empty for no end
 * @param listed whether its documents are stored with it, and not found by a query
 * @param attempt names the commit that wrote this state
 * @param total how many documents a listed range has; else the whole step's estimate, or 0
 * @param version the stored document's update time, which guards the next commit
 * @param tree null unless the step is recursive and the range has begun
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
    Timestamp version,
    @Nullable TreePosition tree) {
  public static final String PATHS = "paths";
  public static final String PART = "part";
  private static final String TREE = "tree";
  private static final String HELD = "held.";

  /** Every field but the list of paths, which is large. */
  public static final Set<FieldName> FIELDS =
      start("", "", "", false, "").within("", TreePosition.BETWEEN_TREES).fields().keySet().stream()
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
        Timestamp.getDefaultInstance(),
        null);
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
        document.getUpdateTime(),
        stored.isSet(TREE) ? TreePosition.from(document.getFieldsOrThrow(TREE)) : null);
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
        version,
        tree);
  }

  /** {@code last} is the root of the last tree that is done. */
  public Checkpoint within(String last, TreePosition position) {
    return new Checkpoint(
        name, last, through, listed, done, owner, attempt, counts, total, version, position);
  }

  /**
   * The path that the range has come to: the last that is done, or the root of the tree under way.
   */
  public String reached() {
    return tree == null || tree.root().isEmpty() ? after : tree.root();
  }

  /** The owner's name under which a launcher keeps its workers from committing during a pause. */
  static String heldBy(String runner) {
    return HELD + runner;
  }

  public boolean isHeld() {
    return owner.startsWith(HELD);
  }

  /** Its owner, whether or not it is held. */
  public String runner() {
    return isHeld() ? owner.substring(HELD.length()) : owner;
  }

  public Checkpoint endingAt(String boundary) {
    return new Checkpoint(
        name,
        after,
        boundary,
        listed,
        done,
        owner,
        ProgressStore.token(),
        counts,
        total,
        version,
        tree);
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
        version,
        tree);
  }

  public Checkpoint storedAt(Timestamp time) {
    return new Checkpoint(
        name, after, through, listed, done, owner, attempt, counts, total, time, tree);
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
    if (tree != null) {
      fields.put(TREE, tree.toValue());
    }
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
