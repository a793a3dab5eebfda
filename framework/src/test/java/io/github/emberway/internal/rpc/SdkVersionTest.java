package io.github.emberway.internal.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SdkVersionTest {
  @ParameterizedTest
  @CsvSource({
    "3.13.0, true,",
    "3.100.1, true,",
    "4.0.0-rc1, true,",
    "'', true,",
    "3.12.1, true, 3.12.1",
    "3.7.0, false, 3.7.0",
    "2.60.0, false, 2.60.0",
    "'', false, an older one"
  })
  void onlyAnOlderSdkIsRefused(String version, boolean hasAllWeCall, String named) {
    assertThat(
            SdkVersion.problemWith(version, hasAllWeCall)
                .map(sentence -> sentence.replaceFirst(".* has (.*)\\.$", "$1")))
        .isEqualTo(Optional.ofNullable(named));
  }
}
