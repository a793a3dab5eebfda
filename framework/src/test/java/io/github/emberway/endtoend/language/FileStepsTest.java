package io.github.emberway.endtoend.language;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Jars;
import io.github.emberway.testing.Project;
import io.grpc.Status;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Steps whose source is a data file. */
class FileStepsTest {
  private static final String SEED =
      "reversible: true\nsteps: [{file: a.csv, write: {path: \"'t/' + row.id\", data: {at: key}}}]";

  @RegisterExtension final Project project = new Project();

  @Test
  void aRunResumesAtItsRowThoughTheLinesHaveMoved() {
    project.write("V1__a.yaml", SEED).write("a.csv", rows(1_300, "\n"));
    assertThat(project.emberway().plan().documentsCreated()).isEqualTo(1_300);
    failAtTheThirdBatch();
    project.applicationWrites("{t/r0: {changed: true}}");

    project.write("a.csv", rows(1_300, "\r\n\r\n"));
    assertThat(project.emberway().migrate().applied().get(0).documentsRead()).isEqualTo(1_300);

    assertThat(project.db().contents())
        .hasSize(1_300)
        .containsEntry("t/r1299", Map.of("at", Values.of(1_299)));
    project.emberway().undo();
    project.assertContents("{t/r0: {changed: true}}");
  }

  @Test
  void progressIsNotKeptForOtherRows() {
    project.write("V1__a.yaml", SEED).write("a.csv", rows(400, "\n"));
    failAtTheThirdBatch();

    project.write("a.csv", rows(400, "\n").replace("id\n", "id\nnew\n"));

    project.refuses(ErrorCode.PROGRESS_MISMATCH, project.emberway()::repair, "another source");
  }

  @Test
  void aRepeatableRunsAgainWhenItsRowsChange() {
    project.write("R__a.yaml", SEED).write("a.csv", "id\na\n").emberway().migrate();
    assertThat(project.emberway().migrate().applied()).isEmpty();

    project.write("a.csv", "id\na\nb\n").emberway().migrate();

    project.assertContents("{t/a: {at: 0}, t/b: {at: 1}}");
  }

  @Test
  void theFileIsFoundBesideItsMigrationInAJar(@TempDir Path folder) throws IOException {
    project
        .write("db/seeds/V1__a.yaml", SEED.replace("a.csv", "../my data/a.csv"))
        .write("db/my data/a.csv", "id\nø\n".getBytes("windows-1252"));
    URL[] jar = {Jars.pack(project.folder(), folder.resolve("app.jar")).toUri().toURL()};

    try (URLClassLoader loader = new URLClassLoader(jar)) {
      assertThat(
              project
                  .configure()
                  .locations("classpath:db")
                  .classLoader(loader)
                  .load()
                  .migrate()
                  .warnings())
          .singleElement()
          .asString()
          .contains("read as Windows-1252");
    }

    project.assertContents("{t/ø: {at: 0}}");
  }

  private void failAtTheThirdBatch() {
    FaultProxy proxy = project.db().proxy();
    AtomicInteger batches = new AtomicInteger();
    proxy.onBatch(
        (request, forward) -> {
          if (batches.incrementAndGet() >= 3) {
            throw FaultProxy.error(Status.PERMISSION_DENIED, "no");
          }
          return forward.get();
        });
    Project.fails(
        ErrorCode.PERMISSION_DENIED,
        project.configure(proxy).batchSize(70).concurrency(1).load()::migrate);
  }

  private static String rows(int count, String end) {
    return IntStream.range(0, count).mapToObj(i -> "r" + i).collect(joining(end, "id" + end, end));
  }

  @Test
  void aQuoteThatTakesInTheNextRowIsWarnedOf() {
    project
        .write("a.tsv", "id\tname\na\t\"Big screen\nb\tScreen 27\"\n")
        .write("V1__a.yaml", "steps: [{file: a.tsv, write: {path: \"'t/' + row.id\", data: row}}]");

    assertThat(project.emberway().migrate().warnings())
        .singleElement()
        .asString()
        .contains("a.tsv:2 has a cell that starts with a quote");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Oslo,0150 / Bergen,5003 | row | looks like a row
          ann@x.org,Ann / bo@x.org,Bo | row | looks like a row
          town,zip / Bergen,5003 | row |
          town,2024 / Bergen,5003 | {n: row.town} |
          """)
  void aFileWithNoHeaderIsWarnedOf(String lines, String data, String warning) {
    project
        .write("a.csv", lines.replace(" / ", "\n"))
        .write(
            "V1__a.yaml",
            "steps: [{file: a.csv, write: {path: \"'t/' + string(key)\", data: " + data + "}}]");

    project.assertWarnsOnce(warning);
  }
}
