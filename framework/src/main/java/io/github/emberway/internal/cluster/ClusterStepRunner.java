package io.github.emberway.internal.cluster;

import com.google.common.collect.ImmutableMap;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.StepRunner;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands each YAML step to a cluster. */
public final class ClusterStepRunner implements StepRunner {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  private record YamlMigration(Session session, String id, Spec spec) {}

  private final Cluster cluster;
  private @Nullable YamlMigration current;

  public ClusterStepRunner(Cluster cluster) {
    this.cluster = cluster;
  }

  @Override
  public void begin(Session session, HistoryRecord record) {
    Spec spec = session.catalog().item(record.id()).spec();
    current = spec == null ? null : new YamlMigration(session, record.id(), spec);
    if (spec == null) {
      LOG.warn(
          "{} is a Java migration, so it runs here in the launcher and not on the workers.",
          record.identity().label());
    }
  }

  @Override
  public SavedStep run(
      Engine engine, int number, Step step, @Nullable SavedStep earlier, BatchHooks hooks) {
    YamlMigration migration = current;
    if (migration == null
        || !(step.selection() instanceof Selection.Matching)
        || step.needsOrder()) {
      return engine.run(number, step, earlier, hooks);
    }
    RangeLauncher.Round round =
        (saved, ranges, total) -> {
          LOG.info(
              "{}: handing {} in {} to the workers.",
              step.label(),
              Text.count(total, "document"),
              Text.count(ranges.size(), "range"));
          cluster.run(
              new StepAssignment(
                  settings(migration.session(), step.tuning()),
                  migration.spec().source(),
                  migration.id(),
                  engine.guardedWriter().owner(),
                  number,
                  total),
              ranges);
        };
    return new RangeLauncher(engine, step, hooks::warned, round).run(number, earlier);
  }

  /** What a worker needs, by name. The credentials are never among them. */
  private static ImmutableMap<String, String> settings(Session session, Tuning tuning) {
    Target target = session.target();
    Map<Setting, Object> values =
        new EnumMap<>(
            Map.of(
                Setting.PROJECT_ID,
                target.projectId(),
                Setting.DATABASE_ID,
                target.databaseId(),
                Setting.HISTORY_COLLECTION,
                session.settings().history(),
                Setting.BATCH_SIZE,
                tuning.batchSize(),
                Setting.RAMP_UP,
                tuning.rampUp()));
    session
        .settings()
        .find(Setting.MAX_WRITES_PER_SECOND, Integer.class)
        .ifPresent(cap -> values.put(Setting.MAX_WRITES_PER_SECOND, cap));
    if (!target.isRealService()) {
      values.put(Setting.EMULATOR_HOST, target.host());
    }
    ImmutableMap.Builder<String, String> byName = ImmutableMap.builder();
    values.forEach((setting, value) -> byName.put(setting.key(), value.toString()));
    session
        .settings()
        .params()
        .forEach((name, value) -> byName.put(Settings.PARAM_PREFIX + name, value));
    return byName.buildOrThrow();
  }
}
