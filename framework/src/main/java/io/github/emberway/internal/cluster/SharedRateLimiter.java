package io.github.emberway.internal.cluster;

import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.DocumentTransform.FieldTransform;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.rate.LocalRateLimiter;
import io.github.emberway.internal.rate.RateLimiter;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.step.RampRule;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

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
  private final LocalRateLimiter local;
  private double creditMicros;
  private long usableAtNanos = System.nanoTime();
  private long jobSeconds;

  SharedRateLimiter(RpcClient rpc, String name, Tuning tuning) {
    this.rpc = rpc;
    this.name = name;
    this.tuning = tuning;
    this.local =
        new LocalRateLimiter(
            new Tuning(tuning.batchSize(), tuning.concurrency(), false, 0, Duration.ZERO),
            System::nanoTime);
  }

  @Override
  public synchronized int limit(int size) {
    double each = cost(1, 1);
    return local.limit(each == 0 ? size : (int) Math.max(1, Math.min(size, MICROS / each)));
  }

  @Override
  public synchronized long tryBook(int documents) {
    double cost = cost(documents, documents);
    if (creditMicros < cost) {
      buy(Math.max(LEAST_MICROS, (long) Math.ceil(cost - creditMicros)));
    }
    long wait = usableAtNanos - System.nanoTime();
    wait = wait > 0 ? wait : local.tryBook(documents);
    creditMicros -= wait == 0 ? cost : 0;
    return wait;
  }

  @Override
  public synchronized void settle(int booked, int read, int written) {
    creditMicros += cost(booked, booked) - cost(read, written);
    local.settle(booked, read, written);
  }

  @Override
  public void overloaded() {
    local.overloaded();
  }

  /** How much of the job's time these documents take up. */
  private double cost(int read, int written) {
    double byRamp = tuning.rampUp() ? Math.max(read, written) / RampRule.rate(jobSeconds) : 0;
    return MICROS
        * Math.max(
            byRamp,
            tuning.maxWritesPerSecond() == 0 ? 0 : (double) written / tuning.maxWritesPerSecond());
  }

  /** A purchase whose reply is lost is made again, which only slows the job a little. */
  private void buy(long micros) {
    Value now = Values.of(micros(rpc.get(name).readTime()));
    Write write =
        Writes.patch(name, StoredFields.newFields()).toBuilder()
            .addUpdateTransforms(
                FieldTransform.newBuilder().setFieldPath("startMicros").setMinimum(now))
            .addUpdateTransforms(
                FieldTransform.newBuilder().setFieldPath("bookedUntilMicros").setMaximum(now))
            .addUpdateTransforms(
                FieldTransform.newBuilder()
                    .setFieldPath("bookedUntilMicros")
                    .setIncrement(Values.of(micros)))
            .build();
    CommitResponse response = rpc.commitRepeatable(write);
    List<Value> results = response.getWriteResults(0).getTransformResultsList();
    long begins = results.get(2).getIntegerValue() - micros;
    usableAtNanos = System.nanoTime() + 1000 * (begins - micros(response.getCommitTime()));
    jobSeconds = (begins - results.get(0).getIntegerValue()) / 1_000_000;
    creditMicros += (double) micros;
  }

  private static long micros(Timestamp time) {
    return ChronoUnit.MICROS.between(Instant.EPOCH, Values.instant(time));
  }
}
