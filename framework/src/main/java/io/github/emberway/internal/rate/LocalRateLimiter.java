package io.github.emberway.internal.rate;

import io.github.emberway.internal.step.RampRule;
import io.github.emberway.internal.step.Tuning;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Spaces a step's batches out: by Google's 500/50/5 ramp, by the user's cap, and by backing off
 * when the server is overloaded. Thread-safe.
 *
 * <p>A batch books its turn before it reads, because waiting between a read and its commit would
 * invite conflicts. What it turns out not to need is handed back.
 */
public final class LocalRateLimiter implements RateLimiter {
  private static final double NANOS = 1e9;

  private static final double GROWTH = 1.5;
  private static final double RECOVERY_STEP_NANOS = NANOS;
  private static final double SLOWEST = 50;

  private final Tuning tuning;
  private final LongSupplier clock;
  private final long start;
  private long nextRead;
  private long nextWrite;
  private double throttle = Double.POSITIVE_INFINITY;
  private long throttledAt;
  private double recent;
  private long recentAt;

  public LocalRateLimiter(Tuning tuning, LongSupplier nanoClock) {
    this.tuning = tuning;
    this.clock = nanoClock;
    this.start = nanoClock.getAsLong();
  }

  @Override
  public synchronized int limit(int size) {
    return (int) Math.max(1, Math.min(size, Math.min(documentRate(now()), writeRate())));
  }

  @Override
  public synchronized long tryBook(int documents) {
    long now = now();
    long wait = Math.max(nextRead, nextWrite) - now;
    if (wait > 0) {
      return wait;
    }
    nextRead = now + nanos(documents, documentRate(now));
    nextWrite = now + nanos(documents, writeRate());
    return 0;
  }

  @Override
  public synchronized void settle(int booked, int read, int written) {
    long now = now();
    nextRead += nanos(Math.max(read, written) - booked, documentRate(now));
    nextWrite += nanos(written - booked, writeRate());
    recent = recentRate(now) + read;
    recentAt = now;
  }

  /** Halves the pace, at most once a second however many workers report the same storm. */
  @Override
  public synchronized void overloaded() {
    long now = now();
    if (Double.isInfinite(throttle) || now - throttledAt > NANOS) {
      throttle = Math.max(SLOWEST, Math.min(documentRate(now), recentRate(now)) / 2);
      throttledAt = now;
    }
  }

  private double documentRate(long now) {
    double ramp =
        tuning.rampUp()
            ? RampRule.rate(TimeUnit.NANOSECONDS.toSeconds(now))
            : Double.POSITIVE_INFINITY;
    return Math.min(ramp, throttle * Math.pow(GROWTH, (now - throttledAt) / RECOVERY_STEP_NANOS));
  }

  private double writeRate() {
    return tuning.maxWritesPerSecond() > 0 ? tuning.maxWritesPerSecond() : Double.POSITIVE_INFINITY;
  }

  /** Documents a second, averaged over about the last second. */
  private double recentRate(long now) {
    return recent * Math.exp((recentAt - now) / NANOS);
  }

  private long now() {
    return clock.getAsLong() - start;
  }

  private static long nanos(int documents, double rate) {
    return (long) (documents * NANOS / rate);
  }
}
