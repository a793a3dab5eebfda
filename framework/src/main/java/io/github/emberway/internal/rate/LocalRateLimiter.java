package io.github.emberway.internal.rate;

import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Spaces a step's batches out: by the ramps of its collections, by the user's cap, and by backing
 * off when the server is overloaded. Thread-safe.
 *
 * <p>A batch books its turn before it reads, because waiting between a read and its commit would
 * invite conflicts. What it turns out not to need is handed back. Which collections it writes is
 * not known by then, so it is taken to be like the last one, and waits again only if it is not.
 */
public final class LocalRateLimiter implements RateLimiter {
  private static final double NANOS = 1e9;
  private static final double RECOVERY_EACH_SECOND = 1.5;
  private static final double SLOWEST = 50;

  /** Batches that wait longer before their commits have begun to queue. */
  private static final double SHORT_WAIT = 0.25;

  private final @Nullable Ramps ramps;
  private final IntSupplier cap;
  private final LongSupplier nanoClock;
  private final long start;
  private Traffic last = Traffic.NONE;
  private double nextRead;
  private double nextWrite;
  private double writeRate = Double.POSITIVE_INFINITY;
  private double backedOffTo = Double.POSITIVE_INFINITY;
  private double backedOffAt;
  private double recent;
  private double recentAt;

  /**
   * Starts once the step before has used its time up.
   *
   * @param ramps null for a step that follows none
   * @param cap the most writes a second, or 0 for none. It may change at any time
   */
  public LocalRateLimiter(@Nullable Ramps ramps, IntSupplier cap, LongSupplier nanoClock) {
    this.ramps = ramps;
    this.cap = cap;
    this.nanoClock = nanoClock;
    this.start = nanoClock.getAsLong();
    this.nextRead = ramps == null ? 0 : ramps.beginStep();
  }

  public static LocalRateLimiter unlimited() {
    return new LocalRateLimiter(null, () -> 0, System::nanoTime);
  }

  @Override
  public synchronized int limit(int size) {
    double now = now();
    double byRamps = ramps == null ? size : Math.min(size, ramps.slowestRate(last));
    return (int) Math.max(1, Math.min(byRamps, Math.min(backedOffRate(now), writeRate(now))));
  }

  @Override
  public synchronized long tryBook(int documents) {
    double now = now();
    double writes = writeRate(now);
    double wait = Math.max(nextRead, nextWrite) - now;
    if (wait > 0) {
      return (long) Math.ceil(wait * NANOS);
    }
    nextRead = now + expectedSeconds(documents, now);
    nextWrite = now + documents / writes;
    return 0;
  }

  @Override
  public synchronized long settle(int booked, Traffic batch) {
    double now = now();
    double writes = writeRate(now);
    nextWrite += (batch.written() - booked) / writes;
    nextRead += expectedSeconds(batch.read(), now) - expectedSeconds(booked, now);
    recent = recentRate(now) + batch.read();
    recentAt = now;
    if (ramps == null || batch.byRamp().isEmpty()) {
      return 0;
    }
    last = batch;
    double needed = ramps.secondsFor(batch);
    double wait = ramps.reserve(batch);
    if (wait > SHORT_WAIT || needed > 1) {
      nextRead = Math.max(nextRead, now + wait + needed);
    }
    return (long) (wait * NANOS);
  }

  /** Halves the pace, at most once a second however many workers report the same storm. */
  @Override
  public synchronized void overloaded() {
    double now = now();
    if (Double.isInfinite(backedOffTo) || now - backedOffAt > 1) {
      backedOffTo = Math.max(SLOWEST, Math.min(backedOffRate(now), recentRate(now)) / 2);
      backedOffAt = now;
    }
  }

  /** The guess for the ramps is at most a second, since the last batch may have been unusual. */
  private double expectedSeconds(long documents, double now) {
    double each =
        ramps == null
            ? 0
            : last.read() == 0 ? 1 / Ramp.START : ramps.secondsFor(last) / last.read();
    return Math.max(Math.min(1, documents * each), documents / backedOffRate(now));
  }

  private double backedOffRate(double now) {
    return backedOffTo * Math.pow(RECOVERY_EACH_SECOND, now - backedOffAt);
  }

  /**
   * Under a new cap, the writes that are still to be waited for take the time that it gives them.
   */
  private double writeRate(double now) {
    int wanted = cap.getAsInt();
    double rate = wanted > 0 ? wanted : Double.POSITIVE_INFINITY;
    if (rate != writeRate && nextWrite > now) {
      nextWrite = now + Math.min(nextWrite - now, (nextWrite - now) * writeRate / rate);
    }
    writeRate = rate;
    return rate;
  }

  /** Documents a second, averaged over about the last second. */
  private double recentRate(double now) {
    return recent * Math.exp(recentAt - now);
  }

  private double now() {
    return (nanoClock.getAsLong() - start) / NANOS;
  }
}
