package io.github.emberway.internal.rate;

import com.google.common.collect.Sets;
import java.time.Duration;
import java.util.Set;
import java.util.function.LongSupplier;

/**
 * Tells overload from a hot document, which Firestore both answers with ABORTED, in the same words.
 * A hot document is in every commit that it aborts. Aborted commits with no document in common mean
 * overload. Thread-safe.
 */
public final class OverloadDetector {
  private static final long MEMORY_NANOS = Duration.ofSeconds(2).toNanos();

  private final LongSupplier nanoClock;
  private Set<String> suspects = Set.of();
  private long lastAt;

  public OverloadDetector(LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
  }

  /**
   * Notes that a commit to these documents was aborted, and returns whether that shows overload.
   */
  public synchronized boolean showsOverload(Set<String> written) {
    long now = nanoClock.getAsLong();
    boolean follows = !suspects.isEmpty() && now - lastAt < MEMORY_NANOS;
    Set<String> common = follows ? Set.copyOf(Sets.intersection(suspects, written)) : Set.of();
    suspects = common.isEmpty() ? written : common;
    lastAt = now;
    return follows && common.isEmpty();
  }
}
