package io.github.emberway.internal.model;

import io.grpc.Status;

/** Turns away the commits that come faster than a model's database can take them. Thread-safe. */
public final class WriteCapacity {
  private final ServiceModel model;
  private double backlog;
  private long backlogAt = System.nanoTime();

  public WriteCapacity(ServiceModel model) {
    this.model = model;
  }

  /** The database may be up to one second behind. */
  public synchronized void admit(int writes) {
    double rate = (double) model.capacity().writesPerSecond();
    long now = System.nanoTime();
    backlog = Math.max(0, backlog - rate * (now - backlogAt) / 1e9);
    backlogAt = now;
    if (model.has(ServiceRule.OVERLOAD_ABORTS) && backlog > rate) {
      throw Status.ABORTED
          .withDescription("Too much contention on these documents. Please try again.")
          .asRuntimeException();
    }
    backlog += writes;
  }
}
