package io.github.emberway.endtoend;

import static io.github.emberway.ErrorCode.DOCUMENT_FAILED;
import static io.github.emberway.testing.Project.fails;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.emberway.testing.Project;
import io.github.emberway.traverse.Migrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the error says of a document that cannot be migrated. */
class FailureWordingTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"c/b | c.n is missing, because c is null.", "c/a | c.n is missing."})
  void aLookupThatFindsNothingIsToldFromAMissingField(String stored, String words) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, lookup: {c: \"'c/a'\"}, derive: {n: c.n}}]")
        .given("{u/a: {}, " + stored + ": {}}");

    fails(DOCUMENT_FAILED, project.emberway()::migrate, words);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "addr: x | addr is missing as a map, because it is a string.",
        "n: 1 | addr is missing."
      })
  void aFieldThatIsNoMapIsToldFromAMissingOne(String stored, String words) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, derive: {ok: has(doc.addr.zip)}}]")
        .given("{u/a: {" + stored + "}}");

    fails(DOCUMENT_FAILED, project.emberway()::migrate, words);
  }

  @Test
  void theFullStopOfAnExceptionIsNotDoubled() {
    project.given("{u/a: {}}");
    Migrator users = Migrator.of(project.db().client().collection("u"));

    assertThatThrownBy(
            () ->
                users.updateWithDerivedData(
                    user -> {
                      throw new IllegalStateException("No rate.");
                    }))
        .hasMessageContaining("No rate.\n");
  }
}
