package io.github.emberway.internal.history;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.ShutdownHook;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.text.Text;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Waits for a lock.
 *
 * @param name the full name of the lock's document
 */
public record LeaseWaiter(RpcClient rpc, String name, Duration lease, Duration lockWait) {
  private static final Logger LOG = LoggerFactory.getLogger(LeaseWaiter.class);
  private static final long LONGEST_POLL_MILLIS = 1_000;
  private static final int POLLS_PER_RECHECK = 5;

  /**
   * Does {@code work} while holding the lease. SIGTERM and interrupts reach it as a {@link
   * StopRequest}.
   *
   * @param needed is asked now and then during a wait; when it turns false, so does the wait
   * @return empty if the work was no longer needed
   */
  @SuppressWarnings("try") // The hook does its job by being open.
  public <T> Optional<T> hold(BooleanSupplier needed, BiFunction<Lease, StopRequest, T> work) {
    StopRequest stop = new StopRequest(rpc);
    try (ShutdownHook hook = new ShutdownHook(stop);
        Lease held = acquire(needed, stop)) {
      return held == null ? Optional.empty() : Optional.of(work.apply(held, stop));
    } finally {
      stop.restoreInterrupt();
    }
  }

  private @Nullable Lease acquire(BooleanSupplier needed, StopRequest stop) {
    long start = System.nanoTime();
    String announced = "";
    for (int polls = 0; ; polls++) {
      stop.throwIfRequested();
      Page page = rpc.get(name);
      LockHolder holder = LockHolder.of(page.last(), page.readTime()).orElse(null);
      if (polls > 0
          && (holder == null || polls % POLLS_PER_RECHECK == 0)
          && !needed.getAsBoolean()) {
        return null;
      }
      if (holder == null) {
        Lease held = Lease.tryAcquire(rpc, page.last(), lease, stop);
        if (held != null) {
          return held;
        }
        continue;
      }
      String why =
          "the lock, which "
              + Text.safe(holder.name())
              + " holds"
              + (holder.isPaused() ? " while it is paused" : "");
      Duration left = lockWait.minusNanos(System.nanoTime() - start);
      if (left.isNegative()) {
        throw new EmberwayException(
            ErrorCode.LOCK_TIMEOUT,
            "Gave up after waiting "
                + Text.duration(lockWait)
                + " for "
                + why
                + ". Run info to see its progress, and try again later or raise lockWait. The"
                + " lock of a runner that has died frees itself.");
      }
      if (!announced.equals(why)) {
        LOG.info("Waiting up to {} for {}.", Text.duration(lockWait), why);
        announced = why;
      }
      long millis = Math.min(LONGEST_POLL_MILLIS, 100L * (polls + 1));
      stop.sleep(
          Duration.ofMillis(
              Math.min(
                  left.toMillis() + 1, ThreadLocalRandom.current().nextLong(millis / 2, millis))),
          () -> false);
    }
  }
}
