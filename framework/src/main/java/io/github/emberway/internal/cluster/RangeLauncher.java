package io.github.emberway.internal.cluster;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Futures;
import com.google.firestore.v1.Document;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.engine.BatchBuilder;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.DocumentFinder;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.engine.StepRun;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rate.LocalRateLimiter;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.internal.steering.StepUnderWay;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a step by having other machines work on its ranges, in rounds, until the progress store says
 * that all are done.
 */
public final class RangeLauncher {
  private static final int RANGES_PER_WORKER = 4;
  private static final long LARGEST_RANGE = 100_000;
  private static final int FRUITLESS_ROUNDS = 3;
  private static final Duration TICK = Duration.ofMillis(100);

  /**
   * Has each range worked on by a {@link RangeWorker}, and returns or throws when that has ended.
   */
  public interface Round {
    void run(SavedStep step, List<String> ranges, long total);
  }

  private final Engine engine;
  private final Step step;
  private final DocumentFinder source;
  private final Round round;
  private int fruitless;

  public RangeLauncher(Engine engine, Step step, Consumer<String> warn, Round round) {
    this.source = new DocumentFinder(engine.rpc(), step, engine.history(), warn);
    this.engine = engine;
    this.step = step;
    this.round = round;
  }

  public SavedStep run(int number, @Nullable SavedStep earlier) {
    return engine.inRounds(
        number,
        source,
        earlier,
        (saved, ranges) -> {
          long total = divide(saved, ranges);
          List<Checkpoint> before = engine.progressStore().ranges(saved);
          List<String> open =
              before.stream().filter(range -> !range.done()).map(Checkpoint::name).toList();
          StepUnderWay.Position start =
              StepUnderWay.Position.now(saved.withProgress(before, false).counts().read(), total);
          Optional<Throwable> failure =
              engine
                  .steering()
                  .during(
                      new JobUnderWay(engine, step, saved, start),
                      () -> Optional.ofNullable(launch(saved, open, total)));
          judge(saved, before, failure.orElse(null));
          return false;
        });
  }

  /**
   * Cuts by counts, so that the ranges are of like size however the ids are spread. Returns their
   * sum.
   */
  private long divide(SavedStep saved, List<Checkpoint> ranges) {
    long parts = (long) RANGES_PER_WORKER * step.tuning().concurrency();
    long count =
        ranges.get(0).listed()
            ? 0
            : engine
                .rpc()
                .estimate(source.scanAll(), Math.min(parts, 50) * LARGEST_RANGE)
                .orElse(Long.MAX_VALUE);
    long most =
        count >= 50 * LARGEST_RANGE
            ? LARGEST_RANGE
            : Math.max(2L * step.tuning().batchSize(), count / parts);
    AtomicLong blindSplits = new AtomicLong();
    LongAdder total = new LongAdder();
    ranges.stream().filter(Checkpoint::done).forEach(range -> total.add(range.counts().read()));
    new StepRun(
            engine,
            step,
            source,
            saved,
            BatchHooks.NONE,
            LocalRateLimiter.unlimited(),
            range -> total.add(range.divide(most, () -> blindSplits.incrementAndGet() < parts)))
        .run(ranges);
    engine.stop().throwIfRequested();
    return total.sum();
  }

  /** A request to stop shuts the workers out, so that they end by themselves. */
  private @Nullable Throwable launch(SavedStep saved, List<String> ranges, long total) {
    FutureTask<Boolean> job = new FutureTask<>(() -> round.run(saved, ranges, total), true);
    Threads.named("launch").newThread(job).start();
    while (!job.isDone() && !engine.stop().isRequested()) {
      engine.stop().sleep(TICK, job::isDone);
    }
    if (engine.stop().isRequested()) {
      engine.progressStore().close(engine.guardedWriter(), saved);
      engine.stop().throwIfRequested();
    }
    try {
      Futures.getDone(job);
      return null;
    } catch (ExecutionException e) {
      return e.getCause();
    }
  }

  private void judge(SavedStep saved, List<Checkpoint> before, @Nullable Throwable failure) {
    Document shared =
        engine
            .rpc()
            .get(engine.progressStore().sharedName(saved, engine.guardedWriter().owner()))
            .last();
    if (shared.containsFields(RangeWorker.FAILURE)) {
      throw new BatchBuilder.Unmigratable(
          StoredFields.open(shared).text(RangeWorker.FAILURE),
          shared.getFieldsOrDefault(RangeWorker.OF_THE_STEP, Values.NULL).getBooleanValue());
    }
    List<Checkpoint> after = engine.progressStore().ranges(saved);
    if (step.onError().skip()
        && saved.withProgress(after, false).counts().skipped() > step.onError().maxErrors()) {
      throw new BatchBuilder.Unmigratable(
          step.label() + ": the workers together have skipped too many documents.", false);
    }
    fruitless = after.equals(before) ? fruitless + 1 : 0;
    if (fruitless == FRUITLESS_ROUNDS) {
      String why =
          failure == null
              ? ""
              : " ("
                  + Text.safe(Text.shorten(Throwables.getRootCause(failure).toString(), 500))
                  + ")";
      throw new EmberwayException(
          ErrorCode.JOB_FAILED,
          step.label()
              + ": "
              + FRUITLESS_ROUNDS
              + " pipelines in a row made no progress"
              + why
              + ". Look at the workers' logs and permissions, and run again.",
          failure);
    }
  }
}
