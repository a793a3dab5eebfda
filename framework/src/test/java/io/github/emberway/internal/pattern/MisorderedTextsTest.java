package io.github.emberway.internal.pattern;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MisorderedTextsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          9 | 10 | NUMBERS
          1 | 2 |
          1.9.0 | 1.10.0 | VERSIONS
          v9 | v10 | VERSIONS
          1.9.0 | 2.0.0 |
          01/15/2030 | 2024-01-01 | DATES
          01/15/2020 | 2024-01-01 |
          01/15/2024 | 02/01/2024 |
          15.06.2024 | 01.07.2024 | DATES
          2024-1-5 | 2024-06-01 | DATES
          Wed, 05 Jan 2022 10:00:00 GMT | 2023-01-01 | DATES
          March 5, 2022 | 2023-01-01 | DATES
          2024-01-05 10:00:00 | 2024-01-05T06:00:00Z | DATES
          2024-01-05T10:00:00+05:00 | 2024-01-05T05:30:00Z | DATES
          2024-01-05T10:00:00.123Z | 2024-01-05T11:00:00Z |
          2024-01-05 | 2024-01-05T00:00:00Z |
          2024-13-45 | 2024-01-05 |
          Ann | Bo |
          """)
  void eitherWayRound(String a, String b, MisorderedTexts kind) {
    assertThat(MisorderedTexts.of(a, b).orElse(null)).isEqualTo(kind);
    assertThat(MisorderedTexts.of(b, a).orElse(null)).isEqualTo(kind);
  }
}
