package io.github.emberway.internal.command;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.internal.cluster.Cluster;
import io.github.emberway.internal.cluster.ClusterStepRunner;
import io.github.emberway.internal.migration.ListenerCalls;
import io.github.emberway.internal.migration.PendingMigrations;
import io.github.emberway.internal.plan.PlanSettings;
import io.github.emberway.internal.session.ExportDatabase;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.StartupSession;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import java.util.function.UnaryOperator;

/** {@code migrate}: applies what is pending, and resumes what was interrupted. */
public final class Migrate {
  private final Settings settings;
  private final ListenerCalls listeners;

  public Migrate(Settings settings) {
    this.settings = settings;
    this.listeners = new ListenerCalls(settings);
  }

  public MigrateResult run() {
    return run(session -> session);
  }

  MigrateResult runInBackground() {
    return run(session -> session, true);
  }

  /** Hands the ranges of each YAML step to other machines. */
  public MigrateResult runOn(Cluster cluster) {
    ExportDatabase.refuseWrites(settings, "a job on many machines");
    if (settings.isSet(Setting.EMBEDDED)) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "embedded is set, and workers cannot reach a local file. Use projectId, with emulatorHost"
              + " for a trial.");
    }
    return run(session -> session.with(new ClusterStepRunner(cluster)));
  }

  /** For tests of one version, whose results the repeatable migrations would clutter. */
  public MigrateResult runVersionsOnly() {
    return run(session -> session.with(session.catalog().withoutRepeatables()));
  }

  private MigrateResult run(UnaryOperator<Session> adapt) {
    return run(adapt, false);
  }

  private MigrateResult run(UnaryOperator<Session> adapt, boolean inBackground) {
    if (PlanSettings.isAskedFor(settings)) {
      return Plan.run(settings);
    }
    PendingMigrations pending = new PendingMigrations(settings, listeners, inBackground);
    try {
      MigrateResult result =
          StartupSession.run(
              settings, (session, contents) -> pending.apply(adapt.apply(session), contents));
      listeners.tell(listener -> listener.afterRun(result));
      return result;
    } catch (EmberwayException e) {
      EmberwayException failure =
          pending.applied().isEmpty()
              ? e
              : new EmberwayException(e.code(), e.getMessage(), e.getCause(), pending.applied());
      pending.logWhatItHasFound();
      listeners.failed(failure);
      throw failure;
    }
  }
}
