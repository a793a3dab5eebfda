package io.github.emberway.internal.command;

import io.github.emberway.Result;
import io.github.emberway.internal.history.LockHolder;
import io.github.emberway.internal.plan.PlanSettings;
import io.github.emberway.internal.report.SentenceReport;
import io.github.emberway.internal.session.SteeringSession;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.steering.Controls;
import io.github.emberway.internal.text.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** {@code resume}: ends a pause. It starts no runner. */
public final class Resume {
  private Resume() {}

  public static Result run(Settings settings) {
    PlanSettings.refuse(settings, "resume");
    return SteeringSession.run(
        settings,
        "resume",
        session -> {
          Controls.Pause pause = session.history().controls().read().pause();
          Optional<String> runner = session.history().holder().map(LockHolder::name);
          if (pause != null) {
            session.history().controls().resume();
          }
          Map<String, @Nullable Object> facts =
              new HashMap<>(Map.of("paused", false, "wasPaused", pause != null));
          facts.put("runner", runner.orElse(null));
          return new SentenceReport(
              "resume",
              session.target(),
              (pause == null ? "Nothing was paused. " : "Resumed. ")
                  + runner
                      .map(name -> Text.safe(name) + " holds the lock, and goes on.")
                      .orElse(
                          "No runner holds the lock. Unless one is waiting, run migrate or undo to"
                              + " carry on."),
              facts,
              List.of());
        });
  }
}
