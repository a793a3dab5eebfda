package io.github.emberway.internal.steering;

import io.github.emberway.internal.rate.LocalRateLimiter;
import io.github.emberway.internal.rate.Ramps;
import io.github.emberway.internal.rate.RateLimiter;
import io.github.emberway.internal.rate.Traffic;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.step.Tuning;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one process has been told, and the gate by which its writes obey a pause. Thread-safe.
 *
 * <p>Every write passes the gate, and is counted while it is under way. So once a pause has closed
 * the gate and the count is 0, the process has stopped writing.
 */
public final class Steering {
  private static final Duration LONG = Duration.ofDays(1);

  private final StopRequest stop;
  private final Ramps ramps = new Ramps(System::nanoTime);
  private volatile RunObserver observer = RunObserver.NONE;
  private volatile boolean paused;
  private volatile int throttle;
  private volatile @Nullable StepUnderWay step;
  private int writing;
  private boolean inUsersCode;
  private Traffic traffic = Traffic.NONE;

  public Steering(StopRequest stop) {
    this.stop = stop;
  }

  public StopRequest stop() {
    return stop;
  }

  public void reportTo(RunObserver another) {
    observer = another;
  }

  public RunObserver observer() {
    return observer;
  }

  public Ramps ramps() {
    return ramps;
  }

  public synchronized void obey(Controls controls) {
    paused = controls.pause() != null;
    throttle = controls.throttle();
  }

  public boolean isPaused() {
    return paused;
  }

  /** The most writes a second for a step with this tuning, or 0 for no cap. */
  public int cap(Tuning tuning) {
    return tuning.capUnder(throttle);
  }

  public RateLimiter limiterFor(Tuning tuning) {
    return new LocalRateLimiter(
        tuning.rampUp() ? ramps : null, () -> cap(tuning), System::nanoTime);
  }

  /** Empty if the write was not made. */
  public <T> Optional<T> unlessPaused(Supplier<T> write) {
    return enter(false) ? Optional.of(thenLeave(write)) : Optional.empty();
  }

  /** Waits for the pause to end. A run that is asked to stop goes ahead, to record that. */
  public <T> T whenAllowed(Supplier<T> write) {
    while (!enter(stop.isRequested())) {
      stop.sleep(LONG, () -> !paused);
    }
    return thenLeave(write);
  }

  /** A Java migration can write through the plain client, so all its own code counts as a write. */
  public void enterUsersCode() {
    whenAllowed(
        () -> {
          stop.throwIfRequested();
          return setInUsersCode(true);
        });
  }

  public void leaveUsersCode() {
    setInUsersCode(false);
  }

  /** Does the work as the step that is under way, which begins only when there is no pause. */
  public <T> T during(StepUnderWay begun, Supplier<T> work) {
    whenAllowed(
        () -> {
          takeTraffic();
          step = begun;
          return begun;
        });
    try {
      stop.throwIfRequested();
      return work.get();
    } finally {
      step = null;
    }
  }

  public @Nullable StepUnderWay step() {
    return step;
  }

  /** Waits a little for the writes under way, and says whether they have ended. */
  public boolean awaitQuiet() {
    stop.sleep(ControlPoller.PERIOD, this::isQuiet);
    return isQuiet();
  }

  public synchronized void count(Traffic more) {
    traffic = traffic.plus(more);
  }

  /** What has been counted since the last call. */
  public synchronized Traffic takeTraffic() {
    Traffic taken = traffic;
    traffic = Traffic.NONE;
    return taken;
  }

  private synchronized boolean isQuiet() {
    return writing == 0 && !inUsersCode;
  }

  private synchronized boolean setInUsersCode(boolean inside) {
    inUsersCode = inside;
    return inside;
  }

  private synchronized boolean enter(boolean despitePause) {
    boolean open = !paused || despitePause;
    writing += open ? 1 : 0;
    return open;
  }

  private <T> T thenLeave(Supplier<T> write) {
    try {
      return write.get();
    } finally {
      synchronized (this) {
        writing--;
      }
    }
  }
}
