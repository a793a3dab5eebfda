package io.github.emberway.internal.history;

import com.google.cloud.firestore.Firestore;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import com.google.firestore.v1.Write;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationType;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.steering.ControlStore;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.internal.version.ScriptName;
import io.github.emberway.internal.version.Version;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The history collection: a document for each migration, and one for the lock.
 *
 * @param collection its full name
 */
public record History(RpcClient rpc, String collection) {
  private static final String LOCK = "_lock";

  /** The history at one moment, with the holder of the lock if there was one. */
  public record Contents(List<HistoryRecord> records, @Nullable LockHolder holder) {
    public @Nullable String liveOwner() {
      return holder == null ? null : holder.owner();
    }
  }

  /** {@code path} starts at the client's database. */
  public static History of(Firestore client, String path) {
    RpcClient rpc = new RpcClient(client);
    return new History(rpc, rpc.name(path));
  }

  /** One query. */
  public Contents read() {
    Page page = rpc.all(Queries.collection(collection));
    List<HistoryRecord> records = new ArrayList<>();
    LockHolder holder = null;
    for (Document document : page.documents()) {
      if (Names.id(document.getName()).equals(LOCK)) {
        holder = LockHolder.of(document, page.readTime()).orElse(null);
        continue;
      }
      HistoryRecord record = HistoryRecord.from(document);
      if (!name(record).equals(document.getName())) {
        throw new EmberwayException(
            ErrorCode.UNREADABLE_HISTORY,
            Text.safe(Names.relative(document.getName()) + " is the record of " + record.id())
                + ", so it was copied or edited by hand. Put it back as it was.");
      }
      records.add(record);
    }
    return new Contents(records, holder);
  }

  public Optional<HistoryRecord> find(String id) {
    return Optional.of(rpc.get(collection + "/" + id).last())
        .filter(Writes::exists)
        .map(HistoryRecord::from);
  }

  /** One read if the version has a record, and else one more for the baseline. */
  public boolean isApplied(Version version) {
    Optional<HistoryRecord> record = find(new ScriptName(version, "").id());
    if (record.isPresent()) {
      return record.get().isApplied();
    }
    Filter isBaseline =
        Filters.of(
            FieldName.of("type"),
            FieldFilter.Operator.EQUAL,
            Values.of(MigrationType.BASELINE.name()));
    return rpc
        .all(Queries.edit(Queries.collection(collection), query -> query.setWhere(isBaseline)))
        .documents()
        .stream()
        .map(baseline -> HistoryRecord.from(baseline).identity().version())
        .anyMatch(baseline -> baseline != null && baseline.isAbove(version));
  }

  /** Reads the history under a new lease, and shuts out whoever was still working on it. */
  public Contents takeOver(Lease lease) {
    Contents contents = read();
    contents.records().stream()
        .filter(record -> !record.isApplied())
        .forEach(
            record ->
                (record.isUndoing() ? undoProgressStore(record) : progressStore(record))
                    .claim(lease));
    return contents;
  }

  public LeaseWaiter lock(Duration lease, Duration lockWait) {
    return new LeaseWaiter(rpc, lockName(), lease, lockWait);
  }

  /** One read. */
  public Optional<LockHolder> holder() {
    Page lock = rpc.get(lockName());
    return LockHolder.of(lock.last(), lock.readTime());
  }

  public ControlStore controls() {
    return new ControlStore(rpc, collection);
  }

  public ProgressStore progressStore(HistoryRecord record) {
    return new ProgressStore(rpc, name(record), record.run());
  }

  /** Where an undo of this migration keeps its own progress. */
  public ProgressStore undoProgressStore(HistoryRecord record) {
    return new ProgressStore(rpc, name(record), record.run() + "-undo");
  }

  /** The lock's full name. */
  public String lockName() {
    return collection + "/" + LOCK;
  }

  public Write save(HistoryRecord record) {
    return Writes.put(name(record), record.fields());
  }

  public Write delete(HistoryRecord record) {
    return Writes.delete(name(record));
  }

  private String name(HistoryRecord record) {
    return collection + "/" + record.id();
  }
}
