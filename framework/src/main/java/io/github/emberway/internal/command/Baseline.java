package io.github.emberway.internal.command;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationType;
import io.github.emberway.Result;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.Lease;
import io.github.emberway.internal.history.MigrationIdentity;
import io.github.emberway.internal.plan.PlanSettings;
import io.github.emberway.internal.report.SentenceReport;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.version.ScriptName;
import io.github.emberway.internal.version.Version;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** {@code baseline}: marks a database that has no history as being at a version. */
public final class Baseline {
  private Baseline() {}

  public static Result run(Settings settings) {
    PlanSettings.refuse(settings, "baseline");
    if (!settings.isSet(Setting.BASELINE_VERSION)
        && settings.isSet(Setting.TARGET)
        && settings.find(Setting.TARGET, Version.class).isEmpty()) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "baseline needs a version, and target is not one. Set baselineVersion to the highest"
              + " version that the data already has.");
    }
    Version version =
        settings
            .find(Setting.BASELINE_VERSION, Version.class)
            .or(() -> settings.find(Setting.TARGET, Version.class))
            .orElse(Version.parse("1"));
    return Session.run(
        settings,
        session -> {
          BooleanSupplier needed = () -> isNeeded(session, version);
          boolean written =
              needed.getAsBoolean()
                  && session
                      .lock()
                      .hold(
                          needed,
                          (lease, stop) -> needed.getAsBoolean() && write(session, lease, version))
                      .orElse(false);
          String sentence =
              written
                  ? "The database is now at version "
                      + version
                      + ". Migrations up to that version will not run on it."
                  : "The database already has its baseline at version " + version + ".";
          return new SentenceReport(
              "baseline",
              session.target(),
              sentence,
              Map.of("version", version.toString(), "changed", written),
              written ? doubts(session, version) : List.of());
        });
  }

  /** A version that is mistyped, as 20 for 2.0, would leave out migrations that have not run. */
  private static List<String> doubts(Session session, Version version) {
    return session.catalog().identities().stream()
        .flatMap(file -> Stream.ofNullable(file.version()))
        .filter(one -> one.compareTo(version) <= 0)
        .max(Comparator.naturalOrder())
        .filter(highest -> !highest.equals(version))
        .map(
            highest ->
                "No migration has version "
                    + version
                    + ", and the highest one that will now never run is "
                    + highest
                    + ". If the version is wrong, delete the baseline's document from "
                    + Text.safe(session.settings().history())
                    + " before you migrate.")
        .stream()
        .toList();
  }

  private static boolean isNeeded(Session session, Version version) {
    List<HistoryRecord> records = session.history().read().records();
    if (records.stream()
        .map(HistoryRecord::identity)
        .anyMatch(one -> one.type() == MigrationType.BASELINE && version.equals(one.version()))) {
      return false;
    }
    if (!records.isEmpty()) {
      throw new EmberwayException(
          ErrorCode.VALIDATION_FAILED,
          "Cannot baseline at version "
              + version
              + ": "
              + Text.safe(session.settings().history())
              + " already holds "
              + Text.count(records.size(), "record")
              + ". baseline is for a database that has no history; run info to see this one's.");
    }
    return true;
  }

  private static boolean write(Session session, Lease lease, Version version) {
    MigrationIdentity identity =
        new MigrationIdentity(
            new ScriptName(version, "baseline"),
            "baseline",
            MigrationType.BASELINE,
            "baseline",
            null,
            0,
            null);
    lease.commit(
        List.of(
            session
                .history()
                .save(
                    HistoryRecord.start(identity, 1, false, false, lease)
                        .applied(lease.now(), Duration.ZERO, Counts.NONE))));
    return true;
  }
}
