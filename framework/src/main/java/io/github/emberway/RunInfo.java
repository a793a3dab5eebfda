package io.github.emberway;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * How the runners on a history are being steered, and how fast the one at work is. Its figures are
 * a few seconds old. Immutable. Not for you to implement.
 */
public interface RunInfo {
  /** Returns the user and machine that hold the lock. */
  Optional<String> runner();

  /** Returns who has paused the runners, if they are paused. */
  Optional<String> pausedBy();

  /** Returns when they were paused, by the server's clock. */
  Optional<Instant> pausedAt();

  /** Returns the cap that {@link Emberway#throttle()} has stored. */
  OptionalInt maxWritesPerSecond();

  /** Returns how many documents the step under way has lately been through each second. */
  OptionalLong documentsPerSecond();

  /**
   * Returns an estimate for the rest of the step under way. During a pause, it counts from the
   * resume.
   */
  Optional<Duration> timeLeft();
}
