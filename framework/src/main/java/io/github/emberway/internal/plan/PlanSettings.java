package io.github.emberway.internal.plan;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.session.ExportDatabase;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import java.util.List;

/** Holds the settings of a plan apart from a run that writes. */
public final class PlanSettings {
  private PlanSettings() {}

  public static boolean isAskedFor(Settings settings) {
    if (settings.isSet(Setting.SAMPLE) && !settings.flag(Setting.DRY_RUN)) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          "sample is set, and it only bounds a dry run: a real one would change every document. Run"
              + " plan, or remove sample.");
    }
    if (!settings.flag(Setting.DRY_RUN)) {
      ExportDatabase.refuseWrites(settings, "a real run");
    }
    return settings.flag(Setting.DRY_RUN);
  }

  /** The warning for a run that writes, from a user who may have meant a dry one. */
  public static List<String> unusedReports(Settings settings) {
    return settings.list(Setting.REPORTS).isEmpty() || settings.flag(Setting.DRY_RUN)
        ? List.of()
        : List.of(
            "reports is set, and this is no dry run: it writes to the database, and no report. Run"
                + " plan, or set dryRun, for one.");
  }

  /** For a command that writes and has no dry run. */
  public static void refuse(Settings settings, String command) {
    ExportDatabase.refuseWrites(settings, command);
    if (settings.flag(Setting.DRY_RUN)) {
      throw new EmberwayException(
          ErrorCode.INVALID_SETTING,
          command
              + " has no dry run, and dryRun is set, so nothing was done. Remove dryRun to run"
              + " it.");
    }
  }
}
