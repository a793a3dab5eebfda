package io.github.emberway.internal.command;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.Result;
import io.github.emberway.internal.history.LockHolder;
import io.github.emberway.internal.history.RunnerName;
import io.github.emberway.internal.plan.PlanSettings;
import io.github.emberway.internal.report.SentenceReport;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.SteeringSession;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.steering.ControlPoller;
import io.github.emberway.internal.steering.ControlStore;
import io.github.emberway.internal.steering.Controls;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@code pause}: holds every runner on this history, and waits until the one at work has stopped
 * writing.
 */
public final class Pause {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);
  private static final Duration USUAL_WAIT = Duration.ofSeconds(5);

  private Pause() {}

  public static Result run(Settings settings) {
    PlanSettings.refuse(settings, "pause");
    return SteeringSession.run(
        settings,
        "pause",
        session -> {
          ControlStore store = session.history().controls();
          if (store.read().pause() == null) {
            store.pause(RunnerName.name());
          }
          StopRequest stop = new StopRequest(session.rpc());
          try {
            return awaitRunner(session, stop);
          } finally {
            stop.restoreInterrupt();
          }
        });
  }

  private static Result awaitRunner(Session session, StopRequest stop) {
    Duration most = Collections.max(List.of(USUAL_WAIT, session.lock().lockWait()));
    long start = System.nanoTime();
    boolean announced = false;
    while (true) {
      LockHolder holder = session.history().holder().orElse(null);
      Controls.Pause pause = session.history().controls().read().pause();
      if (pause == null) {
        throw new EmberwayException(
            ErrorCode.INTERRUPTED,
            "Someone ran resume while pause was waiting, so nothing is paused. Run info, and pause"
                + " again.");
      }
      if (holder == null || holder.status().heldFor().equals(pause.id())) {
        return report(session, pause, holder);
      }
      Duration waited = Duration.ofNanos(System.nanoTime() - start);
      String why =
          Text.safe(holder.name())
              + " holds the lock, and has not stopped. It may have died, or be in a Java"
              + " migration's own code, in repair or prune, or of a release that has no pause.";
      if (waited.compareTo(most) > 0) {
        throw new EmberwayException(
            ErrorCode.LOCK_TIMEOUT,
            "Gave up after waiting "
                + Text.duration(most)
                + ": "
                + why
                + " The pause stays stored. Run pause again to wait longer.");
      }
      if (!announced && waited.compareTo(USUAL_WAIT) > 0) {
        LOG.info("The pause is stored. {} Waiting up to {}.", why, Text.duration(most));
        announced = true;
      }
      stop.sleep(announced ? ControlPoller.PERIOD : Duration.ofMillis(400), () -> false);
      stop.throwIfRequested();
    }
  }

  private static Result report(Session session, Controls.Pause pause, @Nullable LockHolder holder) {
    Map<String, @Nullable Object> facts =
        new HashMap<>(
            Map.of("paused", true, "pausedBy", pause.by(), "pausedAt", pause.at().toString()));
    facts.put("runner", holder == null ? null : holder.name());
    return new SentenceReport(
        "pause",
        session.target(),
        "Migrations were "
            + pause.describe()
            + ". "
            + (holder == null
                ? "No runner is running, and one that starts will wait."
                : Text.safe(holder.name()) + " has stopped writing, and keeps its lock.")
            + " Run resume to let them go on.",
        facts,
        List.of());
  }
}
