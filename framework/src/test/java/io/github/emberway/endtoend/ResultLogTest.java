package io.github.emberway.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationListener;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestServer;
import io.github.emberway.traverse.Migrator;
import java.util.Map;
import java.util.stream.IntStream;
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

    String log = logOf(Application.class);

    assertThat(log.lines())
        .filteredOn(line -> line.contains("nmae"))
        .singleElement()
        .asString()
        .contains("WARN");
    assertThat(log)
        .containsOnlyOnce("dropped the value of name in 1 document")
        .doesNotContain("Secret");
  }

  /** Gives two pieces of work one name, as a class that was copied from another does. */
  static final class SameNameTwice {
    public static void main(String[] arguments) {
      Emberway.configure()
          .projectId(arguments[0])
          .emulatorHost(arguments[1])
          .locations("filesystem:" + arguments[2])
          .migrations(
              V1__Scripted.of(
                  context -> {
                    Migrator named =
                        Migrator.of(context.firestore().collection("users")).withName("fix");
                    named.update(Map.of("v", 1));
                    named.update(Map.of("v", 2));
                  }))
          .load()
          .migrate();
    }
  }

  @Test
  void aNamedRunThatIsPassedOverWithinAMigrationIsWarnedOf() throws Exception {
    project.given("{users/a: {v: 0}}");

    assertThat(logOf(SameNameTwice.class).lines())
        .filteredOn(line -> line.contains("has finished on this database"))
        .singleElement()
        .asString()
        .contains("WARN", "fix");
  }

  /** Shuts down, as at a SIGTERM, when version 2 begins. */
  static final class ShutDown {
    public static void main(String[] arguments) {
      Emberway.configure()
          .projectId(arguments[0])
          .emulatorHost(arguments[1])
          .locations("filesystem:" + arguments[2])
          .listeners(
              new MigrationListener() {
                @Override
                public void beforeMigration(MigrationInfo migration) {
                  if (migration.script().startsWith("V2")) {
                    new Thread(() -> System.exit(0)).start();
                  }
                }
              })
          .load()
          .migrate();
    }
  }

  @Test
  void aRunThatIsStoppedLogsWhatItsFinishedMigrationsHaveSkippedAndDropped() throws Exception {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: u, onError: skip, do: [{derive: {n: doc.n * 2}}, {remove:"
                + " [k]}]}]")
        .write(
            "V2__b.yaml",
            "steps: [{collection: s, batchSize: 1, maxWritesPerSecond: 1, update: {v: 2}}]")
        .given("{u/a: {n: x}, u/b: {n: 1, k: 1}}");
    IntStream.range(0, 30).forEach(i -> project.given("{s/d" + i + ": {}}"));

    assertThat(logOf(ShutDown.class))
        .containsOnlyOnce("V1__a.yaml: Skipped u/a")
        .containsOnlyOnce("dropped the value of k")
        .doesNotContain("Applied");
  }

  static final class FailedUndo {
    public static void main(String[] arguments) {
      Emberway emberway =
          Emberway.configure()
              .projectId(arguments[0])
              .emulatorHost(arguments[1])
              .target("0")
              .load();
      Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::undo);
    }
  }

  @Test
  void anUndoThatFailsLogsWhatItHasLeftAloneInTheMigrationsThatAreUndone() throws Exception {
    String large = "x".repeat(600_000);
    project
        .write("V1__a.yaml", "{reversible: true, steps: [{collection: u, remove: [old]}]}")
        .write("V2__b.yaml", "{reversible: true, steps: [{collection: q, update: {n: 2}}]}")
        .given("{u/a: {old: " + large + "}, q/a: {n: 1}}");
    project.emberway().migrate();
    project.applicationWrites("{u/a: {own: " + large + "}, q/a: {n: 7}}");

    assertThat(logOf(FailedUndo.class)).contains("q/a: Changed after the migration");
  }

  private String logOf(Class<?> application) throws Exception {
    Process process =
        new ProcessBuilder(
                TestServer.java(),
                "-XX:TieredStopAtLevel=1",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=info",
                "-cp",
                System.getProperty("java.class.path"),
                application.getName(),
                project.db().projectId(),
                project.db().host(),
                project.folder().toString())
            .redirectErrorStream(true)
            .start();
    String log = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(process.waitFor()).as(log).isZero();
    return log;
  }
}
