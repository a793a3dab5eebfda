package io.github.emberway.maven;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.internal.frontend.Verb;
import io.github.emberway.internal.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SettingsMojoTest {
  @ParameterizedTest
  @EnumSource(Setting.class)
  void everySettingIsAParameterUnderItsOwnName(Setting setting) {
    assertThat(Path.of("target/classes/META-INF/maven/plugin.xml"))
        .content()
        .contains(
            setting == Setting.PARAMS
                ? "<name>params</name>"
                : "${firestore." + setting.key() + "}</" + setting.key() + ">");
  }

  @Test
  void theGoalsAreTheVerbs() throws IOException {
    String descriptor = Files.readString(Path.of("target/classes/META-INF/maven/plugin.xml"));

    assertThat(
            Pattern.compile("<goal>(.*)</goal>")
                .matcher(descriptor)
                .results()
                .map(goal -> goal.group(1)))
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(
                    Stream.of(Verb.values()).map(Verb::word), Stream.of("help", "remove-stale"))
                .toList());
  }
}
