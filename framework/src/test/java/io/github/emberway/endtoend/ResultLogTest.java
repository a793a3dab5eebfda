package io.github.emberway.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An application that calls Emberway and never looks at the result still hears of it. */
class ResultLogTest {
  @RegisterExtension final Project project = new Project();

  /** Runs in a JVM of its own, whose logger is not silenced. */
  static final class Application {
    public static void main(String[] arguments) {
      EmberwayBuilder settings =
          Emberway.configure()
              .projectId(arguments[0])
              .emulatorHost(arguments[1])
              .locations("filesystem:" + arguments[2]);
      settings.dryRun(true).load().migrate();
      settings.dryRun(false).load().migrate();
    }
  }

  @Test
  void aRunLogsItsDropsAndWarningsOnceAndADryRunLogsNoValue() throws Exception {
    project
        .write("V1__a.yaml", "steps: [{collection: users, remove: [name, nmae]}]")
        .given("{users/a: {name: Secret}}");

    Process process =
        new ProcessBuilder(
                TestServer.java(),
                "-XX:TieredStopAtLevel=1",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=info",
                "-cp",
                System.getProperty("java.class.path"),
                Application.class.getName(),
                project.db().projectId(),
                project.db().host(),
                project.folder().toString())
            .redirectErrorStream(true)
            .start();
    String log = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(process.waitFor()).as(log).isZero();
    assertThat(log.lines())
        .filteredOn(line -> line.contains("nmae"))
        .singleElement()
        .asString()
        .contains("WARN");
    assertThat(log)
        .containsOnlyOnce("dropped the value of name in 1 document")
        .doesNotContain("Secret");
  }
}
