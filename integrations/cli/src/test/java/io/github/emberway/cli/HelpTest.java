package io.github.emberway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.internal.frontend.Verb;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HelpTest {
  @ParameterizedTest
  @EnumSource(Verb.class)
  void itFitsEightyColumnsAndItsExampleIsACommand(Verb verb) {
    assertThat(help(verb.word()).lines())
        .allMatch(line -> line.length() <= 80)
        .contains("  emberway " + verb.example());
    assertThat(
            Syntax.build().parseArgs(verb.example().split(" ")).subcommand().commandSpec().name())
        .isEqualTo(verb.word());
  }

  @Test
  void aVerbShowsItsOwnSettingsAndStillTakesTheOthers() {
    assertThat(help("pause"))
        .contains("--env", "--lock-wait")
        .doesNotContain("--batch-size", "--locations");
    assertThat(help("create")).contains("--java").doesNotContain("--project");
    assertThat(help().lines()).allMatch(line -> line.length() <= 80).hasSizeLessThan(45);
    assertThat(
            Syntax.build()
                .parseArgs("pause", "--batch-size", "5")
                .subcommand()
                .hasMatchedOption("--batch-size"))
        .isTrue();
  }

  private static String help(String... verb) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    assertThat(
            new Cli(new PrintStream(out, true, UTF_8), System.err)
                .run(Stream.concat(Stream.of(verb), Stream.of("--help")).toArray(String[]::new)))
        .isZero();
    return out.toString(UTF_8);
  }
}
