package io.github.emberway.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.session.TargetResolver;
import io.github.emberway.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SettingsTest {
  @ParameterizedTest
  @EnumSource(Setting.class)
  void eachHasABuilderMethodAndARowInTheDocs(Setting setting) throws IOException {
    assertThat(EmberwayBuilder.class).hasPublicMethods(setting.key());
    assertThat(Files.readAllLines(Path.of(System.getProperty("repository"), "docs/commands.md")))
        .filteredOn(line -> line.startsWith("| `" + setting.key() + "` |"))
        .singleElement()
        .asString()
        .contains(Objects.toString(setting.fallback(), ""));
  }

  @Test
  void whatIsSetWinsOverTheEnvironment() {
    Settings settings =
        Settings.NONE
            .withAll(Map.of("batchSize", "5", "params.a", "set"))
            .complete(
                Map.of(
                    "EMBERWAY_BATCH_SIZE",
                    "7",
                    "EMBERWAY_LEASE",
                    "2m",
                    "EMBERWAY_LOCKWAIT",
                    "3m",
                    "EMBERWAY_PARAMS_C",
                    "for Spring",
                    "EMBERWAY_PARAMS",
                    "a=env,b=x,y",
                    "EMBERWAY_RESTART",
                    "true",
                    "EMBERWAY_SERVICE_HOST",
                    "kubernetes",
                    "FIRESTORE_EMULATOR_HOST",
                    "127.0.0.1:1"));

    assertThat(settings.get(Setting.BATCH_SIZE, Integer.class)).isEqualTo(5);
    assertThat(settings.get(Setting.LEASE, Duration.class)).hasMinutes(2);
    assertThat(settings.get(Setting.LOCK_WAIT, Duration.class)).hasMinutes(3);
    assertThat(settings.params()).isEqualTo(Map.of("a", "set", "b", "x,y"));
    assertThat(settings.flag(Setting.RESTART)).isFalse();
    assertThat(TargetResolver.of(settings.with(Setting.PROJECT_ID, "demo-x")))
        .isEqualTo(new Target("demo-x", "(default)", "127.0.0.1:1", false));
  }

  @ParameterizedTest
  @CsvSource({
    "batchSize, 0, '1 to 10,000'",
    "lease, 30, its unit",
    "lease, 10ms, 1s to 24h",
    "outOfOrder, yes, true or false",
    "target, v2, 3 or 1.2",
    "historyCollection, a/b, names a document",
    "emulatorHost, http://localhost, a host and a port",
    "params, tenant, tenant=acme",
    "batchsize, 5, `batchSize`"
  })
  void aBadValueIsRefusedWithItsRule(String key, String value, String rule) {
    Project.fails(
        ErrorCode.INVALID_SETTING,
        () -> Emberway.configure().settings(Map.of(key, value)),
        key,
        rule);
  }

  @Test
  void aMisspeltVariableIsRefusedAndAPastedKeyIsNotEchoed() {
    Project.fails(
        ErrorCode.INVALID_SETTING,
        () -> Settings.NONE.complete(Map.of("EMBERWAY_DATABSE_ID", "x")),
        "EMBERWAY_DATABASE_ID");
    assertThat(
            Project.fails(
                ErrorCode.INVALID_SETTING,
                () -> Settings.NONE.with(Setting.CREDENTIALS, "{\"private_key\": \"secret\"}")))
        .message()
        .doesNotContain("secret");
  }
}
