package io.github.emberway.internal.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A variable that looks as if it set one param does not lose to the file in silence. */
class ParamVariableTest {
  @TempDir Path folder;

  @BeforeEach
  void writeTheFile() throws Exception {
    Files.writeString(folder.resolve("emberway.yaml"), "params: {tenantId: dev}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "EMBERWAY_PARAMS_TENANTID",
        "EMBERWAY_PARAMS_TENANT_ID",
        "EMBERWAY_PARAM_TENANTID"
      })
  void itIsRefused(String variable) {
    Project.fails(
        ErrorCode.INVALID_SETTING,
        () -> settings(Map.of(), Map.of(variable, "acme")),
        variable,
        "EMBERWAY_PARAMS=tenantId=VALUE");
  }

  @Test
  void oneThatIsMeantForSpringAndChangesNothingPasses() {
    assertThat(
            settings(
                Map.of(), Map.of("EMBERWAY_PARAMS_TENANTID", "dev", "EMBERWAY_PARAMS_OTHER", "x")))
        .containsEntry("params.tenantId", "dev");
    assertThat(
            settings(Map.of("params.tenantId", "flag"), Map.of("EMBERWAY_PARAMS_TENANTID", "acme")))
        .containsEntry("params.tenantId", "flag");
  }

  private Map<String, String> settings(Map<String, String> flags, Map<String, String> variables) {
    return ProjectSettings.of(folder, flags, Set.of(), variables).settings();
  }
}
