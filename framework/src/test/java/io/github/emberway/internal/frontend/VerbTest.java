package io.github.emberway.internal.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class VerbTest {
  @Test
  void theManualListsJustTheVerbs() throws IOException {
    String manual = Files.readString(Path.of(System.getProperty("repository"), "docs/commands.md"));

    assertThat(
            manual
                .lines()
                .dropWhile(line -> !line.startsWith("| Verb |"))
                .takeWhile(line -> !line.isEmpty())
                .skip(2)
                .flatMap(row -> Stream.of(row.split("\\|")[1].replaceAll("[` ]", "").split(","))))
        .containsExactlyInAnyOrderElementsOf(Stream.of(Verb.values()).map(Verb::word).toList());
  }

  /** Only a build tool knows where {@code init} and {@code create} should write. */
  @ParameterizedTest
  @EnumSource(
      value = Verb.class,
      names = {"INIT", "CREATE"},
      mode = EnumSource.Mode.EXCLUDE)
  void eachIsAJavaMethod(Verb verb) throws NoSuchMethodException {
    assertThat(Result.class)
        .isAssignableFrom(Emberway.class.getMethod(verb.word()).getReturnType());
  }

  @ParameterizedTest
  @CsvSource({
    "approvedPlan, MIGRATE",
    "dryRun, MIGRATE UNDO",
    "sample, MIGRATE PLAN UNDO INSPECT",
    "offline, VALIDATE",
    "restart, REPAIR",
    "baselineVersion, BASELINE"
  })
  void aSettingOfItsOwnIsNoOtherVerbs(String key, String verbs) {
    assertThat(
            Stream.of(Verb.values())
                .filter(
                    verb -> verb.options().stream().anyMatch(option -> option.key().equals(key)))
                .map(Verb::name))
        .containsExactly(verbs.split(" "));
  }
}
