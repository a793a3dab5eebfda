package io.github.emberway.internal.progress;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A set of paths that is stored as 8 bytes for each, since paths can be long, and can be data. It
 * takes no more once it is full. Thread-safe.
 */
public final class PathHashes {
  /** Two such sets fit in a document. */
  private static final int MOST = 50_000;

  private final Set<Long> hashes = ConcurrentHashMap.newKeySet();

  /** Empty if the field is not set. */
  public static PathHashes from(StoredFields stored, String field) {
    PathHashes all = new PathHashes();
    if (stored.isSet(field)) {
      LongBuffer bytes = stored.bytes(field).asReadOnlyByteBuffer().asLongBuffer();
      while (bytes.hasRemaining()) {
        all.add(bytes.get());
      }
    }
    return all;
  }

  public void add(String path) {
    add(hash(path));
  }

  private void add(long hash) {
    if (hashes.size() < MOST) {
      hashes.add(hash);
    }
  }

  public void addAll(PathHashes others) {
    others.hashes.forEach(this::add);
  }

  public boolean has(String path) {
    return !hashes.isEmpty() && hashes.contains(hash(path));
  }

  public int size() {
    return hashes.size();
  }

  /** Sets that field, unless this is empty. */
  public void storeIn(Map<String, Value> fields, String field) {
    long[] all = hashes.stream().mapToLong(Long::longValue).sorted().toArray();
    if (all.length > 0) {
      ByteBuffer bytes = ByteBuffer.allocate(all.length * Long.BYTES);
      bytes.asLongBuffer().put(all);
      fields.put(field, Values.bytes(bytes.array()));
    }
  }

  private static long hash(String path) {
    return ByteBuffer.wrap(Hashing.sha256().hashString(path, UTF_8).asBytes()).getLong();
  }
}
