package io.github.emberway.internal.history;

import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.progress.GuardedWriter;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.rpc.Backoff;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.internal.steering.RunStatus;
import io.github.emberway.internal.steering.Steering;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The lock: one document, rewritten with every write that its holder makes outside a range.
 *
 * <p>Each such write is guarded by the document's version, so a holder that has been taken over can
 * write nothing, whatever its clock says. Expiry only decides when others may try, and is judged by
 * the server's times alone. Thread-safe.
 */
public final class Lease implements GuardedWriter, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Lease.class);

  private final RpcClient rpc;
  private final Duration length;
  private final StopRequest stop;
  private final Steering steering;
  private final String owner = ProgressStore.token();
  private final ScheduledExecutorService renewer =
      Executors.newSingleThreadScheduledExecutor(Threads.named("lease"));
  private Document current;
  private Map<String, Value> status = Map.of();
  private long beats;
  private long currentAtNanos;
  private boolean released;

  private Lease(RpcClient rpc, Document seen, Duration length, StopRequest stop) {
    this.rpc = rpc;
    this.current = seen;
    this.length = length;
    this.stop = stop;
    this.steering = new Steering(stop);
  }

  /** Takes a lock that was seen free or expired. Returns null if another runner was faster. */
  @SuppressWarnings("FutureReturnValueIgnored") // renew reports its own failures.
  static @Nullable Lease tryAcquire(
      RpcClient rpc, Document seen, Duration length, StopRequest stop) {
    Lease lease = new Lease(rpc, seen, length, stop);
    if (!lease.tryCommit(List.of())) {
      return null;
    }
    long period = length.toMillis() / 3;
    lease.renewer.scheduleWithFixedDelay(lease::renew, period, period, TimeUnit.MILLISECONDS);
    return lease;
  }

  @Override
  public String owner() {
    return owner;
  }

  /** Waits while the run is paused. */
  @Override
  public void commit(List<Write> writes) {
    if (!steering.whenAllowed(() -> tryCommit(writes))) {
      throw Engine.leaseLost();
    }
  }

  /** What the holder has been told. Only a {@link SteeredLock} tells it anything. */
  public Steering steering() {
    return steering;
  }

  /** For what a run must write in order to be paused, or while it is. */
  GuardedWriter despitePause() {
    return new GuardedWriter() {
      @Override
      public String owner() {
        return owner;
      }

      @Override
      public void commit(List<Write> writes) {
        commitUnlessReleased(writes);
      }
    };
  }

  /** Puts the status into the lock, and commits these writes with it. */
  synchronized void publish(RunStatus now, List<Write> writes) {
    status = now.fields();
    commitUnlessReleased(writes);
  }

  private synchronized void commitUnlessReleased(List<Write> writes) {
    if (released || !tryCommit(writes)) {
      throw Engine.leaseLost();
    }
  }

  /** The server's time, worked out from the last commit and not from this machine's clock. */
  public synchronized Instant now() {
    return Values.instant(current.getUpdateTime())
        .plusNanos(System.nanoTime() - currentAtNanos)
        .truncatedTo(ChronoUnit.MILLIS);
  }

  /** Frees the lock if it is still this runner's. If that fails, the lease expires by itself. */
  @Override
  public synchronized void close() {
    released = true;
    renewer.shutdownNow();
    rpc.hurry();
    Backoff backoff = rpc.backoff();
    try {
      while (isMine(current)) {
        try {
          rpc.commit(
              List.of(Writes.guarded(Writes.delete(current.getName()), current)), ByteString.EMPTY);
          return;
        } catch (RpcException e) {
          if (!e.isTransient() && !e.isConflict()) {
            throw e;
          }
          current = rpc.get(current.getName()).last();
          backoff.pause(e);
        }
      }
    } catch (RpcException e) {
      LOG.warn(
          "The lock could not be freed, and expires within {}: {}",
          Text.duration(length),
          e.detail());
    }
  }

  private synchronized void renew() {
    try {
      if (!released) {
        commitUnlessReleased(List.of());
      }
    } catch (RuntimeException e) {
      released = true;
      stop.request(e);
    }
  }

  /** A write that changes nothing keeps its version, so each one carries a new beat. */
  private synchronized boolean tryCommit(List<Write> writes) {
    Map<String, Value> fields = StoredFields.newFields();
    fields.putAll(status);
    Value beat = Values.of(++beats);
    fields.putAll(
        Map.of(
            "owner",
            Values.of(owner),
            "holder",
            Values.of(RunnerName.name()),
            "leaseMillis",
            Values.of(length.toMillis()),
            "beat",
            beat));
    Write lock = Writes.put(current.getName(), fields);
    Backoff backoff = rpc.backoff();
    while (true) {
      try {
        CommitResponse response =
            rpc.commit(
                Stream.concat(Stream.of(Writes.guarded(lock, current)), writes.stream()).toList(),
                ByteString.EMPTY);
        current =
            lock.getUpdate().toBuilder()
                .setUpdateTime(response.getWriteResults(0).getUpdateTime())
                .build();
        currentAtNanos = System.nanoTime();
        return true;
      } catch (RpcException e) {
        Document stored = rpc.get(current.getName()).last();
        boolean moved = !stored.getUpdateTime().equals(current.getUpdateTime());
        if (moved && !isMine(stored)) {
          return false;
        }
        current = stored;
        if (moved && beat.equals(stored.getFieldsMap().get("beat"))) {
          currentAtNanos = System.nanoTime();
          return true;
        }
        if (!moved && !e.isTransient() && !e.isConflict()) {
          throw e;
        }
        backoff.pause(e);
      }
    }
  }

  private boolean isMine(Document lock) {
    return Values.of(owner).equals(lock.getFieldsMap().get("owner"));
  }
}
