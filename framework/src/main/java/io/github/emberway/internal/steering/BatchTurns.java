package io.github.emberway.internal.steering;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.firestore.v1.Document;
import io.github.emberway.internal.rate.RateLimiter;
import io.github.emberway.internal.rate.Traffic;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Step;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Makes the workers of one step wait: for the rate limiter, and for the end of a pause. */
public record BatchTurns(
    Step step, RateLimiter limiter, Steering steering, BooleanSupplier halted) {
  private static final long TICK_NANOS = 100_000_000;
  private static final int LOOKS_FOR_RELEASE = 60;

  /** Returns how many documents the next batch may take: 0 if the step is halted. */
  public int await(int wanted) {
    while (!halted.getAsBoolean()) {
      int size = limiter.limit(wanted);
      long wait = steering.isPaused() ? TICK_NANOS : limiter.tryBook(size);
      if (wait == 0) {
        return size;
      }
      sleepBriefly(wait);
    }
    return 0;
  }

  /** Notes what a batch has read and is to write, and waits if that is more than was expected. */
  public void settle(int booked, List<Document> page, List<Change> changes) {
    Traffic traffic =
        step.tuning().rampUp()
            ? Traffic.of(step.selection(), page.size(), page, changes)
            : new Traffic(page.size(), changes.size(), Map.of());
    steering.count(traffic);
    long until = System.nanoTime() + limiter.settle(booked, traffic);
    while (until - System.nanoTime() > 0 && !halted.getAsBoolean()) {
      sleepBriefly(until - System.nanoTime());
    }
  }

  /**
   * Waits for as long as a launcher holds a range, and returns whether it has let go. Once the
   * pause is over, one that does not has died.
   */
  public boolean awaitRelease(BooleanSupplier isHeld) {
    for (int looks = 0; looks < LOOKS_FOR_RELEASE && !halted.getAsBoolean(); ) {
      if (steering.isPaused()) {
        looks = 0;
        sleepBriefly(TICK_NANOS);
      } else if (isHeld.getAsBoolean()) {
        looks++;
        Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(1));
      } else {
        return true;
      }
    }
    return false;
  }

  private static void sleepBriefly(long nanos) {
    Uninterruptibles.sleepUninterruptibly(Math.min(nanos, TICK_NANOS), TimeUnit.NANOSECONDS);
  }
}
