package io.github.emberway.internal.step;

import java.time.Duration;

/**
 * How hard a step works. None of this changes its result.
 *
 * @param maxWritesPerSecond 0 for no cap
 * @param stepCap the part of that which the step itself asks for, and no throttle can raise
 * @param pause the rest that each worker takes between two batches
 * @param defaultSizes whether the user has set neither the batch size nor the concurrency
 * @param allowScans whether a large step may run though no index serves it
 */
public record Tuning(
    int batchSize,
    int concurrency,
    boolean rampUp,
    int maxWritesPerSecond,
    int stepCap,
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
    this(batchSize, concurrency, rampUp, maxWritesPerSecond, 0, pause, false, false);
  }

  /** Applies a step's own tuning, where 0 is unset. A step can lower the cap but never raise it. */
  public Tuning forStep(int stepBatchSize, int stepConcurrency, int cap) {
    return new Tuning(
        stepBatchSize > 0 ? stepBatchSize : batchSize,
        stepConcurrency > 0 ? stepConcurrency : concurrency,
        rampUp,
        lowerCap(maxWritesPerSecond, cap),
        lowerCap(stepCap, cap),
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

  /** The cap while a throttle takes the setting's place. For both, 0 is none. */
  public int capUnder(int throttle) {
    return throttle == 0 ? maxWritesPerSecond : lowerCap(throttle, stepCap);
  }

  /** For each, 0 is none. */
  public static int lowerCap(int cap, int another) {
    return cap == 0 || another == 0 ? cap + another : Math.min(cap, another);
  }
}
