package io.github.emberway.internal.javacheck;

import io.github.emberway.internal.step.Draft;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Calls a step's code for one document at a time, if that code shares an object which is not
 * thread-safe. A shared {@code SimpleDateFormat} would give one document the date of another, with
 * no error. Thread-safe.
 */
public final class Turns {
  private static final int MATCHES_ON_TRIAL = 20;
  private static final int CALLS_ON_TRIAL = 1_000;

  /** Most collections are tables that are only read, so those take turns only on trial. */
  private final List<Gauge> unguarded;

  private volatile boolean isFree;
  private boolean isForGood;
  private int calls;
  private int matches;

  Turns(boolean sharesAHelper, List<Gauge> gauges) {
    unguarded = gauges.stream().filter(gauge -> !gauge.isThreadSafe()).toList();
    isForGood = sharesAHelper;
    isFree = !isForGood && unguarded.isEmpty();
  }

  public <T extends @Nullable Object> T call(Callable<T> code) throws Exception {
    if (!isFree) {
      synchronized (this) {
        if (!isFree) {
          T result = code.call();
          judge(result instanceof Draft);
          return result;
        }
      }
    }
    return code.call();
  }

  private void judge(boolean hasMatched) {
    if (isForGood) {
      return;
    }
    calls++;
    matches += hasMatched ? 1 : 0;
    isForGood = unguarded.stream().anyMatch(Gauge::hasChanged);
    isFree = !isForGood && (matches >= MATCHES_ON_TRIAL || calls >= CALLS_ON_TRIAL);
  }
}
