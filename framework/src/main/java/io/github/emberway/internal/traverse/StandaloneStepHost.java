package io.github.emberway.internal.traverse;

import com.google.cloud.firestore.Firestore;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.engine.StepSequence;
import io.github.emberway.internal.history.LeaseWaiter;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.scan.ScanCheck;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.text.Text;
import io.github.emberway.traverse.Migrator;
import io.github.emberway.traverse.MigratorResult;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs one step outside any migration, with a lock and a progress store of its own.
 *
 * @param name null for a run that cannot be resumed
 */
record StandaloneStepHost(Firestore client, @Nullable String name, String history, Duration lease)
    implements StepHost {
  private static final Logger LOG = LoggerFactory.getLogger(Migrator.class);
  private static final String RUN = "run";

  StandaloneStepHost(Firestore client) {
    this(client, null, Settings.NONE.history(), Settings.NONE.get(Setting.LEASE, Duration.class));
  }

  @Override
  public Tuning tuning() {
    return new Tuning(
        Settings.NONE.get(Setting.BATCH_SIZE, Integer.class),
        Settings.NONE.get(Setting.CONCURRENCY, Integer.class),
        Target.of(client).isRealService(),
        0,
        Duration.ZERO);
  }

  @Override
  public String remedy() {
    return name != null
        ? "Fix the document or the code, and run it again under the same name to carry on."
        : "This run has no name, so running it again starts from the first document. Use withName"
            + " for a run that can resume, or withSkipOnError.";
  }

  @Override
  public MigratorResult run(Step step, BatchHooks hooks) {
    if (name == null && UserCodeLocator.includeAMigration()) {
      LOG.warn(
          "{}: Migrator.of makes no step of the migration, so it runs again from its first document"
              + " whenever the migration resumes. Use context.query or context.collection.",
          step.label());
    }
    RpcClient rpc = new RpcClient(client);
    // The parent document is never created, so the history's own query does not see the run.
    String parent =
        rpc.name(
            history + "/" + (name != null ? "_run_" + name : "_temp_" + ProgressStore.token()));
    ProgressStore progressStore = new ProgressStore(rpc, parent, RUN);
    LeaseWaiter lock =
        new LeaseWaiter(
            rpc,
            parent + "/" + ProgressStore.COLLECTION + "/lock",
            lease,
            Settings.NONE.get(Setting.LOCK_WAIT, Duration.class));
    try {
      return lock.hold(
              () -> true,
              (held, stop) ->
                  run(
                      new Engine(
                          rpc, held, progressStore, rpc.name(history), held.steering(), false),
                      step,
                      hooks))
          .orElseThrow();
    } catch (RpcException e) {
      throw e.explain(Target.of(client).toString());
    }
  }

  private MigratorResult run(Engine engine, Step step, BatchHooks hooks) {
    List<SavedStep> saved = name == null ? List.of() : engine.progressStore().steps();
    StepSequence sequence =
        new StepSequence(
            engine,
            saved,
            "The name "
                + Text.quote(String.valueOf(name))
                + " is taken by that run; use another one for this.");
    BatchHooks logging =
        BatchHooks.onWarning(warning -> LOG.warn("{}: {}", Text.safe(step.label()), warning));
    try {
      StepSequence.Place place = sequence.next(step);
      if (place.earlier() == null || !place.earlier().done()) {
        ScanCheck.before(step, engine.rpc(), engine.rpc().admin(), logging::warned);
      } else if (UserCodeLocator.includeAMigration()) {
        logging.warned(
            "It does nothing, since a run with the name "
                + Text.quote(String.valueOf(name))
                + " has finished on this database, perhaps in another migration. For new work,"
                + " use context.query or context.collection.");
      }
      MigratorOutcome outcome =
          MigratorOutcome.of(
              sequence.finished(
                  engine.run(place.number(), step, place.earlier(), hooks.and(logging))),
              engine.progressStore());
      sequence.finish(step.label());
      return outcome;
    } finally {
      if (name == null) {
        clearUp(engine);
      }
    }
  }

  private void clearUp(Engine engine) {
    engine.rpc().hurry();
    try {
      engine.progressStore().purge(engine.guardedWriter());
    } catch (RpcException e) {
      LOG.warn(
          "The checkpoints of a run with no name could not be deleted from {}: {}",
          Text.safe(history),
          e.detail());
    }
  }
}
