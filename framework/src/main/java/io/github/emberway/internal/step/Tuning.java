package io.github.emberway.internal.step;

import java.time.Duration;
import java.util.stream.IntStream;

/**
 * How hard a step works. None of this changes its result.
 *
 * @param maxWritesPerSecond 0 for no cap
 * @param pause the rest that each worker takes between two batches
 */
public record Tuning(
    int batchSize, int concurrency, boolean rampUp, int maxWritesPerSecond, Duration pause) {
  public static final int MAX_BATCH_SIZE = 10_000;
  public static final int MAX_CONCURRENCY = 1_000;

  /** Applies a step's own tuning, where 0 is unset. A step can lower the cap but never raise it. */
  public Tuning forStep(int stepBatchSize, int stepConcurrency, int stepCap) {
    int cap = IntStream.of(maxWritesPerSecond, stepCap).filter(one -> one > 0).min().orElse(0);
    return new Tuning(
        stepBatchSize > 0 ? stepBatchSize : batchSize,
        stepConcurrency > 0 ? stepConcurrency : concurrency,
        rampUp,
        cap,
        pause);
  }
}
