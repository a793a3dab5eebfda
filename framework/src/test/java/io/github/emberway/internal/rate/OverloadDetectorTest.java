package io.github.emberway.internal.rate;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OverloadDetectorTest {
  private final AtomicLong now = new AtomicLong();
  private final OverloadDetector detector = new OverloadDetector(now::get);

  @Test
  void oneHotDocumentIsNoOverloadHoweverOftenItsBatchIsAborted() {
    assertThat(
            Stream.of(
                    Set.of("a", "b", "hot", "z"),
                    Set.of("hot", "z"),
                    Set.of("hot"),
                    Set.of("hot"),
                    Set.of("hot", "c"))
                .map(detector::showsOverload))
        .containsOnly(false);
  }

  @Test
  void abortsWithNoDocumentInCommonAre() {
    assertThat(
            Stream.of(Set.of("a", "b"), Set.of("c", "d"), Set.of("e")).map(detector::showsOverload))
        .containsExactly(false, true, true);
  }

  @Test
  void abortsThatAreSecondsApartAreNot() {
    detector.showsOverload(Set.of("a"));
    now.addAndGet(Duration.ofSeconds(3).toNanos());

    assertThat(detector.showsOverload(Set.of("b"))).isFalse();
  }
}
