package io.github.emberway.internal.rpc;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Spaces out the attempts at one call, and gives up when they have failed for too long. */
public final class Backoff {
  private static final long FIRST_MILLIS = 50;
  private static final long BRIEF_MILLIS = 400;
  private static final long LONGEST_MILLIS = 5_000;

  private final Deadlines deadlines;
  private long ceilingMillis = FIRST_MILLIS;
  private long since = System.nanoTime();
  private boolean failing;

  Backoff(Deadlines deadlines) {
    this.deadlines = deadlines;
  }

  /** Waits before the next attempt, or throws {@code failure} if there is to be none. */
  public void pause(RpcException failure) {
    if (!pause(LONGEST_MILLIS, failure.isUnconnected())) {
      throw failure;
    }
  }

  /**
   * Waits to race another writer again, where more tries are more chances. False if the time is up.
   */
  public boolean pauseBriefly() {
    return pause(BRIEF_MILLIS, false);
  }

  private boolean pause(long longestMillis, boolean unconnected) {
    if (!failing && !deadlines.countFirstAttempt()) {
      // A call that used up its whole deadline still deserves retries.
      since = System.nanoTime();
    }
    failing = true;
    long left = deadlines.forRetrying(unconnected).minusNanos(System.nanoTime() - since).toMillis();
    if (left <= 0) {
      return false;
    }
    long millis = ThreadLocalRandom.current().nextLong(ceilingMillis / 2, ceilingMillis);
    ceilingMillis = Math.min(longestMillis, ceilingMillis * 2);
    Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(Math.min(millis, left)));
    return true;
  }

  public void reset() {
    failing = false;
    since = System.nanoTime();
    ceilingMillis = FIRST_MILLIS;
  }
}
