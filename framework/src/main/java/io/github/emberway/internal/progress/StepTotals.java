package io.github.emberway.internal.progress;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Running totals over a step's ranges. The stored counts come from checkpoints, not from here. */
public final class StepTotals {
  private record Share(long read, long skipped, long listed) {}

  private final Map<String, Share> shares = new HashMap<>();
  private long read;
  private long skipped;
  private long skippedElsewhere;
  private long listed;
  private long estimate;
  private @Nullable CompletableFuture<Long> count;

  public synchronized void record(Checkpoint range, int pendingSkips) {
    Share now =
        new Share(
            range.counts().read(),
            range.counts().skipped() + pendingSkips,
            range.listed() ? range.total() : 0);
    Share before = Objects.requireNonNullElse(shares.put(range.name(), now), new Share(0, 0, 0));
    read += now.read() - before.read();
    skipped += now.skipped() - before.skipped();
    listed += now.listed() - before.listed();
    estimate = range.listed() ? 0 : Math.max(estimate, range.total());
  }

  /** Takes in the skips of the ranges that other machines work on. */
  public synchronized void recordSkipsElsewhere(List<Checkpoint> ranges) {
    long now =
        ranges.stream()
            .filter(range -> !shares.containsKey(range.name()))
            .mapToLong(range -> range.counts().skipped())
            .sum();
    skipped += now - skippedElsewhere;
    skippedElsewhere = now;
  }

  /** Sets skips aside for a batch that is about to commit, unless they would pass the limit. */
  public synchronized boolean reserveSkips(Checkpoint range, int more, long limit) {
    if (skipped + more > limit) {
      return false;
    }
    record(range, more);
    return true;
  }

  public synchronized long read() {
    return read;
  }

  public synchronized long skipped() {
    return skipped;
  }

  /** 0 if it is not known. A count that fails costs only the estimate. */
  public synchronized long total() {
    if (estimate == 0 && count != null && count.isDone() && !count.isCompletedExceptionally()) {
      estimate = count.join();
    }
    return listed + estimate;
  }

  /** Without a total, a step that has come this far is taken to have as much again to go. */
  public synchronized boolean hasLeft(long documents) {
    long total = total();
    return (total > read ? total - read : read - total) >= documents;
  }

  public synchronized void countOnce(Supplier<CompletableFuture<Long>> start) {
    if (count == null && estimate == 0) {
      count = start.get();
    }
  }

  public synchronized void stopCounting() {
    if (count != null) {
      count.cancel(false);
    }
  }
}
