package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The application may still write the new shape after an undo or a restart. */
@Tag("slow")
class WritesSinceAnUndoTest {
  private static final String FILE = "{reversible: true, steps: [{collection: p, %s}]}";
  private static final String TIMES_100 = FILE.formatted("derive: {n: doc.n * 100}");
  private static final String FILLS_IN = FILE.formatted("defaults: {k: 1}");

  @RegisterExtension final Project project = new Project();

  /** Each row has a step, what the application writes after the undo, and the warning. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          derive: {n: doc.n * 100} | {p/new: {n: 700}} | in 1 document written since the undo: n of p/new.
          derive: {n: doc.n * 100} | {p/a: {n: 700}} | since the undo: n of p/a.
          where: doc.n < 1000, derive: {n: doc.n * 100} | {p/new: {n: 200}} | since the undo: n of p/new.
          do: [{if: doc.n == 6, update: {n: 7}}, {if: doc.n == 5, update: {n: 6}}] | {p/new: {n: 6}} | since the undo: n of p/new.
          lookup: {r: "'rates/x'"}, derive: {n: doc.n * r.n} | {p/new: {n: 22}} | since the undo: n of p/new.
          lookup: {r: "'rates/x'"}, where: "!has(doc.v)", derive: {n: doc.n * r.n, v: 2} | {p/new: {n: 2}} |
          derive: {n: "math.least(doc.n, 3)"} | {p/new: {n: 7}} |
          update: {n: !increment 1} | {p/a: {n: 7}} | since the undo: n of p/a.
          defaults: {k: 1}}, {collection: p, derive: {n: doc.n * 100} | {p/zero: {n: 700}} | in 1 document written since the undo: n of p/zero.
          moveTo: "'r/' + id"}, {collection: r, derive: {n: doc.n * 100} | {p/new: {n: 700}} | in 1 document written since the undo: n of r/new.
          defaults: {k: 1}}, {collection: p, derive: {n: doc.n * 100} | {} |
          where: "!has(doc.v)", derive: {n: doc.n * 100, v: 2} | {p/new: {n: 7}} |
          where: type(doc.n) == int, derive: {n: string(doc.n)} | {p/new: {n: 7}} |
          moveTo: "'p/usr_' + id" | {p/usr_new: {n: 7}} | since the undo: path of p/usr_usr_new.
          moveTo: "'p/usr_' + id" | {} |
          where: "!id.startsWith('usr_')", moveTo: "'p/usr_' + id" | {p/new: {n: 7}} |
          derive: {cents: doc.n * 100} | {p/new: {n: 7}} |
          update: {plan: free} | {p/new: {plan: pro}} |
          """)
  void onlyAStepThatCannotTellTheShapesApartWarns(String step, String written, String warning) {
    project.write("V1__a.yaml", FILE.formatted(step)).given("{p/a: {n: 5}, p/zero: {n: 0}}");
    project.given("{rates/x: {n: 11}}");
    project.emberway().migrate();
    project.emberway().undo();
    project.applicationWrites(written);

    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource({"true, since the undo: n of p/new.", "false, its undo: n of p/zero."})
  void anEarlierMigrationOfTheSameRunHidesNoWrite(boolean afterTheUndo, String warning) {
    project.write("V2__a.yaml", TIMES_100).given("{p/a: {n: 5}, p/zero: {n: 0}}");
    project.emberway().migrate();
    project.applicationWrites(afterTheUndo ? "{}" : "{p/zero: {n: 700}}");
    project.emberway().undo();
    project.applicationWrites(afterTheUndo ? "{p/new: {n: 700}}" : "{}");
    project.write("V1__b.yaml", FILLS_IN);

    project.assertWarnsOnce(warning);
  }

  @Test
  void theRunOfAnotherMigrationIsNoWriteOfTheApplications() {
    project.write("V1__b.yaml", FILLS_IN).write("V2__a.yaml", TIMES_100).given("{p/a: {n: 5}}");
    project.emberway().migrate();
    project.configure().target("0").load().undo();
    project.configure().target("1").load().migrate();

    project.assertWarnsOnce(null);
  }

  static Stream<Arguments> conversions() {
    return Stream.of(
        Arguments.of("5", (UnaryOperator<Object>) n -> (Long) n * 100),
        Arguments.of("5", (UnaryOperator<Object>) n -> (Long) n + 3_600),
        Arguments.of("a.png", (UnaryOperator<Object>) n -> "img/" + n));
  }

  @ParameterizedTest
  @MethodSource("conversions")
  void aJavaMigrationWarnsToo(String value, UnaryOperator<Object> convert) {
    Emberway emberway =
        V1__Scripted.reversibly(
                project,
                c ->
                    c.collection("p")
                        .updateWithDerivedData(p -> Map.of("n", convert.apply(p.get("n")))))
            .load();
    project.given("{p/a: {n: " + value + "}}");
    emberway.migrate();
    emberway.undo();
    project.applicationWrites("{p/new: {n: " + value + "}}");

    assertThat(emberway.migrate().warnings())
        .singleElement()
        .asString()
        .contains("in 1 document written since the undo: n of p/new.");
  }

  @Test
  void aRunAfterARestartNamesTheDocumentThatWasFixed() {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: p, batchSize: 1, concurrency: 1, derive: {n: doc.n * 100}}]")
        .given("{p/a: {n: 5}, p/b: {n: '6'}, p/c: {n: 7}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{p/b: {n: 600}, p/new: {n: 8}}");
    project.configure().restart(true).load().repair();

    project.assertWarnsOnce("in 1 document written since the run before the restart: n of p/b.");
  }

  @Test
  void anIdThatTheApplicationMadeBeforeTheUndoIsNamed() {
    project.write("V1__a.yaml", FILE.formatted("moveTo: \"'p/usr_' + id\"")).given("{p/a: {}}");
    project.emberway().migrate();
    project.applicationWrites("{p/usr_new: {n: 1}}");
    project.emberway().undo();

    project.assertWarnsOnce("its undo: path of p/usr_usr_new.");
  }

  @Test
  void soIsOneThatTheRunBeforeARestartMade() {
    project
        .write(
            "V1__a.yaml",
            """
            steps:
              - {collection: p, moveTo: "'p/usr_' + id"}
              - {collection: q, assert: has(doc.n)}
            """)
        .given("{p/a: {}, q/a: {}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{q/a: {n: 1}}");
    project.configure().restart(true).load().repair();

    project.assertWarnsOnce("may have converted: path of p/usr_usr_a.");
  }
}
