package io.github.emberway.internal.rpc;

import com.google.api.gax.rpc.ResponseObserver;
import com.google.api.gax.rpc.StreamController;
import com.google.firestore.v1.RunAggregationQueryResponse;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The answer to a count query. */
final class CountResult extends CompletableFuture<Long>
    implements ResponseObserver<RunAggregationQueryResponse> {
  static final String ALIAS = "total";

  private volatile @Nullable StreamController controller;
  private long total;

  @Override
  public boolean cancel(boolean mayInterrupt) {
    StreamController call = controller;
    boolean cancelled = super.cancel(mayInterrupt);
    if (cancelled && call != null) {
      call.cancel();
    }
    return cancelled;
  }

  @Override
  public void onStart(StreamController controller) {
    this.controller = controller;
  }

  @Override
  public void onResponse(RunAggregationQueryResponse response) {
    if (response.hasResult()) {
      total = response.getResult().getAggregateFieldsOrThrow(ALIAS).getIntegerValue();
    }
  }

  @Override
  public void onError(Throwable error) {
    completeExceptionally(new RpcException(error));
  }

  @Override
  public void onComplete() {
    complete(total);
  }
}
