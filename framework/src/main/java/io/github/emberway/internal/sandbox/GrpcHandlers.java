package io.github.emberway.internal.sandbox;

import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.value.InvalidDataException;
import io.grpc.ServerCallHandler;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import java.util.Iterator;
import java.util.function.Function;
import java.util.stream.Stream;

/** Turns functions into gRPC handlers. */
final class GrpcHandlers {
  /** With gRPC's own 32 KB, an ordinary page stops and changes threads several times. */
  private static final int BYTES_AHEAD = 1 << 18;

  /** Older versions of gRPC have none. */
  private static final boolean HAS_THRESHOLD =
      Stream.of(ServerCallStreamObserver.class.getMethods())
          .anyMatch(method -> method.getName().equals("setOnReadyThreshold"));

  private final TrafficListener traffic;

  GrpcHandlers(TrafficListener traffic) {
    this.traffic = traffic;
  }

  <Q, R> ServerCallHandler<Q, R> one(Function<Q, R> answer) {
    return ServerCalls.asyncUnaryCall(
        (request, observer) -> {
          try {
            observer.onNext(answer.apply(request));
            observer.onCompleted();
          } catch (RuntimeException e) {
            observer.onError(status(e).asRuntimeException());
          }
        });
  }

  /** Sends only as fast as the client reads, and closes the stream when the call ends. */
  <Q, R> ServerCallHandler<Q, R> many(Function<Q, Stream<R>> answer) {
    return ServerCalls.asyncServerStreamingCall(
        (request, observer) -> {
          try {
            new Sender<>(answer.apply(request), (ServerCallStreamObserver<R>) observer).start();
          } catch (RuntimeException e) {
            observer.onError(status(e).asRuntimeException());
          }
        });
  }

  Status status(RuntimeException e) {
    if (e instanceof RpcException beneath) {
      if (beneath.isMissingIndex()) {
        traffic.missingIndex(beneath.detailWithAdvice());
      }
      return beneath.code().toStatus().withDescription(beneath.getMessage());
    }
    if (e instanceof StatusRuntimeException known) {
      return known.getStatus();
    }
    if (e instanceof UnsupportedOperationException) {
      return Status.UNIMPLEMENTED.withDescription(
          "The sandbox does not implement " + e.getMessage());
    }
    // Not INTERNAL: clients would retry a fault that cannot pass.
    return (e instanceof InvalidDataException ? Status.INVALID_ARGUMENT : Status.DATA_LOSS)
        .withDescription(e.getMessage())
        .withCause(e);
  }

  private final class Sender<R> {
    private final Stream<R> stream;
    private final Iterator<R> replies;
    private final ServerCallStreamObserver<R> call;
    private boolean ended;

    Sender(Stream<R> stream, ServerCallStreamObserver<R> call) {
      this.stream = stream;
      this.replies = stream.iterator();
      this.call = call;
    }

    void start() {
      call.setOnCancelHandler(this::end);
      call.setOnReadyHandler(this::send);
      if (HAS_THRESHOLD) {
        call.setOnReadyThreshold(BYTES_AHEAD);
      }
      send();
    }

    private void send() {
      try {
        while (!ended && call.isReady()) {
          if (replies.hasNext()) {
            call.onNext(replies.next());
          }
          if (!replies.hasNext()) {
            end();
            call.onCompleted();
          }
        }
      } catch (RuntimeException e) {
        end();
        call.onError(status(e).asRuntimeException());
      }
    }

    private void end() {
      ended = true;
      stream.close();
    }
  }
}
