package io.github.emberway.internal.progress;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Suppliers;
import com.google.common.hash.Hashing;
import com.google.firestore.v1.Value;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * A set of paths that is stored as 8 bytes for each, since paths can be long, and can be data. It
 * takes no more once it is full. Thread-safe.
 */
public final class PathHashes {
  /** Two such sets fit in a document. */
  private static final int MOST = 50_000;

  /** Most stored sets are read with their note and never asked, so they stay bytes until then. */
  private final Supplier<Set<Long>> hashes;

  public PathHashes() {
    this(ByteString.EMPTY);
  }

  private PathHashes(ByteString stored) {
    this.hashes = Suppliers.memoize(() -> decode(stored));
  }

  /** Empty if the field is not set. */
  public static PathHashes from(StoredFields stored, String field) {
    return new PathHashes(stored.isSet(field) ? stored.bytes(field) : ByteString.EMPTY);
  }

  public void add(String path) {
    add(hash(path));
  }

  private void add(long hash) {
    if (hashes.get().size() < MOST) {
      hashes.get().add(hash);
    }
  }

  public void addAll(PathHashes others) {
    others.hashes.get().forEach(this::add);
  }

  public boolean has(String path) {
    return !hashes.get().isEmpty() && hashes.get().contains(hash(path));
  }

  public int size() {
    return hashes.get().size();
  }

  /** Sets that field, unless this is empty. */
  public void storeIn(Map<String, Value> fields, String field) {
    long[] all = hashes.get().stream().mapToLong(Long::longValue).sorted().toArray();
    if (all.length > 0) {
      ByteBuffer bytes = ByteBuffer.allocate(all.length * Long.BYTES);
      bytes.asLongBuffer().put(all);
      fields.put(field, Values.bytes(bytes.array()));
    }
  }

  private static Set<Long> decode(ByteString stored) {
    Set<Long> all = ConcurrentHashMap.newKeySet();
    LongBuffer bytes = stored.asReadOnlyByteBuffer().asLongBuffer();
    while (bytes.hasRemaining()) {
      all.add(bytes.get());
    }
    return all;
  }

  private static long hash(String path) {
    return ByteBuffer.wrap(Hashing.sha256().hashString(path, UTF_8).asBytes()).getLong();
  }
}
