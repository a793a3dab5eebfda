package io.github.emberway.internal.migration;

import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.Query;
import com.google.common.collect.Maps;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationState;
import io.github.emberway.MigrationType;
import io.github.emberway.internal.discovery.ConstantPool;
import io.github.emberway.internal.discovery.Script;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.engine.StepSequence;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.Lease;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.history.UsedParams;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.StoredMigrationInfo;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.step.MigrationStep;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.traverse.UserCodeLocator;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Applies one migration under the lease, and keeps its record. */
final class MigrationRun {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);
  private static final String MISMATCH =
      "Make the code ask for the same steps in the same order, even if the data has changed. Or run"
          + " repair with restart, to run all of it again over the documents that are done too.";

  private final Session session;
  private final Lease lease;
  private final StopRequest stop;
  private final ListenerCalls listeners;
  private final MigrationEntry entry;
  private final ParamReads params;
  private volatile HistoryRecord record;
  private final ProgressStore progressStore;
  private final long start = System.nanoTime();

  MigrationRun(
      Session session,
      Lease lease,
      StopRequest stop,
      ListenerCalls listeners,
      MigrationEntry entry,
      HistoryRecord record) {
    this.session = session;
    this.lease = lease;
    this.stop = stop;
    this.listeners = listeners;
    this.entry = entry;
    this.record = record;
    this.params = new ParamReads(session.settings().params());
    this.progressStore = session.history().progressStore(record);
  }

  MigrationInfo run(RunFindings findings) {
    boolean resuming = entry.unfinished() != null;
    List<SavedStep> saved = resuming ? progressStore.steps() : List.of();
    record = record.withParams(usedParams());
    if (resuming) {
      record = session.withJournalAsInFile(record, saved);
    }
    MigrationInfo running =
        new StoredMigrationInfo(
            new MigrationEntry(entry.file(), record, MigrationState.RUNNING, true),
            saved,
            List.of());
    LOG.info(
        "{} {}{}",
        session.runner().isPlan() ? "Planning" : resuming ? "Resuming" : "Applying",
        entry.identity().label(),
        placeOf(running, saved));
    session.checkIndexSteps(indexStepsLeft(saved), stop);
    listeners.tell(listener -> listener.beforeMigration(running));
    lease.commit(List.of(session.history().save(record)));
    List<SavedStep> steps;
    try {
      if (entry.record() != null) {
        progressStore.purgeOtherRuns(lease);
      }
      session.runner().begin(session, record);
      MigrationWarnings warnings = new MigrationWarnings(session, findings.warnings()::add);
      Engine engine =
          new Engine(
              session.rpc(),
              lease,
              progressStore,
              session.history().collection(),
              lease.steering(),
              record.hasJournal());
      steps =
          runSteps(
              new MigrationSteps(
                  session,
                  new StepSequence(engine, saved, MISMATCH),
                  warnings,
                  findings,
                  findings.earlierWork().begin(record, lastError()),
                  number -> listeners.forStep(running, number),
                  notingParams()),
              warnings);
      warnings.afterTheLastStep();
    } catch (RpcException e) {
      throw recorded(e.explain(session.target().toString()));
    } catch (EmberwayException e) {
      throw recorded(e);
    }
    HistoryRecord done =
        record.withParams(usedParams()).applied(lease.now(), spent(), SavedStep.sum(steps));
    lease.commit(List.of(session.history().save(done)));
    findings.earlierWork().applied(done);
    return new StoredMigrationInfo(
        new MigrationEntry(
            entry.file(),
            done,
            done.outOfOrder() ? MigrationState.OUT_OF_ORDER : MigrationState.APPLIED,
            false),
        steps,
        progressStore.skips(steps));
  }

  private static String placeOf(MigrationInfo running, List<SavedStep> saved) {
    if (saved.isEmpty()) {
      return "";
    }
    SavedStep last = saved.get(saved.size() - 1);
    if (last.done()) {
      return " after step " + last.number();
    }
    return last.counts().read() == 0
        ? " at the start of step " + last.number()
        : " at " + running.progress().orElseThrow();
  }

  private @Nullable String lastError() {
    HistoryRecord unfinished = entry.unfinished();
    return unfinished == null ? null : unfinished.last().error();
  }

  /** Those of a Java migration are known only as it runs. */
  private List<IndexStep> indexStepsLeft(List<SavedStep> saved) {
    Spec spec = session.catalog().item(entry.id()).spec();
    long done = saved.stream().filter(SavedStep::done).count();
    return spec == null
        ? List.of()
        : List.copyOf(Maps.filterKeys(spec.indexSteps(), number -> number > done).values());
  }

  private List<SavedStep> runSteps(MigrationSteps steps, MigrationWarnings warnings) {
    MigrationCatalog.Item item = session.catalog().item(entry.id());
    String label = entry.identity().label();
    if (item.spec() != null) {
      for (MigrationStep step : session.steps(item.spec(), record)) {
        if (step instanceof IndexStep ofIndexes) {
          steps.run(ofIndexes);
        } else {
          steps.run((Step) step, BatchHooks.NONE);
        }
      }
      return steps.finish(label);
    }
    JavaMigrationContext context = JavaMigrationContext.of(session, steps, record, params);
    try {
      runJava(requireNonNull(item.java()), context);
    } finally {
      context.plain().warning().ifPresent(one -> warnings.tell(0, label, one));
      if (entry.unfinished() != null && context.plain().sent() > 0) {
        warnings.tell(
            0,
            label,
            "It resumes, and writes through the plain client, which keeps no progress. What an"
                + " earlier run wrote that way may have been done a second time. Check that it is"
                + " safe to repeat, which an increment or an add() is not.");
      }
      params.warnings().forEach(one -> warnings.tell(0, label, one));
    }
    List<SavedStep> done = steps.finish(label);
    if (context.unused().anyHasNoOperation()) {
      warnings.tell(
          0,
          label,
          "It chooses documents, and calls no operation on them, such as update or"
              + " deleteDocuments.");
    }
    if (context.plain().hasAnUnsentBatch()) {
      warnings.tell(
          0,
          label,
          "It adds writes to a batch that it never commits, so those are not made. Call commit(),"
              + " also for the last batch of a loop.");
    }
    if (context.unused().anyCopyIsDropped()) {
      warnings.tell(
          0,
          label,
          "It calls withPredicate or another `with` method, drops the result, and runs the migrator"
              + " without that setting. Each such method returns a copy, so use what it returns.");
    }
    if (ConstantPool.dropsAResult(Script.Java.classOf(requireNonNull(item.java())), Query.class)) {
      warnings.tell(
          0,
          label,
          "It calls whereEqualTo or another method of a query, and drops the result, so that"
              + " filter or limit has no effect. Each such method returns a new query.");
    }
    return done;
  }

  private void runJava(Migration migration, JavaMigrationContext context) {
    lease.steering().enterUsersCode();
    try {
      migration.migrate(context);
      context.plain().settle();
    } catch (Exception | LinkageError | AssertionError e) {
      context.steps().sequence().throwIfFailed();
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      stop.throwIfRequested();
      String where =
          UserCodeLocator.in(e, Script.Java.classOf(migration)).orElse(entry.identity().label());
      throw new EmberwayException(
          ErrorCode.CALLBACK_FAILED,
          where
              + ": the migration threw "
              + Text.safe(e.toString())
              + ".\n"
              + "Its finished steps stay done. Fix the cause and run migrate again. Steps are known"
              + " by their place, so remove none of them, and add any new one after them.",
          e);
    } finally {
      lease.steering().leaveUsersCode();
    }
  }

  private UsedParams usedParams() {
    Spec spec = session.catalog().item(entry.id()).spec();
    return spec != null
        ? session.paramsOf(spec)
        : Objects.requireNonNullElse(record.params(), UsedParams.NONE).and(params.soFar());
  }

  /** A param that Java code has read is in the record before any batch that may rest on it. */
  private BatchHooks notingParams() {
    return new BatchHooks() {
      @Override
      public void before(Batch batch, long index) {
        if (record.identity().type() == MigrationType.JAVA) {
          noteParams();
        }
      }
    };
  }

  private synchronized void noteParams() {
    UsedParams used = usedParams();
    if (!used.equals(record.params())) {
      lease.commit(List.of(session.history().save(record.withParams(used))));
      record = record.withParams(used);
    }
  }

  /** Notes the failure in the history if that can be done. The checkpoints are right either way. */
  private EmberwayException recorded(EmberwayException failure) {
    EmberwayException told =
        failure.code() != ErrorCode.INTERRUPTED
            ? failure
            : new EmberwayException(
                failure.code(),
                failure.getMessage()
                    + " Run migrate again to carry on with "
                    + entry.identity().label()
                    + ".");
    session.rpc().hurry();
    try {
      if (failure.code() != ErrorCode.LEASE_LOST) {
        lease.commit(
            List.of(
                session
                    .history()
                    .save(record.stopped(told, spent(), SavedStep.sum(progressStore.steps())))));
      }
    } catch (RpcException e) {
      LOG.debug("The failure could not be recorded: {}", e.detail());
    }
    return told;
  }

  private Duration spent() {
    return Duration.ofNanos(System.nanoTime() - start);
  }
}
