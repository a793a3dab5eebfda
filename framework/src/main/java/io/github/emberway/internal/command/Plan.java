package io.github.emberway.internal.command;

import com.google.common.collect.Lists;
import io.github.emberway.PlanResult;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.migration.ListenerCalls;
import io.github.emberway.internal.migration.PendingMigrations;
import io.github.emberway.internal.plan.PlanRun;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;

/** {@code plan}: runs what is pending in a sandbox, and reports the effect. */
public final class Plan {
  private Plan() {}

  public static PlanResult run(Settings given) {
    Settings settings = given.with(Setting.DRY_RUN, "true");
    PendingMigrations pending = new PendingMigrations(settings, new ListenerCalls(settings), false);
    return Session.run(
        settings,
        real -> {
          Resolution before = pending.validate(real, real.history().read());
          return PlanRun.run(
              real,
              "migrate",
              before,
              Lists.transform(before.due(), MigrationEntry::identity),
              sandboxed -> pending.apply(sandboxed, sandboxed.history().read()));
        });
  }
}
