package io.github.emberway.internal.cluster;

import com.google.common.collect.ImmutableMap;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.session.Connection;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.TargetResolver;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.steering.Steering;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.NearbyFiles;
import io.github.emberway.internal.text.Problems;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that another machine needs to work on one step. It holds no credentials.
 *
 * @param file the bytes of the migration's YAML file
 * @param id that of the migration's record
 * @param owner that of the launcher's lease
 */
public record StepAssignment(
    ImmutableMap<String, String> settings,
    ByteString file,
    String id,
    String owner,
    int step,
    long total)
    implements Serializable {
  /** A range that turns out large is split among this many threads. */
  private static final int THREADS = 4;

  /** How many documents one call of a worker has read, written and skipped. */
  public record Done(long read, long written, long skipped) {}

  /** Connects with this machine's own credentials. The caller closes the worker. */
  public Worker open() {
    return new Worker(this);
  }

  /** One connection, for all the threads of a process to work on ranges with. */
  public static final class Worker implements AutoCloseable {
    private final StepAssignment assignment;
    private final Settings settings;
    private final Target target;
    private final Connection connection;
    private @Nullable RangeWorker ranges;

    private Worker(StepAssignment assignment) {
      this.assignment = assignment;
      this.settings = Settings.NONE.withAll(assignment.settings());
      this.target = TargetResolver.of(settings);
      this.connection = Connection.open(settings, target);
    }

    /** Returns what this call has done, which is nothing if the job has been taken over. */
    public Done work(String range) {
      try {
        RangeWorker worker = worker();
        Counts counts = worker == null ? Counts.NONE : worker.work(range, assignment.total());
        return new Done(counts.read(), counts.written(), counts.skipped());
      } catch (RpcException e) {
        throw e.explain(target.toString());
      }
    }

    @Override
    public synchronized void close() {
      Optional.ofNullable(ranges).ifPresent(RangeWorker::close);
      connection.close();
    }

    private synchronized @Nullable RangeWorker worker() {
      if (ranges == null) {
        ranges = prepare();
      }
      return ranges;
    }

    private @Nullable RangeWorker prepare() {
      Session session = Session.over(connection, settings, target, MigrationCatalog.none(settings));
      HistoryRecord record =
          session
              .history()
              .find(assignment.id())
              .filter(one -> !one.isApplied() && one.last().owner().equals(assignment.owner()))
              .orElse(null);
      if (record == null) {
        return null;
      }
      Step step =
          Spec.read(
                  record.identity().script(),
                  assignment.file().asReadOnlyByteBuffer(),
                  NearbyFiles.NONE,
                  new Problems())
              .bind(assignment.step(), session.environment(record), session.tuning());
      boolean journal = record.hasJournal();
      Step local = step.withTuning(step.tuning().forStep(0, THREADS, 0));
      Engine engine =
          new Engine(
              session.rpc(),
              new RangeWorker.Delegate(assignment.owner()),
              session.history().progressStore(record),
              session.history().collection(),
              new Steering(new StopRequest(session.rpc())),
              journal);
      return new RangeWorker(engine, journal ? local.inFull() : local, assignment.step());
    }
  }
}
