package io.github.emberway.benchmarks;

import io.grpc.ForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/** Counts the calls, and holds each back for a while, without holding a thread. */
record Latency(Duration delay, Executor executor, LongAdder calls) implements ServerInterceptor {
  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    calls.increment();
    // The handler relies on never being called from two threads at once.
    Object turn = new Object();
    return new ForwardingServerCallListener.SimpleForwardingServerCallListener<>(
        next.startCall(call, headers)) {
      @Override
      public void onHalfClose() {
        CompletableFuture.delayedExecutor(delay.toNanos(), TimeUnit.NANOSECONDS, executor)
            .execute(() -> alone(super::onHalfClose));
      }

      @Override
      public void onReady() {
        alone(super::onReady);
      }

      @Override
      public void onCancel() {
        alone(super::onCancel);
      }

      private void alone(Runnable event) {
        synchronized (turn) {
          event.run();
        }
      }
    };
  }
}
