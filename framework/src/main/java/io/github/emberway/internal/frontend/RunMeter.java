package io.github.emberway.internal.frontend;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationListener;
import io.github.emberway.internal.steering.RunObserver;
import io.github.emberway.internal.step.Counts;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/**
 * Keeps the figures of the runs that have it as a listener, for a front end to publish.
 * Thread-safe.
 */
public final class RunMeter implements MigrationListener, RunObserver {
  private final LongAdder read = new LongAdder();
  private final LongAdder written = new LongAdder();
  private final LongAdder skipped = new LongAdder();
  private final LongAdder conflicts = new LongAdder();
  private volatile State state = State.IDLE;
  private volatile double allowed = Double.NaN;

  public static List<String> states() {
    return Stream.of(State.values()).map(RunMeter::word).toList();
  }

  /** One of {@link #states}. */
  public String state() {
    return word(state);
  }

  public long read() {
    return read.sum();
  }

  public long written() {
    return written.sum();
  }

  public long skipped() {
    return skipped.sum();
  }

  public long conflicts() {
    return conflicts.sum();
  }

  /** 0 unless it is running; infinite for no limit; NaN in the first two seconds. */
  public double allowedWritesPerSecond() {
    return state == State.RUNNING ? allowed : 0;
  }

  @Override
  public void entered(State now) {
    state = now;
  }

  @Override
  public void counted(Counts batch) {
    read.add(batch.read());
    written.add(batch.written());
    skipped.add(batch.skipped());
  }

  @Override
  public void conflicted() {
    conflicts.increment();
  }

  @Override
  public void allowed(double writesPerSecond) {
    allowed = writesPerSecond;
  }

  /** Also for a run that was refused before it asked for the lock. */
  @Override
  public void onError(EmberwayException error) {
    state = error.code() == ErrorCode.INTERRUPTED ? State.IDLE : State.FAILED;
  }

  private static String word(State state) {
    return state.name().toLowerCase(Locale.ROOT);
  }
}
