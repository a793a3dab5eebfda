package io.github.emberway.internal.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.command.Init;
import io.github.emberway.internal.config.DatabaseSettings;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectSettingsTest {
  private static final String FILE =
      """
      embedded: shared.db
      credentials: key.json
      target: 1.10
      mask: [email, card.number]
      locations: [filesystem:migrations, classpath:db]
      params: {org: shared, limit: 5}
      env: local
      environments:
        local: {batchSize: 7}
        prod:
          projectId: demo-prod
          params: {org: prod}
        emulator: {projectId: demo-e, emulatorHost: "127.0.0.1:1"}
      """;

  @TempDir Path folder;

  @Test
  void itIsFoundFromBelowAndItsPathsStartAtIt() throws IOException {
    write(FILE);

    ProjectSettings found =
        ProjectSettings.of(
            Files.createDirectories(folder.resolve("a/b")), Map.of(), Set.of(), Map.of());

    assertThat(found.settings())
        .containsAllEntriesOf(
            Map.of(
                "embedded",
                folder.resolve("shared.db").toString(),
                "locations",
                "filesystem:" + folder.resolve("migrations") + ",classpath:db",
                "target",
                "1.10",
                "mask",
                "email,card.number",
                "batchSize",
                "7"));
    assertThat(found.notices())
        .containsExactly("Using the environment local of " + folder.resolve("emberway.yaml"));
  }

  @Test
  void anEnvironmentsDatabaseReplacesTheSharedOneWhole() throws IOException {
    write(FILE);

    assertThat(
            List.of(
                settings(Map.of("env", "prod"), Map.of("EMBERWAY_ENV", "local")),
                settings(Map.of(), Map.of("EMBERWAY_ENV", "prod"))))
        .allSatisfy(
            settings ->
                assertThat(settings)
                    .containsAllEntriesOf(
                        Map.of("projectId", "demo-prod", "params.org", "prod", "params.limit", "5"))
                    .doesNotContainKeys("embedded", "credentials", "batchSize"));
  }

  @ParameterizedTest
  @CsvSource({
    "projectId, EMBERWAY_PROJECT_ID, demo-other",
    "databaseId, EMBERWAY_DATABASE_ID, other",
    "embedded, EMBERWAY_EMBEDDED, other.db",
    "fromExport, EMBERWAY_FROMEXPORT, night",
    "emulatorHost, EMBERWAY_EMULATOR_HOST, 127.0.0.1:2"
  })
  void aDatabaseFromOutsideIsNeverMixedWithTheFiles(String key, String variable, String value)
      throws IOException {
    write(FILE);
    for (String env : List.of("local", "prod", "emulator")) {
      assertThat(
              Maps.filterKeys(
                  settings(Map.of("env", env, key, value), Map.of()),
                  DatabaseSettings.ALL::contains))
          .isEqualTo(Map.of(key, value));
      assertThat(settings(Map.of("env", env), Map.of(variable, value)).keySet())
          .doesNotContainAnyElementsOf(DatabaseSettings.ALL);
    }
    assertThat(ProjectSettings.of(folder, Map.of(key, value), Set.of(), Map.of()).notices().get(0))
        .contains("NOT its database");
  }

  @Test
  void anEmptyVariableOfAPipelineDoesNotFallBackToTheLocalFile() throws IOException {
    write(FILE);

    assertThat(settings(Map.of(), Map.of("EMBERWAY_PROJECT_ID", ""))).doesNotContainKey("embedded");
    assertThat(ProjectSettings.of(folder, Map.of(), Set.of("projectId"), Map.of()).settings())
        .doesNotContainKey("embedded");
    Project.fails(
        ErrorCode.INVALID_SETTING,
        () -> settings(Map.of(), Map.of("EMBERWAY_ENV", "")),
        "no environment \"\"");
    Project.fails(
        ErrorCode.INVALID_SETTING,
        () -> ProjectSettings.of(folder, Map.of(), Set.of("env"), Map.of()),
        "no environment \"\"");
  }

  @Test
  void flagsAndVariablesWinAlsoForOneParam() throws IOException {
    write(FILE);
    Map<String, String> variables =
        Map.of(
            "EMBERWAY_BATCH_SIZE",
            "9",
            "EMBERWAY_PARAMS",
            "limit=6",
            "FIRESTORE_EMULATOR_HOST",
            "127.0.0.1:3");

    Settings all =
        Settings.NONE
            .withAll(
                settings(Map.of("params", "org=flag", "target", "2", "env", "emulator"), variables))
            .complete(variables);

    assertThat(all.params()).isEqualTo(Map.of("org", "flag", "limit", "6"));
    assertThat(
            Stream.of(Setting.BATCH_SIZE, Setting.TARGET, Setting.EMULATOR_HOST)
                .map(setting -> all.get(setting, Object.class).toString()))
        .containsExactly("9", "2", "127.0.0.1:3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "projectID: a | :1:1: the key \"projectID\" is not known here. Did you mean `projectId`?",
        "environments: {a: {},\\n b: {embeded: x}} | :2:6: the key \"embeded\"",
        "environments: {prod: {}}\\n"
            + "env: prd | :2:6: there is no environment \"prd\". Did you mean `prod`?",
        "batchSize: many | :1:12: batchSize cannot be",
        "projectId: | `projectId` is empty",
        "restart: true | on each run",
        "embedded: ${HOME}/a.db | not filled in",
        "params: {org: $ORG} | not filled in",
        "- a | must be a mapping",
        "```yaml\\nprojectId: a\\n``` | :1:1: this line is a Markdown fence",
        "projectId:\u00a0a | a no-break space",
        "a: [ | emberway.yaml:"
      })
  void whatIsWrongIsRefusedWithItsLine(String text, String words) throws IOException {
    write(text.replace("\\n", "\n"));

    Project.fails(ErrorCode.INVALID_SETTING, () -> settings(Map.of(), Map.of()), words);
  }

  @Test
  void anUnknownEnvironmentIsRefusedAlsoWithNoFile() throws IOException {
    Project.fails(
        ErrorCode.INVALID_SETTING,
        () -> settings(Map.of("env", "prod"), Map.of()),
        "there is no emberway.yaml");
    write(FILE);
    Project.fails(
        ErrorCode.INVALID_SETTING,
        () -> settings(Map.of("env", "prd"), Map.of()),
        "emberway.yaml:8",
        "Did you mean `prod`?");
  }

  @Test
  void masksAddUpAndADatabaseIdThatStandsAloneIsShared() throws IOException {
    write(
        "{mask: email, databaseId: second, environments: {prod: {projectId: demo-p, mask:"
            + " [phone]}}}");

    assertThat(settings(Map.of("env", "prod", "mask", "pin"), Map.of()))
        .containsAllEntriesOf(Map.of("mask", "pin,email,phone", "databaseId", "second"));
  }

  @Test
  void anAliasCountsOnlyWhenItIsNamed() throws IOException {
    Files.writeString(
        folder.resolve(".firebaserc"), "{\"projects\": {\"default\": \"demo-live\"}}");

    assertThat(settings(Map.of(), Map.of())).isEmpty();
    assertThat(settings(Map.of("project", "default"), Map.of()))
        .isEqualTo(Map.of("projectId", "demo-live"));
    assertThat(settings(Map.of("project", "demo-b"), Map.of()))
        .isEqualTo(Map.of("projectId", "demo-b"));
    assertThat(settings(Map.of("projectId", "default"), Map.of()))
        .isEqualTo(Map.of("projectId", "default"));
  }

  @Test
  void initOffersAFirebaseProjectsEnvironmentsAndOverwritesNothing() throws IOException {
    Files.writeString(
        folder.resolve(".firebaserc"),
        "{\"projects\": {\"default\": \"demo-live\", \"local\": \"demo-l\", \"a: b\":"
            + " \"demo-ab\"}}");
    Files.writeString(
        folder.resolve("firebase.json"),
        "{\"emulators\": {\"firestore\": {\"host\": \"0.0.0.0\", \"port\": 9090}}}");

    assertThat(Init.run(folder, null, "NEXT").toText())
        .contains(
            "Created emberway.yaml", "Other environments: emulator, a: b, default, local-project.")
        .endsWith("Next: NEXT");

    assertThat(settings(Map.of(), Map.of())).containsOnlyKeys("embedded", "locations");
    assertThat(settings(Map.of("env", "a: b"), Map.of())).containsEntry("projectId", "demo-ab");
    assertThat(settings(Map.of("env", "emulator"), Map.of()))
        .containsAllEntriesOf(Map.of("projectId", "demo-live", "emulatorHost", "127.0.0.1:9090"));
    write("# mine");
    assertThat(Init.run(folder, null, "NEXT").toText()).doesNotContain("Created");
    assertThat(folder.resolve("emberway.yaml")).hasContent("# mine");
  }

  private void write(String text) throws IOException {
    Files.writeString(folder.resolve("emberway.yaml"), text);
  }

  private Map<String, String> settings(Map<String, String> flags, Map<String, String> variables) {
    return ProjectSettings.of(folder, flags, Set.of(), variables).settings();
  }
}
