package io.github.emberway.internal.steering;

import io.github.emberway.internal.step.Counts;

/** Hears how a run of {@code migrate} or {@code undo} is going, from many threads. */
public interface RunObserver {
  RunObserver NONE = new RunObserver() {};

  /** What the runner is doing. */
  enum State {
    IDLE,
    WAITING,
    RUNNING,
    PAUSED,
    FAILED
  }

  default void entered(State state) {}

  /** A batch has landed. */
  default void counted(Counts batch) {}

  /** A batch has lost to another writer, and is read again. */
  default void conflicted() {}

  /** The lower of the cap and the ramp is now this, which is infinite if there is neither. */
  default void allowed(double writesPerSecond) {}
}
