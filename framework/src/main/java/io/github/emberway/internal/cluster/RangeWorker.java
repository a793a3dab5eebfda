package io.github.emberway.internal.cluster;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchBuilder;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Committer;
import io.github.emberway.internal.engine.DocumentFinder;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.engine.RangeLoop;
import io.github.emberway.internal.engine.StepRun;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.progress.GuardedWriter;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rate.RateLimiter;
import io.github.emberway.internal.steering.ControlPoller;
import io.github.emberway.internal.steering.ControlStore;
import io.github.emberway.internal.steering.Controls;
import io.github.emberway.internal.steering.Steering;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/**
 * Works on ranges for a {@link RangeLauncher} on another machine, with the engine's own loop. A
 * range may be given to it twice, or to two workers at once. Thread-safe.
 */
public final class RangeWorker implements AutoCloseable {
  static final String FAILURE = "failure";
  static final String OF_THE_STEP = "ofTheStep";
  static final Duration REPORT_EVERY = ControlPoller.PERIOD.multipliedBy(2);

  private static final Duration LOOK_EVERY = Duration.ofSeconds(5);

  private final Engine engine;
  private final Step step;
  private final SavedStep saved;
  private final String shared;
  private final RateLimiter pace;
  private final Supplier<Boolean> failedElsewhere;
  private final ControlPoller poller;
  private final LongAdder done = new LongAdder();
  private int polls;

  /** Stands for the launcher's lease, which only the launcher can write under. */
  public record Delegate(String owner) implements GuardedWriter {
    @Override
    public void commit(List<Write> writes) {
      throw new IllegalStateException("A worker commits only with a checkpoint.");
    }
  }

  public RangeWorker(Engine engine, Step step, int number) {
    this.engine = engine;
    this.step = step;
    this.saved = SavedStep.from(engine.rpc().get(engine.progressStore().stepName(number)).last());
    this.shared = engine.progressStore().sharedName(saved, engine.guardedWriter().owner());
    this.pace = new SharedRateLimiter(engine.rpc(), shared, step.tuning(), engine.steering());
    this.failedElsewhere =
        Suppliers.memoizeWithExpiration(
            () -> engine.rpc().get(shared).last().containsFields(FAILURE), LOOK_EVERY);
    ControlStore controls = new ControlStore(engine.rpc(), engine.history());
    obey(controls.read());
    this.poller = new ControlPoller(controls, engine.stop(), this::obey);
  }

  /**
   * Returns quietly if the range is no longer this job's, or if a document has failed anywhere; the
   * launcher reports that. What it throws is worth another try.
   *
   * @param total the step's number of documents, for {@code info}
   */
  public Counts work(String range, long total) {
    AtomicReference<Counts> counts = new AtomicReference<>(Counts.NONE);
    BatchHooks hooks =
        new BatchHooks() {
          @Override
          public void counted(Batch batch) {
            counts.accumulateAndGet(batch.counts(), Counts::plus);
            done.add(batch.counts().read());
          }

          @Override
          public boolean after(Batch batch, long index) {
            return !failedElsewhere.get();
          }
        };
    try {
      if (!failedElsewhere.get()) {
        Checkpoint start =
            Committer.read(engine.rpc(), range, engine.guardedWriter().owner())
                .withTotal(Math.max(1, total));
        new StepRun(
                engine,
                step,
                new DocumentFinder(engine.rpc(), step, engine.history()),
                saved,
                hooks,
                pace,
                RangeLoop::run)
            .amongOthers()
            .run(List.of(start));
      }
    } catch (BatchBuilder.Unmigratable failure) {
      Map<String, Value> fields = StoredFields.newFields();
      fields.put(FAILURE, Values.of(failure.getMessage()));
      fields.put(OF_THE_STEP, Values.of(failure.ofTheStep));
      engine.rpc().commitRepeatable(Writes.patch(shared, fields));
    } catch (EmberwayException e) {
      if (e.code() != ErrorCode.LEASE_LOST) {
        throw e;
      }
    }
    return requireNonNull(counts.get());
  }

  @Override
  public void close() {
    poller.close();
  }

  /** The launcher moves the ramps on, by what all the workers report. */
  private void obey(Controls controls) {
    Steering steering = engine.steering();
    steering.obey(controls);
    steering.ramps().restore(controls.ramps(), controls.rampsAge());
    if (++polls % REPORT_EVERY.dividedBy(ControlPoller.PERIOD) == 0) {
      JobTraffic mine = new JobTraffic(done.sumThenReset(), steering.takeTraffic());
      if (mine.done() > 0) {
        // Once only, since a report that counted twice would raise the ramp.
        engine.rpc().commit(List.of(mine.addTo(shared)), ByteString.EMPTY);
      }
    }
  }
}
