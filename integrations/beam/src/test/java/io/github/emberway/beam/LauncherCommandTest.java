package io.github.emberway.beam;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The launcher finds its settings, and words its advice, as Emberway's own command line does. */
class LauncherCommandTest {
  @RegisterExtension final Project project = new Project();

  @Test
  void itKeepsToTheHistoryAndTheTargetOfTheProjectsFile() {
    project
        .write("m/V1__a.yaml", Project.ADD_ONE)
        .write("m/V2__b.yaml", Project.ADD_ONE)
        .write(
            "emberway.yaml",
            """
            locations: filesystem:m
            historyCollection: schemaHistory
            target: "1"
            environments:
              test: {projectId: %s, emulatorHost: "%s"}
            """
                .formatted(project.db().projectId(), project.db().host()))
        .given("{items/a: {n: 1}}");
    project
        .configure()
        .locations("filesystem:" + project.folder().resolve("m"))
        .historyCollection("schemaHistory")
        .target("1")
        .load()
        .migrate();
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(printed, true, UTF_8);

    int exit =
        BeamLauncher.run(
            project.folder(), new String[] {"--env=test", "--runner=DirectRunner"}, out, out);

    assertThat(printed.toString(UTF_8))
        .contains("Using the environment test", "Nothing to migrate");
    assertThat(exit).isZero();
    assertThat(project.db().data("items/a")).containsEntry("n", 2L);
  }

  @Test
  void aRunningTotalThatAWorkerMeetsIsBlamedOnTheStep() {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: items, lookup: {t: \"'totals/all'\"}, write: {path:"
                + " \"'totals/all'\", data: {n: t.n + doc.n}}, onConflict: overwrite}]")
        .given("{totals/all: {n: 0}, items/a: {n: 1}, items/b: {n: 2}}");
    Map<String, String> settings =
        Map.of(
            "projectId",
            project.db().projectId(),
            "emulatorHost",
            project.db().host(),
            "locations",
            "filesystem:" + project.folder());

    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        () ->
            BeamLauncher.migrate(
                settings, PipelineOptionsFactory.fromArgs("--runner=DirectRunner").create()),
        "running total",
        "Edit the step and run repair.");
  }

  @Test
  void theCommandLineTakesBothKindsOfOption() {
    TestDatabase db = project.write("V1__a.yaml", Project.ADD_ONE).db();
    db.loadCounters(1_000);
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(printed, true, UTF_8);
    Function<String, Integer> run =
        last ->
            BeamLauncher.run(
                project.folder(),
                new String[] {
                  "--project-id=" + db.projectId(),
                  "--emulator-host=" + db.host(),
                  "--locations=filesystem:" + project.folder(),
                  "--out-of-order",
                  last
                },
                out,
                out);

    assertThat(Stream.of("--runer=DirectRunner", "--runner=DirectRunner").map(run))
        .containsExactly(2, 0);

    assertThat(printed.toString(UTF_8)).contains("runer", "Applied 1 migration");
    db.assertEachGrewByOne(1_000);
  }
}
