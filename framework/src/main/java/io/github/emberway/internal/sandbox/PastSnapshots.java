package io.github.emberway.internal.sandbox;

import com.google.protobuf.Timestamp;
import io.github.emberway.internal.value.Values;
import io.grpc.Status;
import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The store as it was after each of its latest commits. Not thread-safe. */
final class PastSnapshots implements AutoCloseable {
  /** Stands in for the service's hour. */
  private static final int MOST_KEPT = 5_000;

  private final NavigableMap<Instant, Snapshot> byTime = new TreeMap<>();

  /** Takes over closing the snapshot, which shows the store from {@code since} on. */
  void keep(Instant since, Snapshot snapshot) {
    byTime.put(since, snapshot);
    if (byTime.size() > MOST_KEPT) {
      byTime.pollFirstEntry().getValue().close();
    }
  }

  /** The caller closes it. */
  Snapshot at(Timestamp time) {
    Map.Entry<Instant, Snapshot> then = byTime.floorEntry(Values.instant(time));
    if (then == null) {
      throw Status.FAILED_PRECONDITION
          .withDescription("The requested snapshot version is too old.")
          .asRuntimeException();
    }
    return then.getValue().share();
  }

  @Override
  public void close() {
    byTime.values().forEach(Snapshot::close);
    byTime.clear();
  }
}
