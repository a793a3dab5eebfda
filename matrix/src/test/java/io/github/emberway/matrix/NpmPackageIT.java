package io.github.emberway.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonParser;
import io.github.emberway.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The packed tarball, installed in a Node project outside the checkout. */
@DisabledOnOs(OS.WINDOWS)
class NpmPackageIT {
  @TempDir static Path project;

  @BeforeAll
  static void install() throws IOException {
    assumeTrue(shell("command -v npm").exitCode() == 0, "npm is not installed");
    Files.writeString(project.resolve("package.json"), "{\"private\": true}");
    Run.of(
            project,
            List.of(
                "npm",
                "pack",
                "--silent",
                Path.of(System.getProperty("repository"), "integrations/npm").toString()))
        .succeeded();
    shell("npm install --offline --no-audit --no-fund ./emberway-" + SampleProject.VERSION + ".tgz")
        .succeeded();
  }

  @Test
  void npxRunsItWithAnArchiveAndGivesItsExitCodes() throws IOException {
    assertThat(shell("env -u CI npx --offline --no -- emberway init").succeeded())
        .contains("Next: npx emberway create");
    assertThat(shell("npx --offline --no -- emberway create \"a b's\"").succeeded())
        .contains("V1__a_b_s.yaml");
    assertThat(shell("npx --offline --no -- emberway migrate").exitCode()).isEqualTo(2);
    shell(
            "JAVA_TOOL_OPTIONS=-Xshare:on node_modules/.bin/emberway info --json 2>/dev/null"
                + " >info.json")
        .succeeded();

    assertThat(JsonParser.parseString(Files.readString(project.resolve("info.json"))).toString())
        .contains("UNFINISHED");
    assertThat(
            shell(
                    "_JAVA_OPTIONS=-Xlog:class+load node_modules/.bin/emberway --version | grep"
                        + " cli.Main")
                .succeeded())
        .contains("shared objects file");
  }

  @Test
  void sigtermLetsTheRunStopCleanly() throws Exception {
    try (Project run = new Project().write("V1__add.yaml", Project.ADD_ONE)) {
      run.db().loadCounters(300);
      Process launcher =
          new ProcessBuilder(
                  project.resolve("node_modules/.bin/emberway").toString(),
                  "migrate",
                  "--project-id",
                  run.db().projectId(),
                  "--emulator-host",
                  run.db().host(),
                  "--locations",
                  "filesystem:.",
                  "--max-writes-per-second",
                  "5")
              .directory(run.folder().toFile())
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      await().atMost(Duration.ofMinutes(2)).until(() -> run.db().growth().containsValue(1L));

      launcher.destroy();

      assertThat(launcher.waitFor()).isEqualTo(143);
      assertThat(run.db().data("_migrations/V1")).containsEntry("state", "INTERRUPTED");
      assertThat(run.db().data("_migrations/_lock")).isNull();
    }
  }

  @Test
  void withNoJavaOrAnOldOneItSaysWhatToInstall() throws IOException {
    Path old = Files.createDirectories(project.resolve("old/bin"));
    Files.createFile(old.resolve("java"));
    Files.writeString(old.resolveSibling("release"), "JAVA_VERSION=\"1.8.0_402\"");
    String launch =
        "node=$(command -v node); PATH=/nowhere JAVA_HOME=%s $node"
            + " node_modules/emberway/bin/emberway.js info";

    assertThat(List.of(shell(launch.formatted("")), shell(launch.formatted("old"))))
        .allSatisfy(
            run -> {
              assertThat(run.exitCode()).isEqualTo(2);
              assertThat(run.output()).contains("needs Java 17 or newer", "apt install");
            })
        .satisfiesExactly(
            none -> assertThat(none.output()).contains("none was found"),
            other -> assertThat(other.output()).contains("is Java 8"));
  }

  private static Run shell(String line) throws IOException {
    return Run.of(project, List.of("sh", "-c", line));
  }
}
