package io.github.emberway.internal.rpc;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes Emberway's threads: named, and never in the way of the JVM's exit. */
public final class Threads {
  private Threads() {}

  public static ThreadFactory named(String job) {
    return new ThreadFactoryBuilder()
        .setDaemon(true)
        .setNameFormat("emberway-" + job + "-%d")
        .build();
  }

  public static boolean isOurs(Thread thread) {
    return thread.getName().startsWith("emberway-");
  }

  /**
   * Returns once no task runs any more. After a failure it starts no further one, and throws that.
   */
  public static <T> void runAll(Executor pool, List<T> items, Consumer<T> task) {
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    CountDownLatch open = new CountDownLatch(items.size());
    for (T item : items) {
      pool.execute(
          () -> {
            try {
              if (failure.get() == null) {
                task.accept(item);
              }
            } catch (RuntimeException | Error e) {
              failure.compareAndSet(null, e);
            } finally {
              open.countDown();
            }
          });
    }
    Uninterruptibles.awaitUninterruptibly(open);
    Optional.ofNullable(failure.get()).ifPresent(Throwables::throwIfUnchecked);
  }

  /** Ends a pool and waits for the work that it has taken on, however long that takes. */
  public static void finish(ExecutorService pool) {
    pool.shutdown();
    Uninterruptibles.awaitTerminationUninterruptibly(pool);
  }
}
