package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A repeatable migration whose step does not leave its own result alone. */
class RepeatedConversionTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          derive: {n: doc.n * 100} | would change its own result again, such as n of p/a.
          update: {n: !increment 1} | such as n of p/a.
          derive: {s: doc.s + '!'} | such as s of p/a.
          derive: {l: "doc.l + [{'n': 1}]"} | such as l of p/a.
          each: {field: l, derive: {n: item.n * 2}} | such as l of p/a.
          rename: {n: s, s: n} | its own result again
          derive: {n: doc.n * 100, v: 2} | such as n of p/a.
          lookup: {q: "'q/a'"}, derive: {n: doc.n * q.by} | such as n of p/a.
          lookup: {q: "'q/a'"}, where: "!has(doc.v)", derive: {n: doc.n * q.by, v: 2} |
          lookup: {q: "'q/a'"}, derive: {n: q.by * 5} |
          where: "!has(doc.v)", derive: {n: doc.n * 100, v: 2} |
          query: [{field: s, eq: A}], derive: {n: doc.n * 100, s: "'B'"} |
          where: doc.n < 100, derive: {n: doc.n * 100} |
          derive: {s: doc.s.lower(), cents: doc.n * 100, at: now} |
          update: {n: 1, at: !serverTimestamp , m: {at: !serverTimestamp }} |
          update: {l: !arrayUnion [x]} |
          rename: {n: m} |
          moveTo: "'p/usr_' + id" | such as path of p/usr_a.
          copyTo: "'p/' + id + '_bak'" | such as path of p/a_bak.
          do: [{derive: {n: doc.n * 100}}, {moveTo: "'p/' + id.upper()"}] | such as n of p/A.
          where: "!id.startsWith('usr_')", moveTo: "'p/usr_' + id" |
          moveTo: "'p/' + doc.s" |
          do: [{derive: {n: doc.n * 100}}, {moveTo: "'r/' + id"}] |
          """)
  void itsFirstRunAndItsPlanWarn(String step, String warning) {
    project
        .write("R__a.yaml", "{steps: [{collection: p, " + step + "}]}")
        .given("{p/a: {n: 5, s: A, l: [{n: 1}]}, q/a: {by: 100}}");

    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void soDoesACopyOfAVersionedOne(boolean inOneRun) {
    project.write("V1__a.yaml", Project.ADD_ONE).given("{items/a: {n: 5}}");
    if (!inOneRun) {
      project.emberway().migrate();
    }
    project.write("V2__b.yaml", Project.ADD_ONE);

    project.assertWarnsOnce("V1__a.yaml has the same content and is applied");
  }

  @Test
  void itsFailureSaysThatARepairStartsItAgain() {
    project.write("R__a.yaml", Project.ADD_ONE).given("{items/a: {n: x}}");

    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        project.emberway()::migrate,
        "After a repair, a repeatable migration goes over the documents that are done again.");
  }

  @Test
  void aVersionedMigrationRunsOnceAndSoDoesNotWarn() {
    project.write("V1__a.yaml", Project.ADD_ONE).given("{items/a: {n: 5}}");

    project.assertWarnsOnce(null);
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 0"})
  void aClassWarnsOfANumberThatItScalesWithNoMarker(boolean marks, int warnings) {
    project.given("{p/a: {n: 5}}");

    assertThat(project.configure().migrations(new R__Cents(marks)).load().migrate().warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains("its own result again, such as n of p/a."));
  }

  private record R__Cents(boolean marks) implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context
          .collection("p")
          .withPredicate(p -> !marks || !p.contains("v"))
          .updateWithDerivedData(p -> Map.of("n", p.getLong("n") * 100, "v", 2));
    }

    @Override
    public String checksum() {
      return "1";
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          n: doc.n * 100 | n: int(doc.n) * 100 | in 1 document that the run before the restart may have converted: n of p/a.
          c: doc.n * 10  | c: int(doc.n) * 100 |
          """)
  void aRunAfterARestartWarnsOfWhatItConvertsAgain(String first, String second, String warning) {
    String file = "steps: [{collection: p, batchSize: 1, concurrency: 1, derive: {%s}}]";
    project.write("V1__a.yaml", file.formatted(first)).given("{p/a: {n: 5}, p/b: {n: '6'}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{p/c: {n: 7}}");
    project.write("V1__a.yaml", file.formatted(second));
    project.configure().restart(true).load().repair();

    project.assertWarnsOnce(warning);
  }
}
