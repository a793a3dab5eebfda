package io.github.emberway.internal.step;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TuningTest {
  private static final Tuning DEFAULTS =
      new Tuning(200, 32, true, 70, 0, Duration.ZERO, true, false);

  @ParameterizedTest
  @CsvSource({"32, 8", "256, 16", "512, 32", "8192, 32"})
  void aSmallHeapHasFewerBatchesUnderWay(long megabytes, int concurrency) {
    assertThat(DEFAULTS.forYaml(megabytes << 20))
        .isEqualTo(new Tuning(500, concurrency, true, 70, Duration.ZERO));
  }

  @Test
  void aStepThatSetsOneSizeKeepsTheUsualOther() {
    assertThat(DEFAULTS.forStep(50, 0, 0).forYaml(1 << 20).concurrency()).isEqualTo(32);
    assertThat(DEFAULTS.forStep(0, 2, 0).forYaml(1 << 20).batchSize()).isEqualTo(200);
  }

  @Test
  void aThrottleTakesTheSettingsPlaceAndNeverRaisesAStepsOwnCap() {
    assertThat(IntStream.of(0, 10, 900).map(DEFAULTS::capUnder)).containsExactly(70, 10, 900);
    assertThat(IntStream.of(0, 10, 900).map(DEFAULTS.forStep(0, 0, 100)::capUnder))
        .containsExactly(70, 10, 100);
  }
}
