package io.github.emberway.internal.steering;

import com.google.common.primitives.Ints;
import io.github.emberway.internal.rate.Traffic;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.text.Text;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Works out the rate and the time left of the step under way, from its last half minute. */
public final class SpeedMeter {
  private static final int MOST_SAMPLES = 15;

  /** A step that uses this much of its ramp or its cap is taken to speed up with them. */
  private static final double AT_ITS_LIMIT = 0.8;

  private record Sample(double seconds, long read, Traffic traffic) {}

  private final Steering steering;
  private final Deque<Sample> samples = new ArrayDeque<>();
  private @Nullable StepUnderWay step;
  private long read;
  private long sampledAt;
  private int cap;
  private RunStatus last = RunStatus.NONE;

  public SpeedMeter(Steering steering) {
    this.steering = steering;
  }

  /** {@code idle} says that the run has been paused since the last call. Not thread-safe. */
  public RunStatus measure(boolean idle) {
    StepUnderWay current = steering.step();
    if (current == null) {
      return RunStatus.NONE;
    }
    StepUnderWay.Position now = current.position();
    Tuning tuning = current.step().tuning();
    if (!current.equals(step)) {
      step = current;
      read = current.start().read();
      sampledAt = current.start().nanos();
      cap = steering.cap(tuning);
      samples.clear();
      last = RunStatus.NONE;
    }
    Sample sample =
        new Sample((now.nanos() - sampledAt) / 1e9, now.read() - read, steering.takeTraffic());
    sampledAt = now.nanos();
    read = now.read();
    if (!idle) {
      samples.add(sample);
    }
    if (samples.size() > MOST_SAMPLES) {
      samples.remove();
    }
    last = status(current.step(), now);
    if (cap != steering.cap(tuning)) {
      // What came before a throttle says nothing of what comes after it.
      cap = steering.cap(tuning);
      samples.clear();
    }
    return last;
  }

  private RunStatus status(Step of, StepUnderWay.Position now) {
    double seconds = samples.stream().mapToDouble(Sample::seconds).sum();
    long done = samples.stream().mapToLong(Sample::read).sum();
    Traffic traffic = samples.stream().map(Sample::traffic).reduce(Traffic.NONE, Traffic::plus);
    int limit = steering.cap(of.tuning());
    long byRamp = of.tuning().rampUp() ? (long) steering.ramps().slowestRate(traffic) : 0;
    long secondsLeft = last.secondsLeft();
    if (done > 0 && now.total() > 0) {
      double times = (double) Math.max(0, now.total() - now.read()) / done;
      Traffic left = traffic.scaled(count -> Math.round(count * times));
      boolean speedsUp =
          Math.max(steering.ramps().secondsFor(traffic), traffic.secondsUnder(cap))
              >= AT_ITS_LIMIT * seconds;
      secondsLeft =
          Math.round(
              steering
                  .ramps()
                  .forForecast()
                  .simulate(
                      left, Math.max(left.secondsUnder(limit), speedsUp ? 0 : times * seconds)));
    }
    return new RunStatus(
        "",
        Text.shorten(of.label(), 200),
        now.read(),
        now.total(),
        seconds == 0 ? 0 : Math.round(done / seconds),
        Tuning.lowerCap(limit, Ints.saturatedCast(byRamp)),
        secondsLeft);
  }
}
