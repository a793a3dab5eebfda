package io.github.emberway.internal.storage;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.protobuf.Timestamp;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Fills an empty store with documents that come in any order, in bounded memory.
 *
 * <p>Keys that are put in at random make a store rewrite its pages again and again. So the
 * documents wait in an encrypted log, where their keys are sorted in runs, and are then put in in
 * order.
 */
public final class BulkLoad implements AutoCloseable {
  private static final int RUN_BYTES = 16 << 20;
  private static final int BYTES_BESIDE_KEY = 100;

  /** One such piece of each run is in memory while they are merged. */
  private static final int KEYS_PER_PIECE = 128;

  private final Store store;
  private final DocumentLog log;
  private final boolean ownsLog;
  private final Timestamp time;
  private final List<List<byte[]>> runs = new ArrayList<>();
  private final List<Map.Entry<String, byte[]>> unsorted = new ArrayList<>();
  private long unsortedBytes;

  /** {@code storesLog} is that of a temporary store, where the documents can stay. */
  BulkLoad(Store store, @Nullable DocumentLog storesLog, Timestamp time) {
    this.store = store;
    this.ownsLog = storesLog == null;
    this.log = storesLog == null ? new DocumentLog() : storesLog;
    this.time = time;
  }

  /** Thread-safe. They are created in 1970, so that nothing takes one for a new document. */
  public void add(List<Document.Builder> builders) {
    List<Document> documents =
        builders.stream()
            .map(
                one ->
                    one.setCreateTime(Timestamp.getDefaultInstance()).setUpdateTime(time).build())
            .toList();
    List<byte[]> entries = log.append(documents, false);
    List<String> keys =
        documents.stream().map(one -> Store.key(store.order(), one.getName())).toList();
    synchronized (this) {
      for (int i = 0; i < keys.size(); i++) {
        unsorted.add(Map.entry(keys.get(i), entries.get(i)));
        unsortedBytes += keys.get(i).length() + BYTES_BESIDE_KEY;
      }
      if (unsortedBytes > RUN_BYTES) {
        endRun();
      }
    }
  }

  /** Puts them all in. Stops at a name that was given twice, and returns that. */
  public synchronized Optional<String> finish(LongConsumer progress) {
    endRun();
    Iterator<Map.Entry<String, byte[]>> sorted =
        Iterators.mergeSorted(
            Lists.transform(
                runs,
                run -> Iterators.concat(Iterators.transform(run.iterator(), this::readPiece))),
            Map.Entry.comparingByKey());
    String last = "";
    for (long done = 1; sorted.hasNext(); done++) {
      Map.Entry<String, byte[]> next = sorted.next();
      if (next.getKey().equals(last)) {
        return Optional.of(log.read(next.getValue(), List.of()).head().getName());
      }
      last = next.getKey();
      store.putLoaded(last, ownsLog ? log.bytes(next.getValue()) : next.getValue());
      if (done % 1_000 == 0) {
        progress.accept(done);
      }
    }
    store.write(before -> List.of());
    return Optional.empty();
  }

  @Override
  public void close() {
    if (ownsLog) {
      log.close();
    }
  }

  private void endRun() {
    unsorted.sort(Map.Entry.comparingByKey());
    runs.add(
        log.appendBytes(
            Lists.partition(unsorted, KEYS_PER_PIECE).stream().map(BulkLoad::piece).toList(),
            false));
    unsorted.clear();
    unsortedBytes = 0;
  }

  /** Each character of a key is one byte. */
  private static byte[] piece(List<Map.Entry<String, byte[]>> entries) {
    ByteBuffer piece =
        ByteBuffer.allocate(
            entries.stream()
                .mapToInt(one -> Integer.BYTES + one.getKey().length() + DocumentLog.ENTRY_BYTES)
                .sum());
    entries.forEach(
        one ->
            piece
                .putInt(one.getKey().length())
                .put(one.getKey().getBytes(StandardCharsets.ISO_8859_1))
                .put(one.getValue()));
    return piece.array();
  }

  private Iterator<Map.Entry<String, byte[]>> readPiece(byte[] where) {
    List<Map.Entry<String, byte[]>> entries = new ArrayList<>();
    for (ByteBuffer piece = ByteBuffer.wrap(log.bytes(where)); piece.hasRemaining(); ) {
      byte[] key = new byte[piece.getInt()];
      byte[] entry = new byte[DocumentLog.ENTRY_BYTES];
      piece.get(key).get(entry);
      entries.add(Map.entry(new String(key, StandardCharsets.ISO_8859_1), entry));
    }
    return entries.iterator();
  }
}
