package io.github.emberway.internal.command;

import com.google.common.collect.ImmutableMap;
import io.github.emberway.Emberway;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.engine.Launcher;
import io.github.emberway.internal.engine.StepRunner;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.wire.Target;
import java.util.EnumMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands each YAML step to a cluster. */
record Dispatcher(Cluster cluster) implements Driver {
  private static final Logger LOG = LoggerFactory.getLogger(Emberway.class);

  @Override
  public StepRunner begin(Session session, HistoryRecord record) {
    Spec spec = session.catalog().item(record.id()).spec();
    if (spec == null) {
      LOG.warn(
          "{} is a Java migration, so it runs here in the launcher and not on the workers.",
          record.identity().label());
      return Engine::run;
    }
    return (engine, number, step, earlier, hooks) ->
        step.selection() instanceof Selection.Named || step.needsOrder()
            ? engine.run(number, step, earlier, hooks)
            : new Launcher(
                    engine,
                    step,
                    (saved, ranges, total) -> {
                      LOG.info(
                          "{}: handing {} in {} to the workers.",
                          step.label(),
                          Text.count(total, "document"),
                          Text.count(ranges.size(), "range"));
                      cluster.run(
                          new Assignment(
                              settings(session, step.tuning()),
                              spec.source(),
                              record.id(),
                              engine.fence().owner(),
                              number,
                              total),
                          ranges);
                    })
                .run(number, earlier);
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
