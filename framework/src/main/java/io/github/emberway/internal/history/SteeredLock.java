package io.github.emberway.internal.history;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.steering.ControlPoller;
import io.github.emberway.internal.steering.Controls;
import io.github.emberway.internal.steering.RunObserver;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The lock as {@code migrate} and {@code undo} take it: they obey {@code pause} and {@code
 * throttle}. A pause is stored before its author looks at the lock, and a runner takes the lock
 * before it looks for a pause, so one of the two always sees the other.
 *
 * @param pauseWait how long a runner that has not begun waits for a pause to end; null for no limit
 */
public record SteeredLock(
    History history, LeaseWaiter lock, @Nullable Duration pauseWait, RunObserver observer) {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  /** See {@link LeaseWaiter#hold}. */
  public <T> Optional<T> hold(BooleanSupplier needed, BiFunction<Lease, StopRequest, T> work) {
    RunObserver.State end = RunObserver.State.FAILED;
    observer.entered(RunObserver.State.WAITING);
    try {
      Optional<T> result =
          awaitResume(needed)
              ? lock.hold(needed, (lease, stop) -> supervised(lease, work))
              : Optional.empty();
      result.ifPresent(done -> endThrottle());
      end = RunObserver.State.IDLE;
      return result;
    } catch (EmberwayException e) {
      end = e.code() == ErrorCode.INTERRUPTED ? RunObserver.State.IDLE : end;
      throw e;
    } finally {
      observer.entered(end);
    }
  }

  @SuppressWarnings("try") // The supervisor does its job by being open.
  private <T> T supervised(Lease lease, BiFunction<Lease, StopRequest, T> work) {
    try (RunSupervisor supervisor = new RunSupervisor(history.controls(), lease, observer)) {
      return work.apply(lease, lease.steering().stop());
    }
  }

  /** Waits without the lock, so that {@code repair} can run meanwhile. */
  private boolean awaitResume(BooleanSupplier needed) {
    Controls.Pause pause = history.controls().read().pause();
    if (pause == null) {
      return true;
    }
    if (!needed.getAsBoolean()) {
      return false;
    }
    observer.entered(RunObserver.State.PAUSED);
    LOG.warn(
        "Waiting{}, because migrations were {}. Run resume to let them go on.",
        pauseWait == null ? "" : " up to " + Text.duration(pauseWait),
        pause.describe());
    StopRequest stop = new StopRequest(history.rpc());
    long start = System.nanoTime();
    try {
      for (; pause != null; pause = history.controls().read().pause()) {
        Duration left =
            pauseWait == null
                ? ControlPoller.PERIOD
                : pauseWait.minusNanos(System.nanoTime() - start);
        if (left.isNegative()) {
          throw new EmberwayException(
              ErrorCode.LOCK_TIMEOUT,
              "Gave up waiting, because migrations were "
                  + pause.describe()
                  + ". Nothing was written. Run resume and try again, or raise lockWait.");
        }
        stop.sleep(Collections.min(List.of(left, ControlPoller.PERIOD)), () -> false);
        stop.throwIfRequested();
      }
    } finally {
      stop.restoreInterrupt();
    }
    observer.entered(RunObserver.State.WAITING);
    return needed.getAsBoolean();
  }

  /** After the lock is free, so that a throttle which has seen it held is always ended here. */
  private void endThrottle() {
    try {
      if (history.controls().read().throttle() > 0) {
        history.controls().throttle(0);
      }
    } catch (RpcException e) {
      LOG.warn(
          "If this run was throttled, the next one is too, since that could not be ended: {}",
          e.detail());
    }
  }
}
