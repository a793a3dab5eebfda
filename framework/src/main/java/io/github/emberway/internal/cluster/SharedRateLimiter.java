package io.github.emberway.internal.cluster;

import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.rate.LocalRateLimiter;
import io.github.emberway.internal.rate.RateLimiter;
import io.github.emberway.internal.rate.Traffic;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.steering.Steering;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * One machine's part of a pace that many machines share.
 *
 * <p>A shared document holds the server time up to which the job's allowance is spoken for. A
 * machine buys the next stretch by moving that time on, and waits until the stretch begins. Since a
 * stretch lasts a quarter of a second or more, the document gets at most four writes a second,
 * however many machines there are.
 */
final class SharedRateLimiter implements RateLimiter {
  private static final long LEAST_MICROS = 250_000;
  private static final double MICROS = 1e6;

  private final RpcClient rpc;
  private final String name;
  private final Tuning tuning;
  private final Steering steering;
  private final LocalRateLimiter local = LocalRateLimiter.unlimited();
  private final Map<Thread, Double> paid = new HashMap<>();
  private Traffic last = Traffic.NONE;
  private double creditMicros;
  private long usableAtNanos = System.nanoTime();

  SharedRateLimiter(RpcClient rpc, String name, Tuning tuning, Steering steering) {
    this.rpc = rpc;
    this.name = name;
    this.tuning = tuning;
    this.steering = steering;
  }

  @Override
  public synchronized int limit(int size) {
    double each = costOfEach();
    return local.limit(each == 0 ? size : (int) Math.max(1, Math.min(size, MICROS / each)));
  }

  @Override
  public synchronized long tryBook(int documents) {
    double cost = documents * costOfEach();
    if (cost > 0 && creditMicros < cost) {
      buy(Math.max(LEAST_MICROS, (long) Math.ceil(cost - creditMicros)));
    }
    long wait = usableAtNanos - System.nanoTime();
    wait = wait > 0 ? wait : local.tryBook(documents);
    if (wait == 0) {
      creditMicros -= cost;
      paid.put(Thread.currentThread(), cost);
    }
    return wait;
  }

  @Override
  public synchronized long settle(int booked, Traffic batch) {
    last = batch.byRamp().isEmpty() ? last : batch;
    creditMicros +=
        Objects.requireNonNullElse(paid.remove(Thread.currentThread()), 0.0)
            - MICROS
                * Math.max(
                    steering.ramps().secondsFor(batch), batch.secondsUnder(steering.cap(tuning)));
    return local.settle(booked, batch);
  }

  @Override
  public void overloaded() {
    local.overloaded();
  }

  /** How much of the job's time a document takes up, if it is written once. */
  private double costOfEach() {
    int cap = steering.cap(tuning);
    return Math.max(
        tuning.rampUp() ? MICROS / steering.ramps().slowestRate(last) : 0,
        cap == 0 ? 0 : MICROS / cap);
  }

  /** A purchase whose reply is lost is made again, which only slows the job a little. */
  private void buy(long micros) {
    Value now = Values.of(micros(rpc.get(name).readTime()));
    Write write =
        Writes.patch(name, StoredFields.newFields()).toBuilder()
            .addUpdateTransforms(
                FieldTransform.newBuilder().setFieldPath("bookedUntilMicros").setMaximum(now))
            .addUpdateTransforms(
                FieldTransform.newBuilder()
                    .setFieldPath("bookedUntilMicros")
                    .setIncrement(Values.of(micros)))
            .build();
    CommitResponse response = rpc.commitRepeatable(write);
    List<Value> results = response.getWriteResults(0).getTransformResultsList();
    long begins = results.get(1).getIntegerValue() - micros;
    usableAtNanos = System.nanoTime() + 1000 * (begins - micros(response.getCommitTime()));
    creditMicros += (double) micros;
  }

  private static long micros(Timestamp time) {
    return ChronoUnit.MICROS.between(Instant.EPOCH, Values.instant(time));
  }
}
