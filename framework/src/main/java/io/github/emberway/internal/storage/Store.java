package io.github.emberway.internal.storage;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Bytes;
import com.google.firestore.v1.Document;
import com.google.protobuf.Timestamp;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.value.NameOrder;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.grpc.Status;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.h2.mvstore.type.ByteArrayDataType;
import org.h2.mvstore.type.StringDataType;
import org.jspecify.annotations.Nullable;

/**
 * The documents of all databases, in one sorted map. A key is the database, the collection id and
 * the path, so a collection and a collection group are both one stretch of keys.
 */
public final class Store implements AutoCloseable {
  private static final String INDEXES = "emberway.indexes";
  private static final String ORIGIN = "emberway.origin";

  private static final int UNSAVED_BYTES = 8 << 20;

  /** A document before a write and after it. Either may be absent. */
  public record Revision(Document before, PartlyParsedDocument after) {}

  private final MVStore store;
  private final NameOrder order;
  private final MVMap<String, byte[]> documents;
  private final MVMap<String, byte[]> copies;
  private final MVMap<String, Long> clock;
  private final @Nullable DocumentLog log;
  private long micros;

  /**
   * A store with a {@code log} is temporary, keeps its documents there, and stores absent ones too.
   */
  private Store(MVStore store, NameOrder order, @Nullable DocumentLog log) {
    MVMap.Builder<String, byte[]> bytesByKey =
        new MVMap.Builder<String, byte[]>()
            .keyType(StringDataType.INSTANCE)
            .valueType(ByteArrayDataType.INSTANCE);
    this.store = store;
    this.order = order;
    this.documents = store.openMap(StoreFile.DOCUMENTS, bytesByKey);
    this.copies = store.openMap("emberway.originals", bytesByKey);
    this.clock = store.openMap("emberway.clock");
    this.log = log;
    this.micros = clock.getOrDefault("micros", 0L);
    store.setRetentionTime(0);
    store.setStoreVersion(StoreFile.FORMAT);
    store.commit();
  }

  public static Store inMemory(NameOrder order) {
    return new Store(StoreFile.inMemory(), order, null);
  }

  /** Throws {@link ErrorCode#LOCK_TIMEOUT} at once if the file is open elsewhere. */
  public static Store open(Path file) {
    return new Store(StoreFile.open(file), NameOrder.STANDARD, null);
  }

  public static String key(NameOrder order, String name) {
    return key(order, Names.id(Names.parent(name)), name);
  }

  /** The key that a name would have in a collection with this id. */
  public static String key(NameOrder order, String collectionId, String name) {
    String root = Names.root(name);
    return order.sortKey(root + "/" + collectionId + name.substring(root.length()));
  }

  /** It can hold users' data: its files are encrypted, and gone when this process is. */
  public static Store temporary(NameOrder order) {
    return new Store(StoreFile.throwaway(), order, new DocumentLog());
  }

  /** The indexes of the database with this name, as text. Empty if it has never had any. */
  public synchronized String indexes(String database) {
    return store.hasMap(INDEXES)
        ? store.<String, String>openMap(INDEXES).getOrDefault(database, "")
        : "";
  }

  public synchronized void saveIndexes(String database, String text) {
    store.<String, String>openMap(INDEXES).put(database, text);
    store.commit();
  }

  /** The export that a store was filled from, and the database that its documents are named in. */
  public record Origin(String fingerprint, String root) {}

  public synchronized Optional<Origin> origin() {
    if (!store.hasMap(ORIGIN)) {
      return Optional.empty();
    }
    Map<String, String> origin = store.openMap(ORIGIN);
    return Optional.of(
        new Origin(origin.getOrDefault("export", ""), origin.getOrDefault("root", "")));
  }

  /** Empties it, to be filled from this export. The caller closes the result. */
  public synchronized BulkLoad load(Origin origin) {
    documents.clear();
    store
        .<String, String>openMap(ORIGIN)
        .putAll(Map.of("export", origin.fingerprint(), "root", origin.root()));
    return new BulkLoad(this, log, tick());
  }

  synchronized void putLoaded(String key, byte[] entry) {
    documents.put(key, entry);
    try {
      if (store.getUnsavedMemory() > UNSAVED_BYTES) {
        store.commit();
      }
    } catch (MVStoreException e) {
      throw Status.DATA_LOSS
          .withDescription("the file cannot be written; is the disk full?")
          .withCause(e)
          .asRuntimeException();
    }
  }

  public NameOrder order() {
    return order;
  }

  /** The documents as they are now. Must be released. */
  public synchronized StoreVersion now() {
    MVStore.TxCounter usage = store.registerVersionUsage();
    return new StoreVersion(
        Entries.frozen(documents),
        Entries.frozen(copies),
        log == null ? DocumentCodec.INLINE : log,
        order,
        tick(),
        () -> store.deregisterVersionUsage(usage));
  }

  /** Stores what {@code change} returns, as one atomic step. */
  public synchronized Timestamp write(Function<StoreVersion, List<Revision>> change) {
    StoreVersion before = now();
    try {
      List<Revision> revisions = change.apply(before);
      if (log == null) {
        revisions.forEach(this::put);
      } else {
        append(log, revisions);
      }
      clock.put("micros", micros);
      saveIfDue();
      return before.time();
    } finally {
      before.release().run();
    }
  }

  /**
   * Keeps this store's times after one that the real database has given, whatever our clock says.
   */
  public synchronized void notBefore(Instant time) {
    micros = Math.max(micros, ChronoUnit.MICROS.between(Instant.EPOCH, time));
  }

  @Override
  public synchronized void close() {
    if (log == null) {
      StoreFile.close(store);
    } else {
      StoreFile.discard(store);
      log.close();
    }
  }

  /** Keeps documents of the real database, which may be absent, unless it has a copy already. */
  public void copy(List<Document> real) {
    List<byte[]> entries = requireNonNull(log).append(real, true);
    List<String> keys = real.stream().map(document -> key(order, document.getName())).toList();
    synchronized (this) {
      for (int i = 0; i < keys.size(); i++) {
        copies.putIfAbsent(keys.get(i), entries.get(i));
      }
      saveIfDue();
    }
  }

  private void saveIfDue() {
    if (log == null || store.getUnsavedMemory() > UNSAVED_BYTES) {
      store.commit();
    }
  }

  private void put(Revision revision) {
    String key = key(order, revision.before().getName());
    if (Writes.exists(revision.after().head())) {
      documents.put(key, revision.after().toBytes());
    } else {
      documents.remove(key);
    }
  }

  private void append(DocumentLog to, List<Revision> revisions) {
    List<String> keys = new ArrayList<>();
    List<Document> records = new ArrayList<>();
    List<byte[]> bases = new ArrayList<>();
    Set<String> written = new HashSet<>();
    for (Revision revision : revisions) {
      String key = key(order, revision.before().getName());
      byte[] replaced = Optional.ofNullable(documents.get(key)).orElseGet(() -> copies.get(key));
      Document after = revision.after().head();
      boolean asPatch =
          written.add(key) && replaced != null && to.takesPatch(replaced) && Writes.exists(after);
      keys.add(key);
      records.add(asPatch ? DocumentPatch.between(revision.before(), after) : after);
      bases.add(asPatch ? replaced : new byte[0]);
    }
    List<byte[]> entries = to.append(records, false);
    for (int i = 0; i < keys.size(); i++) {
      documents.put(keys.get(i), Bytes.concat(entries.get(i), bases.get(i)));
    }
  }

  /** Always rises, even if the machine's clock does not, because update times act as versions. */
  private Timestamp tick() {
    micros = Math.max(micros + 1, ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()));
    return Values.timestamp(Instant.EPOCH.plus(micros, ChronoUnit.MICROS));
  }
}
