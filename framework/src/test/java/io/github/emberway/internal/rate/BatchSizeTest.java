package io.github.emberway.internal.rate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BatchSizeTest {
  private final BatchSize size = new BatchSize(500);

  @Test
  void steadyConflictsWasteFewReads() {
    Random random = new Random(1);
    long done = 0;
    long wasted = 0;
    while (done < 1_000_000) {
      int tried = size.get();
      // The application writes one in 500 documents between their read and their commit.
      if (random.nextDouble() < Math.pow(0.998, tried)) {
        done += tried;
        size.succeeded();
      } else {
        wasted += tried;
        size.conflicted(tried);
      }
    }
    assertThat(wasted).isLessThan(done / 3);
  }

  @Test
  void comesBackAfterOneHotDocument() {
    while (size.get() > 1) {
      size.conflicted(size.get());
    }

    IntStream.range(0, 6).forEach(batch -> size.succeeded());
    assertThat(size.get()).isGreaterThan(60);
    IntStream.range(0, 18).forEach(batch -> size.succeeded());
    assertThat(size.get()).isEqualTo(500);
  }
}
