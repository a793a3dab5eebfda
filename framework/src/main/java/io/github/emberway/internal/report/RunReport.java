package io.github.emberway.internal.report;

import io.github.emberway.RunInfo;
import io.github.emberway.internal.steering.Controls;
import io.github.emberway.internal.steering.RunStatus;
import io.github.emberway.internal.text.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The part of {@code info} that is about steering and speed. {@code holder} is null if the lock is
 * free.
 */
public record RunReport(Controls controls, @Nullable String holder, RunStatus status)
    implements RunInfo {
  @Override
  public Optional<String> runner() {
    return Optional.ofNullable(holder);
  }

  @Override
  public Optional<String> pausedBy() {
    return Optional.ofNullable(controls.pause()).map(Controls.Pause::by);
  }

  @Override
  public Optional<Instant> pausedAt() {
    return Optional.ofNullable(controls.pause()).map(Controls.Pause::at);
  }

  @Override
  public OptionalInt maxWritesPerSecond() {
    return controls.throttle() == 0 ? OptionalInt.empty() : OptionalInt.of(controls.throttle());
  }

  @Override
  public OptionalLong documentsPerSecond() {
    return status.step().isEmpty() ? OptionalLong.empty() : OptionalLong.of(status.rate());
  }

  @Override
  public Optional<Duration> timeLeft() {
    return Optional.of(Duration.ofSeconds(status.secondsLeft())).filter(left -> !left.isNegative());
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    if (!status.step().isEmpty()) {
      lines.add(
          Text.safe(holder + " is at " + status.step())
              + ": "
              + Text.count(status.rate(), "document")
              + " a second"
              + (status.allowed() == 0 ? "" : ", and may write " + Text.number(status.allowed()))
              + "."
              + timeLeft()
                  .map(
                      left ->
                          " This step has about "
                              + (left.isZero() ? "1s" : Text.duration(left))
                              + " left.")
                  .orElse(""));
    }
    if (controls.throttle() > 0) {
      lines.add(
          "The run is throttled to "
              + Text.count(controls.throttle(), "write")
              + " a second, until it has finished.");
    }
    if (controls.pause() != null) {
      lines.add(
          "Migrations were " + controls.pause().describe() + ". Run resume to let them go on.");
    }
    return lines;
  }

  Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("runner", holder);
    json.put("paused", controls.pause() != null);
    json.put("pausedBy", pausedBy().orElse(null));
    json.put("pausedAt", pausedAt().map(Instant::toString).orElse(null));
    json.put("maxWritesPerSecond", controls.throttle() == 0 ? null : controls.throttle());
    json.put("step", status.step().isEmpty() ? null : status.step());
    json.put("documentsPerSecond", status.step().isEmpty() ? null : status.rate());
    json.put("allowedWritesPerSecond", status.allowed() == 0 ? null : status.allowed());
    json.put("secondsLeft", timeLeft().map(Duration::toSeconds).orElse(null));
    return json;
  }
}
