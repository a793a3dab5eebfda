package io.github.emberway.endtoend.campaign;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.RunQueryResponse;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * What goes wrong on one runner's way to the database. It runs out of faults, so that runs can end.
 */
final class Faults {
  /** A safeguard that the proxy can take out, to show that the campaign would notice. */
  enum Sabotage {
    NONE,
    DOCUMENT_GUARD,
    CHECKPOINT_CHECK,
    FENCE
  }

  private static final List<Status> PASSING =
      List.of(Status.UNAVAILABLE, Status.DEADLINE_EXCEEDED, Status.INTERNAL, Status.ABORTED);

  private final FaultProxy proxy;
  private final Random random;
  private final Witness witness;
  private final Runnable expireLease;
  private final AtomicInteger left = new AtomicInteger();
  private final AtomicInteger storm = new AtomicInteger();
  private final Queue<CommitRequest> onTheirWay = new ConcurrentLinkedQueue<>();
  private volatile boolean dead;

  Faults(FaultProxy proxy, long seed, Witness witness, Runnable expireLease) {
    this.proxy = proxy;
    this.random = new Random(seed * 0x9E3779B97F4A7C15L);
    this.witness = witness;
    this.expireLease = expireLease;
    proxy.beforeEveryCall(request -> beforeCall());
    proxy.onCommit((request, forward) -> commit(request));
    proxy.onQuery((request, forward) -> cut(forward.get()));
    proxy.onGet(
        (request, forward) -> {
          long skew = strikes("a skewed clock", 20) ? (random.nextBoolean() ? 3600 : -3600) : 0;
          return forward
              .get()
              .map(witness::read)
              .map(
                  one ->
                      one.toBuilder()
                          .setReadTime(
                              Values.timestamp(Values.instant(one.getReadTime()).plusSeconds(skew)))
                          .build());
        });
  }

  void arm(int faults) {
    left.set(faults);
  }

  /** Whether the runner had crashed. Its lease has run out by the time it is back. */
  boolean restart() {
    boolean crashed = dead;
    dead = false;
    if (crashed) {
      expireLease.run();
    }
    return crashed;
  }

  /** Lets every commit that is still on its way arrive. */
  void deliverLate() {
    for (CommitRequest late = onTheirWay.poll(); late != null; late = onTheirWay.poll()) {
      try {
        witness.send(proxy, late);
      } catch (StatusRuntimeException refused) {
        // That is what the guards are for, and nobody is listening any more.
      }
    }
  }

  private void beforeCall() {
    dead |= strikes("a crash", 80);
    if (dead) {
      throw FaultProxy.error(Status.PERMISSION_DENIED, "crashed");
    }
    if (strikes("an error before a call", 60)) {
      throw FaultProxy.error(PASSING.get(random.nextInt(PASSING.size())), "for now");
    }
  }

  private CommitResponse commit(CommitRequest request) {
    int documents = FaultProxy.dataPaths(request).size();
    if (documents > 0 && strikes("a paused holder", 14)) {
      expireLease.run();
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(150 + random.nextInt(400)));
    }
    if (strikes("a storm", 250)) {
      storm.set(3);
    }
    if (storm.getAndDecrement() > 0) {
      throw FaultProxy.error(Status.RESOURCE_EXHAUSTED, "Quota exceeded.");
    }
    if (documents > 2 && strikes("a transaction that is too big", 30)) {
      throw FaultProxy.error(
          Status.INVALID_ARGUMENT, "Transaction too big. Decrease transaction size.");
    }
    if (strikes("a late commit", 15)) {
      onTheirWay.add(request);
      throw FaultProxy.error(Status.DEADLINE_EXCEEDED, "still on its way");
    }
    if (random.nextInt(3) == 0) {
      deliverLate();
    }
    CommitResponse response = witness.send(proxy, request);
    dead |= strikes("a crash after a commit", 60);
    if (dead || strikes("a lost reply", 15)) {
      throw FaultProxy.error(Status.UNAVAILABLE, "the reply was lost");
    }
    witness.heard(request);
    return response;
  }

  private Stream<RunQueryResponse> cut(Stream<RunQueryResponse> answer) {
    AtomicInteger allowed =
        new AtomicInteger(strikes("a cut query", 15) ? random.nextInt(8) : Integer.MAX_VALUE);
    return answer.peek(
        response -> {
          if (allowed.getAndDecrement() == 0) {
            throw FaultProxy.error(Status.UNAVAILABLE, "cut");
          }
        });
  }

  private boolean strikes(String fault, int oneIn) {
    boolean strikes = random.nextInt(oneIn) == 0 && left.getAndDecrement() > 0;
    if (strikes) {
      witness.saw(fault);
    }
    return strikes;
  }
}
