package io.github.emberway.beam;

import static java.util.Objects.requireNonNull;

import io.github.emberway.internal.cluster.StepAssignment;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.transforms.DoFn;
import org.jspecify.annotations.Nullable;

/** Works through one range. Its checkpoint makes a retried or duplicated bundle harmless. */
final class RangeFn extends DoFn<String, Void> {
  private static final long serialVersionUID = 1L;
  private static final String NAMESPACE = "emberway";

  private final StepAssignment assignment;
  private transient StepAssignment.@Nullable Worker worker;

  RangeFn(StepAssignment assignment) {
    this.assignment = assignment;
  }

  @Setup
  public void connect() {
    worker = SharedWorkers.acquire(assignment);
  }

  @ProcessElement
  public void process(@Element String range) {
    StepAssignment.Done counts = requireNonNull(worker).work(range);
    Metrics.counter(NAMESPACE, "rangesDone").inc();
    Metrics.counter(NAMESPACE, "documentsRead").inc(counts.read());
    Metrics.counter(NAMESPACE, "documentsWritten").inc(counts.written());
    Metrics.counter(NAMESPACE, "documentsSkipped").inc(counts.skipped());
  }

  @Teardown
  public void disconnect() {
    if (worker != null) {
      worker = null;
      SharedWorkers.release(assignment);
    }
  }
}
