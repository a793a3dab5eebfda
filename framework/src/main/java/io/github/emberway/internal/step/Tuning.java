package io.github.emberway.internal.step;

import java.time.Duration;
import java.util.stream.IntStream;

/**
 * How hard a step works. None of this changes its result.
 *
 * @param maxWritesPerSecond 0 for no cap
 * @param pause the rest that each worker takes between two batches
 * @param defaultSizes whether the user has set neither the batch size nor the concurrency
 * @param allowScans whether a large step may run though no index serves it
 */
public record Tuning(
    int batchSize,
    int concurrency,
    boolean rampUp,
    int maxWritesPerSecond,
    Duration pause,
    boolean defaultSizes,
    boolean allowScans) {
  public static final int MAX_BATCH_SIZE = 10_000;
  public static final int MAX_CONCURRENCY = 1_000;

  private static final int YAML_BATCH_SIZE = 500;

  /** With less heap for each document under way, collecting garbage costs more than is gained. */
  private static final long HEAP_PER_DOCUMENT = 32 << 10;

  private static final int LEAST_CONCURRENCY = 8;

  public Tuning(
      int batchSize, int concurrency, boolean rampUp, int maxWritesPerSecond, Duration pause) {
    this(batchSize, concurrency, rampUp, maxWritesPerSecond, pause, false, false);
  }

  /** Applies a step's own tuning, where 0 is unset. A step can lower the cap but never raise it. */
  public Tuning forStep(int stepBatchSize, int stepConcurrency, int stepCap) {
    int cap = IntStream.of(maxWritesPerSecond, stepCap).filter(one -> one > 0).min().orElse(0);
    return new Tuning(
        stepBatchSize > 0 ? stepBatchSize : batchSize,
        stepConcurrency > 0 ? stepConcurrency : concurrency,
        rampUp,
        cap,
        pause,
        defaultSizes && stepBatchSize == 0 && stepConcurrency == 0,
        allowScans);
  }

  /**
   * Larger batches, unless the user has chosen sizes, because a call costs as much CPU as dozens of
   * documents. Java steps keep the smaller ones, which their hooks may count on.
   */
  public Tuning forYaml(long heapBytes) {
    long fit = Math.max(LEAST_CONCURRENCY, heapBytes / HEAP_PER_DOCUMENT / YAML_BATCH_SIZE);
    return defaultSizes ? forStep(YAML_BATCH_SIZE, (int) Math.min(concurrency, fit), 0) : this;
  }
}
