package io.github.emberway.internal.sandbox;

import com.google.firestore.v1.Document;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.type.ByteArrayDataType;
import org.h2.mvstore.type.StringDataType;
import org.jspecify.annotations.Nullable;

/**
 * The documents of all databases, in one sorted map. A key is the database, the collection id and
 * the path, so a collection and a collection group are both one stretch of keys.
 */
final class Store implements AutoCloseable {
  private static final String INDEXES = "emberway.indexes";
  private static final int COMPACT_MILLIS = 200;
  private static final int UNSAVED_BYTES = 8 << 20;

  /** A document before a write and after it. Either may be absent. */
  record Revision(Document before, PartlyParsedDocument after) {}

  private final MVStore store;
  private final NameOrder order;
  private final MVMap<String, byte[]> documents;
  private final MVMap<String, byte[]> originals;
  private final MVMap<String, Long> clock;
  private final @Nullable Path overlayFile;
  private long micros;

  /** {@code overlayFile} is the temporary file of a store that lies over a real database. */
  Store(MVStore store, NameOrder order, @Nullable Path overlayFile) {
    MVMap.Builder<String, byte[]> bytesByKey =
        new MVMap.Builder<String, byte[]>()
            .keyType(StringDataType.INSTANCE)
            .valueType(ByteArrayDataType.INSTANCE);
    this.store = store;
    this.order = order;
    this.documents = store.openMap(StoreFile.DOCUMENTS, bytesByKey);
    this.originals = store.openMap("emberway.originals", bytesByKey);
    this.clock = store.openMap("emberway.clock");
    this.overlayFile = overlayFile;
    this.micros = clock.getOrDefault("micros", 0L);
    store.setRetentionTime(0);
    store.setStoreVersion(StoreFile.FORMAT);
    store.commit();
    // Where an open file can be deleted, not even SIGKILL leaves it behind.
    if (overlayFile != null && !overlayFile.toFile().delete()) {
      overlayFile.toFile().deleteOnExit();
    }
  }

  /** The indexes of the database with this name, as text. Empty if it has never had any. */
  synchronized String indexes(String database) {
    return store.hasMap(INDEXES)
        ? store.<String, String>openMap(INDEXES).getOrDefault(database, "")
        : "";
  }

  synchronized void saveIndexes(String database, String text) {
    store.<String, String>openMap(INDEXES).put(database, text);
    store.commit();
  }

  NameOrder order() {
    return order;
  }

  /** The documents as they are now. Must be closed. */
  synchronized Snapshot snapshot() {
    MVStore.TxCounter usage = store.registerVersionUsage();
    return new Snapshot(
        new Snapshot.Frozen(documents),
        new Snapshot.Frozen(originals),
        order,
        tick(),
        () -> store.deregisterVersionUsage(usage));
  }

  /** Stores what {@code change} returns, as one atomic step. */
  synchronized Timestamp write(Function<Snapshot, List<Revision>> change) {
    try (Snapshot before = snapshot()) {
      change.apply(before).forEach(this::put);
      clock.put("micros", micros);
      if (overlayFile == null || store.getUnsavedMemory() > UNSAVED_BYTES) {
        store.commit();
      }
      return before.time();
    }
  }

  /**
   * Keeps this store's times after one that the real database has given, whatever our clock says.
   */
  synchronized void notBefore(Instant time) {
    micros = Math.max(micros, ChronoUnit.MICROS.between(Instant.EPOCH, time));
  }

  @Override
  public synchronized void close() {
    if (overlayFile == null) {
      store.close(COMPACT_MILLIS);
    } else {
      store.closeImmediately();
      overlayFile.toFile().delete();
    }
  }

  private void put(Revision revision) {
    String key = Snapshot.key(order, revision.before().getName());
    if (overlayFile == null && !Writes.exists(revision.after().head())) {
      documents.remove(key);
    } else if (documents.put(key, revision.after().toBytes()) == null
        && overlayFile != null
        && Writes.exists(revision.before())) {
      originals.put(key, revision.before().toByteArray());
    }
  }

  /** Always rises, even if the machine's clock does not, because update times act as versions. */
  private Timestamp tick() {
    micros = Math.max(micros + 1, ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()));
    return Values.timestamp(Instant.EPOCH.plus(micros, ChronoUnit.MICROS));
  }
}
