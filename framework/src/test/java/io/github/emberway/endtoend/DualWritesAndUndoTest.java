package io.github.emberway.endtoend;

import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The application had written both shapes, so the step left its document alone. Then it deletes the
 * new one, which a run after an undo makes again.
 */
class DualWritesAndUndoTest {
  private static final String FILE = "{reversible: true, steps: [{collection: u, %s}]}";

  @RegisterExtension final Project project = new Project();

  /** Each row has the steps, what the application makes of u/a, and the warning. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          derive: {email: doc.mail} | {mail: a} | in 1 document written between an earlier run of this migration and its undo: email of u/a.
          where: "!has(doc.email)", derive: {email: doc.mail} | {mail: a} | email of u/a.
          defaults: {email: none} | {mail: a} | email of u/a.
          rename: {mail: email} | {} | email of u/a.
          derive: {email: doc.mail} | {mail: a, email: a, seen: 1} |
          derive: {copy: doc.mail} | {mail: a, email: a, copy: a, seen: 1} |
          rename: {mail: moved} | {email: a, moved: a, seen: 1} |
          rename: {mail: moved} | {email: a} | moved of u/a.
          """)
  void aField(String step, String written, String warning) {
    project
        .write("V1__a.yaml", FILE.formatted(step))
        .given("{u/a: {mail: a, email: a}, u/b: {mail: b}}");
    project.emberway().migrate();
    project.applicationWrites("{u/a: " + written + "}");
    project.emberway().undo();

    project.assertWarnsOnce(warning);
  }

  @Test
  void aFieldThatOnlyTheUndoOfALaterMigrationHasWrittenBeside() {
    project
        .write("V1__a.yaml", FILE.formatted("derive: {email: doc.mail}"))
        .write("V2__b.yaml", FILE.formatted("remove: [mail]"))
        .given("{u/a: {mail: a, email: a}, u/b: {mail: b}}");
    project.emberway().migrate();
    project.applicationWrites("{u/a: {}}");
    project.configure().target("0").load().undo();

    project.assertWarnsOnce(
        "in 1 document written between an earlier run of this migration and its undo: email of"
            + " u/a.");
  }

  @Test
  void notAFieldThatAStoppedRunHadYetToAdd() {
    project
        .write(
            "V1__a.yaml", FILE.formatted("batchSize: 1, concurrency: 1, derive: {email: doc.mail}"))
        .given("{u/a: {mail: a}, u/b: {}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{u/b: {mail: b}}");
    project.emberway().undo();

    project.assertWarnsOnce(null);
  }

  @ParameterizedTest
  @CsvSource({
    "true, 'in 1 document written between an earlier run of this migration and its undo: n of"
        + " users/a.'",
    "false,"
  })
  void aDocument(boolean isDeleted, String warning) {
    project
        .write("V1__a.yaml", FILE.formatted("copyTo: \"'users/' + id\""))
        .write("V2__b.yaml", FILE.formatted("delete: true"))
        .given("{u/a: {n: 1}, users/a: {n: 1}, u/b: {n: 2}}");
    project.emberway().migrate();
    project.applicationWrites(isDeleted ? "{users/a: null}" : "{}");
    project.configure().target("0").load().undo();

    project.assertWarnsOnce(warning);
  }
}
