package io.github.emberway.internal.rate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressDisplayTest {
  private final AtomicLong clock = new AtomicLong();
  private final List<String> shown = new ArrayList<>();

  @Test
  void logsEveryFiveSecondsAtThisRunsRate() {
    try (ProgressDisplay display =
        new ProgressDisplay("V1__a.yaml:2", 40_000, clock::get, false, shown::add)) {
      for (int second = 1; second <= 11; second++) {
        clock.addAndGet(1_000_000_000);
        display.show(40_000 + second * 500L, second < 7 ? 0 : 100_000);
      }
    }

    assertThat(shown)
        .containsExactly(
            "V1__a.yaml:2: 42,500, 500/s", "V1__a.yaml:2: 45,000 of 100,000, 500/s, 1m 50s left");
  }

  @Test
  void drawsABarAndTakesItAwayAgain() {
    try (ProgressDisplay display = new ProgressDisplay("step", 0, clock::get, true, shown::add)) {
      display.show(1, 1_000);
      clock.addAndGet(2_000_000_000L);
      display.show(250, 1_000);
    }

    assertThat(shown)
        .containsExactly("\r\033[K[#####---------------] 250 of 1,000, 125/s, 6s left", "\r\033[K");
  }
}
