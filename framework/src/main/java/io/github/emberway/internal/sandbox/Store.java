package io.github.emberway.internal.sandbox;

import com.google.firestore.v1.Document;
import com.google.protobuf.Timestamp;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.function.Function;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.h2.mvstore.type.ByteArrayDataType;
import org.h2.mvstore.type.StringDataType;

/**
 * The documents of all databases, in one sorted map. A key is the database, the collection id and
 * the path, so a collection and a collection group are both one stretch of keys.
 */
final class Store implements AutoCloseable {
  private static final int FORMAT = 1;
  private static final String DOCUMENTS = "emberway.documents";
  private static final int COMPACT_MILLIS = 200;

  private final MVStore store;
  private final MVMap<String, byte[]> documents;
  private final MVMap<String, Long> clock;
  private long micros;

  private Store(MVStore store) {
    this.store = store;
    this.documents =
        store.openMap(
            DOCUMENTS,
            new MVMap.Builder<String, byte[]>()
                .keyType(StringDataType.INSTANCE)
                .valueType(ByteArrayDataType.INSTANCE));
    this.clock = store.openMap("emberway.clock");
    this.micros = clock.getOrDefault("micros", 0L);
    store.setRetentionTime(0);
    store.setStoreVersion(FORMAT);
    store.commit();
  }

  static Store inMemory() {
    return new Store(builder().open());
  }

  /** Throws {@link ErrorCode#LOCK_TIMEOUT} at once if the file is open elsewhere. */
  static Store open(Path file) {
    String shown = Text.safe(file.toString());
    MVStore store;
    try {
      prepare(file, shown);
      store = builder().fileName(file.toAbsolutePath().toString()).open();
    } catch (IOException | MVStoreException e) {
      if (e instanceof MVStoreException failure
          && failure.getErrorCode() == DataUtils.ERROR_FILE_LOCKED) {
        throw new EmberwayException(
            ErrorCode.LOCK_TIMEOUT,
            "The embedded database " + shown + " is open elsewhere. Close it there, and run again.",
            e);
      }
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "Cannot open the embedded database "
              + shown
              + ": "
              + Text.safe(e.toString())
              + ". Set embedded to a file that you can write.",
          e);
    }
    int format = store.getStoreVersion();
    boolean foreign = !store.getMapNames().isEmpty() && !store.hasMap(DOCUMENTS);
    if (format > FORMAT || foreign) {
      store.closeImmediately();
      throw format > FORMAT
          ? new EmberwayException(
              ErrorCode.UNREADABLE_HISTORY,
              shown
                  + " has format "
                  + format
                  + ", and this Emberway reads up to format "
                  + FORMAT
                  + ". Upgrade Emberway.")
          : notOurs(shown);
    }
    return new Store(store);
  }

  /** The documents as they are now. Must be closed. */
  synchronized Snapshot snapshot() {
    MVStore.TxCounter usage = store.registerVersionUsage();
    return new Snapshot(
        documents, documents.flushAndGetRoot(), tick(), () -> store.deregisterVersionUsage(usage));
  }

  /** Stores what {@code change} returns, as one atomic step. Absent documents are deleted. */
  synchronized Timestamp write(Function<Snapshot, Collection<Document>> change) {
    try (Snapshot before = snapshot()) {
      for (Document document : change.apply(before)) {
        if (Writes.exists(document)) {
          documents.put(Snapshot.key(document.getName()), document.toByteArray());
        } else {
          documents.remove(Snapshot.key(document.getName()));
        }
      }
      clock.put("micros", micros);
      store.commit();
      return before.time();
    }
  }

  @Override
  public synchronized void close() {
    store.close(COMPACT_MILLIS);
  }

  /** Always rises, even if the machine's clock does not, because update times act as versions. */
  private Timestamp tick() {
    micros = Math.max(micros + 1, ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()));
    return Values.timestamp(Instant.EPOCH.plus(micros, ChronoUnit.MICROS));
  }

  /** With automatic saves, a crash could keep half a commit. */
  private static MVStore.Builder builder() {
    return new MVStore.Builder().autoCommitDisabled().autoCommitBufferSize(0);
  }

  /** MVStore would take a short file of another kind for an empty store, and overwrite it. */
  private static void prepare(Path file, String shown) throws IOException {
    if (!Files.exists(file)) {
      Files.createDirectories(file.toAbsolutePath().getParent());
    } else if (Files.size(file) > 0 && Files.size(file) < 8192) {
      throw notOurs(shown);
    }
  }

  private static EmberwayException notOurs(String shown) {
    return new EmberwayException(
        ErrorCode.INVALID_SETTING,
        shown + " is not an embedded Emberway database. Set embedded to another file.");
  }
}
