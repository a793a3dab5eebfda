package io.github.emberway.internal.rate;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.internal.step.RampRule;
import io.github.emberway.internal.step.Tuning;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LocalRateLimiterTest {
  private final AtomicLong clock = new AtomicLong(12_345);

  @Test
  void theRampStartsAt500AndAddsHalfEveryFiveMinutes() {
    LocalRateLimiter pacer = pacer(true, 0);

    assertThat(documentsIn(pacer, 300, 1)).isBetween(149_000L, 150_200L);
    assertThat(documentsIn(pacer, 300, 1)).isBetween(223_000L, 225_200L);
    assertThat(documentsIn(pacer, 300, 1)).isBetween(335_000L, 337_700L);
  }

  @Test
  void aPlansEstimateIsWhatThePacerTakes() {
    assertThat(RampRule.seconds(documentsIn(pacer(true, 0), 700, 1), 0, true, 0))
        .isBetween(695L, 701L);
    assertThat(RampRule.seconds(10_000, 1_000, true, 10)).isEqualTo(100);
    assertThat(RampRule.seconds(10_000, 1_000, false, 0)).isZero();
  }

  @Test
  void aCapCountsWritesOnlyAndNeverBursts() {
    assertThat(documentsIn(pacer(false, 10), 60, 1)).isBetween(590L, 610L);
    assertThat(documentsIn(pacer(false, 100), 60, 0.1)).isBetween(58_000L, 60_200L);
    assertThat(pacer(false, 10).limit(200)).isEqualTo(10);
  }

  @Test
  void overloadHalvesThePaceWhichThenRecovers() {
    LocalRateLimiter pacer = pacer(false, 4_000);
    documentsIn(pacer, 5, 1);

    IntStream.range(0, 32).forEach(worker -> pacer.overloaded());

    assertThat(documentsIn(pacer, 1, 1)).isBetween(1_800L, 2_800L);
    documentsIn(pacer, 10, 1);
    assertThat(documentsIn(pacer, 1, 1)).isBetween(3_800L, 4_200L);
  }

  private LocalRateLimiter pacer(boolean ramp, int cap) {
    return new LocalRateLimiter(new Tuning(200, 32, ramp, cap, Duration.ZERO), clock::get);
  }

  /** Asks for a turn every millisecond. */
  private long documentsIn(LocalRateLimiter pacer, int seconds, double shareWritten) {
    long documents = 0;
    for (int millis = 0; millis < seconds * 1000; millis++) {
      int size = pacer.limit(200);
      if (pacer.tryBook(size) == 0) {
        pacer.settle(size, size, (int) (size * shareWritten));
        documents += size;
      }
      clock.addAndGet(1_000_000);
    }
    return documents;
  }
}
