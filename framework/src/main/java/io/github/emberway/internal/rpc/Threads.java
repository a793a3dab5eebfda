package io.github.emberway.internal.rpc;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;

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

  /** Ends a pool and waits for the work that it has taken on, however long that takes. */
  public static void finish(ExecutorService pool) {
    pool.shutdown();
    Uninterruptibles.awaitTerminationUninterruptibly(pool);
  }
}
