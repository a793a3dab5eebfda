package io.github.emberway.internal.command;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.Result;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.plan.PlanSettings;
import io.github.emberway.internal.report.SentenceReport;
import io.github.emberway.internal.session.SteeringSession;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.Text;
import java.util.List;
import java.util.Map;

/** {@code throttle}: stores a cap for the run under way, which ends when that run has finished. */
public final class Throttle {
  private Throttle() {}

  public static Result run(Settings settings) {
    PlanSettings.refuse(settings, "throttle");
    int cap =
        settings
            .find(Setting.MAX_WRITES_PER_SECOND, Integer.class)
            .orElseThrow(
                () ->
                    new EmberwayException(
                        ErrorCode.INVALID_SETTING,
                        "throttle needs maxWritesPerSecond, as in --max-writes-per-second 200 or"
                            + " -Dfirestore.maxWritesPerSecond=200."));
    return SteeringSession.run(
        settings,
        "throttle",
        session -> {
          boolean stored = store(session.history(), cap);
          return new SentenceReport(
              "throttle",
              session.target(),
              stored
                  ? "Throttled to "
                      + Text.count(cap, "write")
                      + " a second, until this run has finished. The ramp and a step's own cap can"
                      + " still be lower."
                  : "Nothing was throttled.",
              Map.of("throttled", stored, "maxWritesPerSecond", cap),
              stored
                  ? List.of()
                  : List.of(
                      "No run is under way, part-done or paused, so no cap was stored. To cap the"
                          + " next one, give maxWritesPerSecond to migrate."));
        });
  }

  private static boolean store(History history, int cap) {
    if (!hasRun(history)) {
      return false;
    }
    history.controls().throttle(cap);
    // The run may have finished meanwhile, and the cap must not be left for the next.
    boolean inTime = hasRun(history);
    if (!inTime) {
      history.controls().throttle(0);
    }
    return inTime;
  }

  private static boolean hasRun(History history) {
    return history.holder().isPresent()
        || history.controls().read().pause() != null
        || !history.read().records().stream().allMatch(HistoryRecord::isApplied);
  }
}
