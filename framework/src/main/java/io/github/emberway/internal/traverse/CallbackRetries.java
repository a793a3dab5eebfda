package io.github.emberway.internal.traverse;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** How often a user's function is tried again, and how long to wait before each retry. */
record CallbackRetries(long count, IntFunction<Duration> delay) {
  static final CallbackRetries NONE = new CallbackRetries(0, retry -> Duration.ZERO);

  /** {@code waitFor} sleeps, and returns false if the walk has ended meanwhile. */
  <T> @Nullable T call(Callable<@Nullable T> function, Predicate<Duration> waitFor)
      throws Exception {
    for (int retry = 0; ; retry++) {
      try {
        return function.call();
      } catch (Exception e) {
        if (e instanceof InterruptedException
            || retry >= count
            || !waitFor.test(delay.apply(retry))) {
          throw e;
        }
      }
    }
  }
}
