package io.github.emberway.internal.rpc;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Uninterruptibles;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Asks a run to end early, and carries the reason. The first reason wins. Thread-safe. */
public final class StopRequest {
  private static final Duration TICK = Duration.ofMillis(50);

  private final AtomicReference<@Nullable RuntimeException> reason = new AtomicReference<>();
  private final RpcClient rpc;
  private volatile @Nullable Thread interrupted;

  public StopRequest(RpcClient rpc) {
    this.rpc = rpc;
  }

  public void request(RuntimeException why) {
    reason.compareAndSet(null, why);
    rpc.hurry();
  }

  /** Also takes an interrupt of the calling thread as a request; see {@link #restoreInterrupt}. */
  public boolean isRequested() {
    if (Thread.interrupted()) {
      interrupted = Thread.currentThread();
      request(
          new EmberwayException(
              ErrorCode.INTERRUPTED, "Stopped, because the thread was interrupted."));
    }
    return reason.get() != null;
  }

  public void throwIfRequested() {
    if (isRequested()) {
      throw requireNonNull(reason.get());
    }
  }

  /** Sleeps, but wakes soon after a request or after {@code wakeEarly} turns true. */
  public void sleep(Duration duration, BooleanSupplier wakeEarly) {
    long start = System.nanoTime();
    Duration left = duration;
    while (!left.isNegative() && !left.isZero() && !isRequested() && !wakeEarly.getAsBoolean()) {
      Uninterruptibles.sleepUninterruptibly(left.compareTo(TICK) < 0 ? left : TICK);
      left = duration.minusNanos(System.nanoTime() - start);
    }
  }

  /** Gives the caller back the interrupt that {@link #isRequested} took from it. */
  public void restoreInterrupt() {
    if (Thread.currentThread().equals(interrupted)) {
      Thread.currentThread().interrupt();
    }
  }
}
