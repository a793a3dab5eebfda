package io.github.emberway.internal.sandbox;

import com.google.protobuf.ByteString;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.model.ServiceModel;
import io.github.emberway.internal.model.ServiceRule;
import io.github.emberway.internal.model.WriteCapacity;
import io.github.emberway.internal.storage.Store;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Values;
import io.grpc.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Transactions and commits.
 *
 * <p>A read-write transaction locks the documents that it gets, as the service does, so that a busy
 * writer cannot starve it. A lock is honoured for a short time only, which rules out deadlock.
 * Isolation does not rest on the locks: every read is repeated at the commit, and must not differ.
 */
final class Transactions implements AutoCloseable {
  private static final Duration LOCK_WAIT = Duration.ofSeconds(2);

  private record Open(
      long since, @Nullable Snapshot frozen, List<Predicate<DatabaseView>> stillTrue) {}

  private final Store store;
  private final ServiceModel model;
  private final WriteCapacity capacity;
  private final PastSnapshots past = new PastSnapshots();
  private final Function<Snapshot, DatabaseView> views;
  private final Map<ByteString, Open> open = new HashMap<>();
  private final Map<String, ByteString> locks = new HashMap<>();

  Transactions(Store store, ServiceModel model, Function<Snapshot, DatabaseView> views) {
    this.store = store;
    this.model = model;
    this.capacity = new WriteCapacity(model);
    this.views = views;
    remember(Instant.EPOCH);
  }

  DatabaseView view(Snapshot snapshot) {
    return views.apply(snapshot);
  }

  synchronized ByteString begin(com.google.firestore.v1.TransactionOptions options) {
    if (options.getReadOnly().hasReadTime()) {
      throw new UnsupportedOperationException("reading at a past time");
    }
    open.entrySet().stream()
        .filter(one -> isTooOld(one.getValue()))
        .map(Map.Entry::getKey)
        .toList()
        .forEach(this::end);
    ByteString id = ByteString.copyFromUtf8(UUID.randomUUID().toString());
    open.put(
        id,
        new Open(
            System.nanoTime(),
            options.hasReadOnly() ? Snapshot.of(store) : null,
            new ArrayList<>()));
    return id;
  }

  /**
   * The snapshot that a read is to use; the caller closes it.
   *
   * @param id the transaction, or empty for none
   * @param names the documents to lock
   * @param answer what the read would find in a snapshot
   */
  synchronized Snapshot read(
      ByteString id, List<String> names, Function<DatabaseView, Object> answer) {
    if (id.isEmpty()) {
      return Snapshot.of(store);
    }
    Snapshot frozen = find(id).frozen();
    if (frozen != null) {
      return frozen.share();
    }
    awaitLocks(id, names);
    Open transaction = find(id);
    if (!model.has(ServiceRule.OPTIMISTIC)) {
      names.forEach(name -> locks.put(name, id));
    }
    try (Snapshot snapshot = Snapshot.of(store)) {
      Object seen = answer.apply(view(snapshot));
      transaction.stillTrue().add(later -> answer.apply(later).equals(seen));
      return snapshot.share();
    }
  }

  /** The caller closes it. */
  synchronized Snapshot readAt(Timestamp time) {
    if (!model.has(ServiceRule.PAST_READS)) {
      throw new UnsupportedOperationException("reading at a past time");
    }
    return past.at(time);
  }

  synchronized Timestamp commit(ByteString id, Commit commit) {
    try {
      List<String> names = commit.names();
      capacity.admit(names.size());
      awaitLocks(id, names);
      Open transaction = id.isEmpty() ? null : find(id);
      if (transaction != null && transaction.frozen() != null && !names.isEmpty()) {
        throw new InvalidDataException("a read-only transaction cannot write");
      }
      Timestamp time =
          store.write(
              before -> {
                if (transaction != null
                    && !transaction.stillTrue().stream()
                        .allMatch(read -> read.test(view(Snapshot.of(before))))) {
                  throw Status.ABORTED
                      .withDescription("what the transaction read has changed")
                      .asRuntimeException();
                }
                return commit.apply(view(Snapshot.of(before)), before.time());
              });
      remember(Values.instant(time));
      return time;
    } finally {
      end(id);
    }
  }

  synchronized void end(ByteString id) {
    Open transaction = open.remove(id);
    if (transaction != null) {
      if (transaction.frozen() != null) {
        transaction.frozen().close();
      }
      locks.values().removeIf(id::equals);
      notifyAll();
    }
  }

  @Override
  public synchronized void close() {
    List.copyOf(open.keySet()).forEach(this::end);
    past.close();
  }

  private void remember(Instant since) {
    if (model.has(ServiceRule.PAST_READS)) {
      past.keep(since, Snapshot.of(store));
    }
  }

  private boolean isTooOld(Open transaction) {
    return System.nanoTime() - transaction.since() > model.capacity().transaction().toNanos();
  }

  private Open find(ByteString id) {
    Open transaction = open.get(id);
    if (model.has(ServiceRule.TRANSACTION_LIFETIME)
        && (transaction == null || isTooOld(transaction))) {
      throw new InvalidDataException("Invalid transaction.");
    }
    if (transaction == null) {
      throw new InvalidDataException("the transaction has expired or ended");
    }
    return transaction;
  }

  private void awaitLocks(ByteString id, List<String> names) {
    long deadline = System.nanoTime() + LOCK_WAIT.toNanos();
    while (names.stream().anyMatch(name -> !locks.getOrDefault(name, id).equals(id))) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        names.forEach(locks::remove);
        return;
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw Status.CANCELLED.withCause(e).asRuntimeException();
      }
    }
  }
}
