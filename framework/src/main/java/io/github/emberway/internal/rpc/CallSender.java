package io.github.emberway.internal.rpc;

import static java.util.Objects.requireNonNull;

import com.google.api.gax.rpc.ServerStreamingCallable;
import com.google.api.gax.rpc.UnaryCallable;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.Message;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;

/** Sends a call and waits for its outcome, once or until it has succeeded. Deaf to interrupts. */
record CallSender(Deadlines deadlines) {
  <T> T retrying(Supplier<T> attempt) {
    Backoff backoff = new Backoff(deadlines);
    while (true) {
      try {
        T result = attempt.get();
        deadlines.databaseAnswered();
        return result;
      } catch (RpcException e) {
        if (!e.isTransient()) {
          throw e;
        }
        backoff.pause(e);
      }
    }
  }

  <Q, R> R call(UnaryCallable<Q, R> callable, Q request) {
    try {
      return requireNonNull(
          Uninterruptibles.getUninterruptibly(
              callable.futureCall(request, deadlines.forOneCall())));
    } catch (ExecutionException e) {
      throw new RpcException(Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  <Q, R extends Message> Responses<R> stream(
      ServerStreamingCallable<Q, R> callable, Q request, long maxBytes) {
    Responses<R> responses = new Responses<>(maxBytes);
    callable.call(request, responses, deadlines.forOneCall());
    responses.awaitEnd();
    return responses;
  }
}
