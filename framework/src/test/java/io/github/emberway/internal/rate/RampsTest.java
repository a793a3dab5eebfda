package io.github.emberway.internal.rate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.firestore.v1.Value;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole runs on a simulated clock: 16 workers, whose reads and commits take 50 to 300 ms each. */
class RampsTest {
  private static final long SECOND = 1_000_000_000;

  private record Event(long at, Runnable action) {}

  private final Random random = new Random(1);
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::at));
  private final TreeMap<Long, Long> writtenByTime = new TreeMap<>();
  private long now;
  private long left;
  private int cap;
  private Ramps ramps = new Ramps(() -> now);

  @Test
  void fiveStepsOnAMillionDocumentsAreWithinFivePercentOfTheRuleAndNeverAboveIt() {
    Ramps plan = ramps.forForecast();
    double planned = 0;
    for (int step = 0; step < 5; step++) {
      step("users", "users", 1_000_000, 1);
      planned += plan.simulate(traffic("users", "users", 1_000_000, 1), 0);
    }

    assertThat(leastSeconds(5_000_000)).isBetween(35 * 60.0, 36 * 60.0);
    assertThat((double) now / SECOND)
        .isBetween(leastSeconds(5_000_000) - 1, 1.05 * leastSeconds(5_000_000));
    assertThat(planned).isCloseTo(leastSeconds(5_000_000), within(0.01));
    assertNeverAboveTheRuleSince(0);
  }

  @Test
  void aPromptResumeGoesOnFromTheSavedRateAndALateOneStartsLow() {
    step("users", "users", 1_000_000, 1);
    List<Value> saved = ramps.saved();

    ramps = new Ramps(() -> now);
    ramps.restore(saved, Duration.ofMinutes(29));
    assertThat(step("users", "users", 50_000, 1)).isBetween(29.0, 32.0);

    ramps.restore(saved, Duration.ofMinutes(31));
    assertThat(step("users", "users", 50_000, 1)).isBetween(99.0, 103.0);
  }

  @Test
  void aLongRestWithinOneRunStartsLowToo() {
    step("users", "users", 1_000_000, 1);
    now += 31 * 60 * SECOND;

    assertThat(step("users", "users", 50_000, 1)).isBetween(99.0, 103.0);
  }

  @ParameterizedTest
  @CsvSource({"users, 1, customers", "users, 0, users", "users, 0.01, users"})
  void aCollectionThatHasHardlyBeenWrittenStartsLowThoughItsSourceIsWarm(
      String source, double share, String target) {
    assertThat(step(source, source, 5_000_000, share)).isLessThan(1.05 * leastSeconds(5_000_000));
    writtenByTime.clear();
    long start = now;

    assertThat(step(source, target, 400_000, 1)).isLessThan(1.05 * leastSeconds(400_000));
    assertNeverAboveTheRuleSince(start);
  }

  @Test
  void hoursUnderALowCapEarnNothingAndLoseWhatWasEarned() {
    step("users", "users", 1_000_000, 1);
    cap = 100;
    step("users", "users", 720_000, 1);
    cap = 0;

    assertThat(step("users", "users", 50_000, 1)).isGreaterThan(99);
  }

  @Test
  void aFanOutIsPacedByItsWrites() {
    assertThat(step("orders", "lines", 100_000, 10)).isLessThan(1.05 * leastSeconds(1_000_000));
    assertNeverAboveTheRuleSince(0);
  }

  /** Any ten seconds have at most the rule's rate, and the one batch that starts at their end. */
  private void assertNeverAboveTheRuleSince(long start) {
    long total = 0;
    for (Map.Entry<Long, Long> commit : writtenByTime.entrySet()) {
      double seconds = (double) (commit.getKey() - start) / SECOND;
      assertThat(leastSeconds(total)).isLessThanOrEqualTo(seconds + 0.001);
      total += commit.getValue();
      long lately =
          writtenByTime.subMap(commit.getKey() - 10 * SECOND, commit.getKey()).values().stream()
              .mapToLong(count -> count)
              .sum();
      assertThat((double) lately)
          .isLessThanOrEqualTo(10 * 500 * Math.pow(1.5, Math.floor(seconds / 300)) + 500);
    }
  }

  /** Google's rule, worked out apart from the code under test. */
  private static double leastSeconds(double documents) {
    double seconds = 0;
    double rate = 500;
    for (; documents > 300 * rate; rate *= 1.5) {
      documents -= 300 * rate;
      seconds += 300;
    }
    return seconds + documents / rate;
  }

  /** Returns its seconds. */
  private double step(String source, String target, long documents, double writesForEach) {
    long start = now;
    left = documents;
    RateLimiter limiter = new LocalRateLimiter(ramps, () -> cap, () -> now);
    for (int worker = 0; worker < 16; worker++) {
      after(
          0,
          () ->
              work(
                  limiter,
                  (int) (500 / Math.max(1, writesForEach)),
                  size -> traffic(source, target, size, writesForEach)));
    }
    while (!events.isEmpty()) {
      Event next = events.remove();
      now = next.at();
      next.action().run();
    }
    return (double) (now - start) / SECOND;
  }

  private void work(RateLimiter limiter, int most, IntFunction<Traffic> batch) {
    int size = (int) Math.min(left, limiter.limit(most));
    long wait = size == 0 ? 0 : limiter.tryBook(size);
    if (wait > 0) {
      after(wait + 200_000, () -> work(limiter, most, batch));
    } else if (size > 0) {
      left -= size;
      Traffic traffic = batch.apply(size);
      after(
          latency(),
          () -> {
            long more = limiter.settle(size, traffic);
            writtenByTime.merge(now + more, traffic.written(), Long::sum);
            after(more + latency(), () -> work(limiter, most, batch));
          });
    }
  }

  private static Traffic traffic(String source, String target, long read, double writesForEach) {
    long written = Math.round(read * writesForEach);
    Map<String, Long> byRamp = new HashMap<>(Map.of("all " + source, read));
    if (written > 0) {
      byRamp.put("writes " + target, written);
      byRamp.merge("all " + target, written, Math::max);
    }
    return new Traffic(read, written, byRamp);
  }

  private long latency() {
    return random.nextLong(SECOND / 20, 3 * SECOND / 10);
  }

  private void after(long nanos, Runnable action) {
    events.add(new Event(now + nanos, action));
  }
}
