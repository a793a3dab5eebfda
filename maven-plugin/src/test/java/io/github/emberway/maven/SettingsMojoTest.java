package io.github.emberway.maven;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.internal.settings.Setting;
import java.nio.file.Path;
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
}
