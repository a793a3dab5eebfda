package io.github.emberway.internal.rpc;

import static java.util.Objects.requireNonNull;

import com.google.api.gax.rpc.ResponseObserver;
import com.google.api.gax.rpc.StreamController;
import com.google.firestore.v1.RunQueryResponse;
import com.google.protobuf.Message;
import io.github.emberway.internal.value.StorageSize;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Gathers a streamed answer, and hangs up once it holds enough bytes. */
final class Responses<T extends Message> implements ResponseObserver<T> {
  private static final int MOST_AHEAD = 64;
  private static final long BYTES_AHEAD = 1 << 17;

  private final List<T> received = new ArrayList<>();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final long maxBytes;
  private @Nullable StreamController controller;
  private @Nullable RpcException failure;
  private long bytes;
  private int requested = 1;

  Responses(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** Waits for the end, and returns whether the server sent all that it had. */
  boolean awaitEnd() {
    return ended.join();
  }

  List<T> received() {
    return received;
  }

  void throwIfFailed() {
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  public void onStart(StreamController controller) {
    this.controller = controller;
    controller.disableAutoInboundFlowControl();
    controller.request(isBounded() ? 1 : Integer.MAX_VALUE);
  }

  @Override
  public void onResponse(T response) {
    if (ended.isDone()) {
      return;
    }
    if (bytes >= maxBytes) {
      ended.complete(false);
      requireNonNull(controller).cancel();
      return;
    }
    received.add(response);
    if (!isBounded()) {
      return;
    }
    bytes +=
        response instanceof RunQueryResponse one
            ? StorageSize.roughly(one.getDocument())
            : response.getSerializedSize();
    // Asking for one message at a time costs a switch of threads for each.
    if (received.size() == requested) {
      int more =
          (int)
              Math.max(1, Math.min(MOST_AHEAD, BYTES_AHEAD * received.size() / Math.max(1, bytes)));
      requested += more;
      requireNonNull(controller).request(more);
    }
  }

  @Override
  public void onError(Throwable error) {
    if (!ended.isDone()) {
      failure = new RpcException(error);
      ended.complete(false);
    }
  }

  @Override
  public void onComplete() {
    ended.complete(true);
  }

  private boolean isBounded() {
    return maxBytes < Long.MAX_VALUE;
  }
}
