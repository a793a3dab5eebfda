package io.github.emberway.internal.migration;

import static java.util.Objects.requireNonNull;

import com.google.api.core.ApiFuture;
import com.google.api.core.ApiFutureCallback;
import com.google.api.core.ApiFutures;
import com.google.cloud.firestore.BulkWriter;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.WriteBatch;
import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import com.google.common.reflect.Reflection;
import com.google.firestore.v1.BatchWriteResponse;
import io.github.emberway.internal.rpc.LocalClients;
import io.grpc.Status;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * The client that a Java migration gets. It follows the writes that the code may not wait for.
 * Thread-safe.
 */
final class PlainClient {
  private static final int MOST_WRITERS = 100;

  /** No retry gets past these. */
  private static final ImmutableSet<Status.Code> REFUSALS =
      Sets.immutableEnumSet(
          Status.Code.NOT_FOUND,
          Status.Code.ALREADY_EXISTS,
          Status.Code.FAILED_PRECONDITION,
          Status.Code.INVALID_ARGUMENT,
          Status.Code.PERMISSION_DENIED);

  /** The client's methods that go on to write after they have returned. */
  private static final ImmutableSet<String> TASKS =
      ImmutableSet.of("runTransaction", "runAsyncTransaction", "recursiveDelete");

  private final Firestore given;
  private final Firestore client;
  private final Firestore forTheCode = notingWriters();
  private final List<BulkWriter> writers = new ArrayList<>();
  private final UnheededTasks tasks = new UnheededTasks();
  private final UnsentBatches batches = new UnsentBatches();
  private final Set<CountDownLatch> unanswered = ConcurrentHashMap.newKeySet();
  private final Set<Status.Code> refusals = new ConcurrentSkipListSet<>();
  private final AtomicLong sent = new AtomicLong();

  /**
   * @param isShared whether the application has this client too. References are equal only within
   *     one client, so its calls are then not watched
   */
  PlainClient(Firestore given, boolean isShared) {
    this.given = given;
    this.client = isShared ? given : LocalClients.watching(given, this::follow);
  }

  /** The client that snapshots and references belong to. */
  Firestore client() {
    return client;
  }

  /** The same, noting each BulkWriter, batch and transaction that it makes. */
  Firestore forTheCode() {
    return forTheCode;
  }

  private Firestore notingWriters() {
    return Reflection.newProxy(
        Firestore.class,
        (proxy, method, arguments) -> {
          try {
            Object result =
                method.getName().equals("equals")
                    ? proxy == arguments[0] || client.equals(arguments[0])
                    : method.invoke(
                        method.getName().equals("getOptions") ? given : client, arguments);
            if (result instanceof BulkWriter writer) {
              note(writer);
            } else if (result instanceof WriteBatch batch) {
              batches.add(batch);
            } else if (result instanceof ApiFuture<?> task && TASKS.contains(method.getName())) {
              return tasks.follow(task, awaited());
            }
            return result;
          } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
          }
        });
  }

  /** Sends what a BulkWriter still holds, and waits for every answer. */
  void settle() throws InterruptedException {
    do {
      awaitSent();
    } while (!unanswered.isEmpty());
  }

  /** The same for the writes so far, while other threads may go on to send more. */
  void awaitSent() throws InterruptedException {
    List<CountDownLatch> answers = new ArrayList<>();
    for (BulkWriter writer : openWriters()) {
      CountDownLatch flushed = new CountDownLatch(1);
      flush(writer)
          .orElse(ApiFutures.immediateFuture(null))
          .addListener(flushed::countDown, Runnable::run);
      answers.add(flushed);
    }
    answers.addAll(unanswered);
    for (CountDownLatch answer : answers) {
      answer.await();
    }
  }

  Optional<String> warning() {
    if (!refusals.isEmpty()) {
      return Optional.of(
          "Firestore refused a write that it sent through the plain client, with "
              + Joiner.on(" and ").join(refusals)
              + ". Unless the code expects that, check that"
              + " it waits for each write's result, as with get().");
    }
    if (tasks.anyHasFailed()) {
      return Optional.of(
          "A transaction or a recursiveDelete has failed, and the code never asked for its result."
              + " Call get() on it.");
    }
    return Optional.empty();
  }

  /** The calls that have written. Always 0 for a client that the application has too. */
  long sent() {
    return sent.get();
  }

  /** For code that has returned. */
  boolean hasAnUnsentBatch() {
    return batches.any();
  }

  private synchronized void note(BulkWriter writer) {
    if (writers.size() >= MOST_WRITERS) {
      writers.removeIf(one -> flush(one).isEmpty());
    }
    writers.add(writer);
  }

  private synchronized List<BulkWriter> openWriters() {
    return List.copyOf(writers);
  }

  /** Empty for one that is closed. */
  private static Optional<ApiFuture<Void>> flush(BulkWriter writer) {
    try {
      return Optional.of(writer.flush());
    } catch (IllegalStateException closed) {
      return Optional.empty();
    }
  }

  /** Notes an answer to wait for, and returns what to call when it has come. */
  private Runnable awaited() {
    CountDownLatch answer = new CountDownLatch(1);
    unanswered.add(answer);
    return () -> {
      unanswered.remove(answer);
      answer.countDown();
    };
  }

  private void follow(ApiFuture<?> call) {
    sent.incrementAndGet();
    Runnable answered = awaited();
    ApiFutures.addCallback(
        call,
        new ApiFutureCallback<Object>() {
          @Override
          public void onSuccess(Object response) {
            ended(
                response instanceof BatchWriteResponse batch
                    ? batch.getStatusList().stream()
                        .map(status -> Status.fromCodeValue(status.getCode()))
                    : Stream.empty());
          }

          @Override
          public void onFailure(Throwable failure) {
            ended(Stream.of(Status.fromThrowable(failure)));
          }

          private void ended(Stream<Status> outcomes) {
            outcomes.map(Status::getCode).filter(REFUSALS::contains).forEach(refusals::add);
            answered.run();
          }
        },
        Runnable::run);
  }
}
