package io.github.emberway.internal.migration;

import com.google.api.core.ApiFuture;
import com.google.api.core.ApiFutureCallback;
import com.google.api.core.ApiFutures;
import com.google.api.core.ForwardingApiFuture;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Notices a task that fails, and whose result the code never asks for. Thread-safe. */
final class UnheededTasks {
  /** Knows whether anybody has asked for its result. */
  private static final class Result<V> extends ForwardingApiFuture<V> {
    private volatile boolean heeded;

    Result(ApiFuture<V> task) {
      super(task);
    }

    @Override
    public V get() throws InterruptedException, ExecutionException {
      heeded = true;
      return super.get();
    }

    @Override
    public V get(long timeout, TimeUnit unit)
        throws InterruptedException, ExecutionException, TimeoutException {
      heeded = true;
      return super.get(timeout, unit);
    }

    @Override
    public void addListener(Runnable listener, Executor executor) {
      heeded = true;
      super.addListener(listener, executor);
    }
  }

  private static final int MOST_KEPT = 100;

  private final Queue<Result<?>> failed = new ConcurrentLinkedQueue<>();

  /** Returns the future for the code to have. */
  <V> ApiFuture<V> follow(ApiFuture<V> task, Runnable onEnd) {
    Result<V> result = new Result<>(task);
    ApiFutures.addCallback(
        task,
        new ApiFutureCallback<V>() {
          @Override
          public void onSuccess(@Nullable V value) {
            onEnd.run();
          }

          @Override
          public void onFailure(Throwable failure) {
            failed.removeIf(one -> one.heeded);
            if (failed.size() < MOST_KEPT) {
              failed.add(result);
            }
            onEnd.run();
          }
        },
        Runnable::run);
    return result;
  }

  boolean anyHasFailed() {
    return failed.stream().anyMatch(one -> !one.heeded);
  }
}
