package io.github.emberway.internal.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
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
    long documents = documentsIn(pacer(true, 0), 700, 1);

    assertThat(new Ramps(() -> 0).simulate(traffic(documents, documents), 0))
        .isBetween(695.0, 701.0);
    assertThat(new Ramps(() -> 0).simulate(traffic(10_000, 1_000), 100))
        .isCloseTo(100, within(1e-6));
    assertThat(new Ramps(() -> 0).simulate(Traffic.NONE, 0)).isZero();
  }

  @Test
  void aNewCapHoldsAtOnceEvenAfterABatchThatWroteForMinutes() {
    AtomicInteger cap = new AtomicInteger(1);
    LocalRateLimiter pacer = new LocalRateLimiter(null, cap::get, clock::get);
    pacer.tryBook(1);
    pacer.settle(1, traffic(1, 400));

    cap.set(1_000);
    assertThat(documentsIn(pacer, 2, 1)).isBetween(1_400L, 1_800L);
    cap.set(10);
    assertThat(documentsIn(pacer, 10, 1)).isBetween(90L, 100L);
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
    return new LocalRateLimiter(ramp ? new Ramps(clock::get) : null, () -> cap, clock::get);
  }

  private static Traffic traffic(long read, long written) {
    return new Traffic(read, written, Map.of("all items", read, "writes items", written));
  }

  /** Asks for a turn every millisecond. */
  private long documentsIn(LocalRateLimiter pacer, int seconds, double shareWritten) {
    long documents = 0;
    for (int millis = 0; millis < seconds * 1000; millis++) {
      int size = pacer.limit(200);
      if (pacer.tryBook(size) == 0) {
        pacer.settle(size, traffic(size, (int) (size * shareWritten)));
        documents += size;
      }
      clock.addAndGet(1_000_000);
    }
    return documents;
  }
}
