package io.github.emberway.beam;

import io.github.emberway.internal.cluster.Cluster;
import io.github.emberway.internal.cluster.StepAssignment;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.Reshuffle;
import org.apache.beam.sdk.values.PCollection;

/** Runs one pipeline for each round of a step. */
final class Pipelines implements Cluster {
  private final PipelineOptions options;
  private final UnaryOperator<PCollection<String>> beforeWork;
  private final Consumer<PipelineResult> onEnd;
  private final String jobName;

  /** {@code beforeWork} and {@code onEnd} let tests disturb and watch a pipeline. */
  Pipelines(
      PipelineOptions options,
      UnaryOperator<PCollection<String>> beforeWork,
      Consumer<PipelineResult> onEnd) {
    this.options = options;
    this.beforeWork = beforeWork;
    this.onEnd = onEnd;
    this.jobName = options.getJobName();
  }

  @Override
  public void run(StepAssignment assignment, List<String> ranges) {
    // A runner may refuse a name that a job of an earlier launcher still has.
    options.setJobName(
        jobName
            + "-"
            + assignment.id().toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-")
            + "-"
            + assignment.step()
            + "-"
            + UUID.randomUUID().toString().substring(0, 8));
    Pipeline pipeline = Pipeline.create(options);
    PCollection<String> elements =
        pipeline.apply("Ranges", Create.of(ranges).withCoder(StringUtf8Coder.of()));
    // Without a shuffle, a runner may fuse the two stages and give all the ranges to one worker.
    beforeWork
        .apply(elements)
        .apply("Spread", Reshuffle.viaRandomKey())
        .apply("Migrate", ParDo.of(new RangeFn(assignment)));
    PipelineResult result = pipeline.run();
    PipelineResult.State state = result.waitUntilFinish();
    onEnd.accept(result);
    if (state != PipelineResult.State.DONE) {
      throw new IllegalStateException("the pipeline ended as " + state);
    }
  }
}
