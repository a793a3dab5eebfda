package io.github.emberway.internal.progress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexJson;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What one run's steps have asked of the indexes, and each change that they have made. A change is
 * stored before it is sent, so that none is unknown to undo.
 */
public final class IndexLog {
  /**
   * One change.
   *
   * @param name the full name of its document
   * @param opposite what takes it back
   * @param operation the id of its build, or empty if that is not known
   */
  public record Entry(
      String name, int step, IndexChange change, IndexChange opposite, String operation) {
    public Entry withOperation(String id) {
      return new Entry(name, step, change, opposite, id);
    }

    public Write save() {
      Map<String, Value> fields = StoredFields.newFields();
      fields.put("step", Values.of(step));
      fields.put("change", Values.of(IndexJson.write(change)));
      fields.put("opposite", Values.of(IndexJson.write(opposite)));
      fields.put("operation", Values.of(operation));
      return Writes.put(name, fields);
    }
  }

  private final RpcClient rpc;
  private final String prefix;

  /** {@code prefix} starts the full name of each of the run's documents. */
  IndexLog(RpcClient rpc, String prefix) {
    this.rpc = rpc;
    this.prefix = prefix;
  }

  /** Not yet stored. */
  public Entry newEntry(int step, IndexChange change, IndexState before) {
    return new Entry(
        prefix + "index." + ProgressStore.token(), step, change, change.opposite(before), "");
  }

  /** Oldest first. */
  public List<Entry> entries() {
    return all("index.")
        .sorted(Comparator.comparing(stored -> Values.instant(stored.document().getCreateTime())))
        .map(
            stored ->
                new Entry(
                    stored.document().getName(),
                    (int) stored.number("step"),
                    stored.parsed("change", IndexJson::read),
                    stored.parsed("opposite", IndexJson::read),
                    stored.text("operation")))
        .toList();
  }

  /**
   * Says what earlier tries have changed that is not among {@code asked}. Nothing takes that back
   * by itself.
   */
  public static Optional<String> leftBehind(List<Entry> made, List<IndexChange> asked) {
    String changes =
        made.stream()
            .flatMap(entry -> entry.change().parts().stream())
            .filter(
                part -> asked.stream().flatMap(one -> one.parts().stream()).noneMatch(part::equals))
            .map(IndexChange::describe)
            .distinct()
            .collect(joining("; "));
    return changes.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "An earlier try has asked Firestore to "
                + changes
                + ". That stays so until a step takes it back.");
  }

  /** Stores what a step asks for, which for a Java migration nothing else tells. */
  public Write declare(int step, List<IndexChange> changes) {
    Map<String, Value> fields = StoredFields.newFields();
    fields.put("step", Values.of(step));
    fields.put(
        "changes",
        Values.bytes(
            changes.stream().map(IndexJson::write).collect(joining("\n")).getBytes(UTF_8)));
    return Writes.put(prefix + "declared." + step, fields);
  }

  /** One list for each step, in order. */
  public List<List<IndexChange>> declared() {
    return all("declared.")
        .sorted(Comparator.comparing(stored -> stored.number("step")))
        .map(stored -> stored.bytes("changes").toStringUtf8().lines().map(IndexJson::read).toList())
        .toList();
  }

  private Stream<StoredFields> all(String kind) {
    return rpc
        .all(
            Queries.between(
                Queries.collection(Names.parent(prefix)), prefix + kind, prefix + kind + "~"))
        .documents()
        .stream()
        .map(StoredFields::open);
  }
}
