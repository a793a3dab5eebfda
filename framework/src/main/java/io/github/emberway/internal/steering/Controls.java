package io.github.emberway.internal.steering;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.text.Text;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What operators have asked of the runners on one history, and the ramps that the last one left.
 *
 * @param throttle the cap on writes a second that takes the setting's place, or 0 for none
 * @param rampsAge how long ago the ramps were saved
 */
public record Controls(@Nullable Pause pause, int throttle, List<Value> ramps, Duration rampsAge) {
  public static final Controls NONE = new Controls(null, 0, List.of(), Duration.ZERO);

  /** {@code id} tells it from an earlier pause, which a runner may still be answering. */
  public record Pause(String id, String by, Instant at) {
    /** Such as "paused by ann@laptop at 2026-03-01 14:05:09 UTC". */
    public String describe() {
      return "paused by "
          + Text.safe(by)
          + " at "
          + at.truncatedTo(ChronoUnit.SECONDS).toString().replace('T', ' ').replace("Z", " UTC");
    }
  }
}
