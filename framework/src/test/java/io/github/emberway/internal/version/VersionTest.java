package io.github.emberway.internal.version;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class VersionTest {
  private static final List<String> PIECES =
      List.of("0", "00", "1", "2", "9", "10", "99999999999999999999", ".", ".", "_", "a", "٣", "-");

  private final Random random = new Random(7);

  @Test
  void agreesWithArithmetic() {
    List<String> valid = new ArrayList<>();
    for (int i = 0; i < 2_000; i++) {
      String text =
          random
              .ints(random.nextInt(6), 0, PIECES.size())
              .mapToObj(PIECES::get)
              .collect(Collectors.joining());
      assertThat(Version.isValid(text)).as(text).isEqualTo(text.matches("[0-9]+([._][0-9]+)*"));
      if (Version.isValid(text)) {
        valid.add(text);
      }
    }

    assertThat(valid).hasSizeGreaterThan(200);
    for (String a : valid.subList(0, 200)) {
      for (String b : valid.subList(0, 200)) {
        int order = Integer.signum(Arrays.compare(numbers(a), numbers(b)));
        assertThat(Integer.signum(Version.parse(a).compareTo(Version.parse(b))))
            .as(a + " and " + b)
            .isEqualTo(order);
        assertThat(Version.parse(a).equals(Version.parse(b))).isEqualTo(order == 0);
      }
    }
  }

  /** A record's id is made of it. */
  @Test
  void theCanonicalFormHasNoIdleZeros() {
    assertThat(
            Stream.of("001_020.0", "0.0", "0.01", "100")
                .map(text -> Version.parse(text).canonical()))
        .containsExactly("1.20", "0", "0.1", "100");
  }

  private static BigInteger[] numbers(String text) {
    return Stream.concat(Stream.of(text.split("[._]")), Stream.generate(() -> "0"))
        .limit(6)
        .map(BigInteger::new)
        .toArray(BigInteger[]::new);
  }
}
