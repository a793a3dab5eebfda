package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.emberway.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A document stops a step, and is fixed after the steps before it have finished. */
class FixedDocumentsTest {
  private static final String ADVICE = "The steps before this one have finished";
  private static final String TWO_STEPS =
      """
      steps:
        - {collection: %s, derive: {key: doc.mail.lower()}}
        - {collection: u, derive: {host: "doc.mail.split('@')[1]"}%s}
      """;

  @RegisterExtension final Project project = new Project();

  private String failureAfterAStepOn(String collection) {
    project
        .write("V1__a.yaml", TWO_STEPS.formatted(collection, ""))
        .given("{u/a: {mail: a@x}, u/b: {mail: oops}, v/a: {mail: a@x}}");
    return assertThatThrownBy(() -> project.emberway().migrate()).actual().getMessage();
  }

  @Test
  void theFailureAndTheResumeBothNameTheStepThatDoesNotSeeTheFix() {
    assertThat(failureAfterAStepOn("u")).contains("u/b", ADVICE);
    project.db().put("u/b", Map.of("mail", "b@x", "key", "oops"));

    project.assertWarnsOnce("u/b stopped the last run, when the step at V1__a.yaml:2 had");
  }

  @Test
  void theResumeDoesNotNameAStepOnAnotherCollection() {
    assertThat(failureAfterAStepOn("v")).contains("u/b");
    project.db().put("u/b", Map.of("mail", "b@x"));

    project.assertWarnsOnce(null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          u | {collection: u, where: type(doc.n) == int, derive: {n: doc.n * 100}}, {collection: u, assert: type(doc.n) == int}
          o | {collection: o, moveTo: "'u/' + id"}, {collection: u, derive: {k: doc.n * 2}}
          """)
  void soDoTheyAfterAnAssertAndAfterAMove(String first, String steps) {
    project
        .write("V1__a.yaml", "steps: [" + steps + "]")
        .given("{" + first + "/a: {n: 5}, " + first + "/b: {n: '9'}}");
    assertThatThrownBy(() -> project.emberway().migrate()).hasMessageContaining(ADVICE);
    project.db().put("u/b", Map.of("n", 9));

    assertThat(project.emberway().migrate().warnings())
        .filteredOn(warning -> warning.contains("u/b stopped the last run"))
        .hasSize(1);
  }

  @Test
  void theFailureSpeaksOfAnEarlierMigrationOnlyIfThisRunHasAppliedIt() {
    project
        .write("V1__a.yaml", "steps: [{collection: u, update: {k: 1}}]")
        .write("V2__b.yaml", "steps: [{collection: u, derive: {k: doc.n * 2}}]")
        .given("{u/b: {n: '9'}}");

    assertThatThrownBy(() -> project.emberway().migrate()).hasMessageContainingAll("u/b", ADVICE);
    assertThatThrownBy(() -> project.emberway().migrate())
        .hasMessageContaining("u/b")
        .hasMessageNotContaining(ADVICE);
  }

  @Test
  void aDocumentThatIsSkippedAsItWasGivesNoWarningBesideAWriteToAnother() {
    failureAfterAStepOn("u");
    project.db().put("u/c", Map.of("mail", "c@x"));
    project.write("V1__a.yaml", TWO_STEPS.formatted("u", ", onError: skip"));

    assertThat(project.emberway().migrate().warnings())
        .noneMatch(warning -> warning.contains("stopped the last run"));
    assertThat(project.db().data("u/c")).containsEntry("host", "x");
  }

  @Test
  void aCleanUpThatRunsOutOfOrderHasMadeTheFixItself() {
    project
        .write("V2__b.yaml", "steps: [{collection: u, derive: {n: doc.n * 100}}]")
        .given("{u/b: {n: '9'}}");
    assertThatThrownBy(() -> project.emberway().migrate())
        .hasMessageContaining("it converts it, so keep that in the old shape.");
    project.write("V1__a.yaml", "steps: [{collection: u, derive: {n: int(doc.n)}}]");

    assertThat(project.configure().outOfOrder(true).load().migrate().warnings())
        .noneMatch(warning -> warning.contains("stopped the last run"));
    project.assertContents("{u/b: {n: 900}}");
  }

  @ParameterizedTest
  @CsvSource({"type(doc.n) == string, such as u/c. If the old step chose", "doc.n != null,"})
  void aWhereThatWasNarrowedToTheBadDocumentIsWarnedOf(String where, String warning) {
    String step =
        "steps: [{collection: u, batchSize: 1, concurrency: 1, where: %s, derive: {n: %s}}]";
    project
        .write("V1__a.yaml", step.formatted("has(doc.n)", "doc.n * 100"))
        .given("{u/a: {n: 1}, u/b: {n: '2'}, u/c: {n: 3}}");
    assertThatThrownBy(() -> project.emberway().migrate()).hasMessageContaining("u/b");
    project.write("V1__a.yaml", step.formatted(where, "int(double(doc.n) * 100.0)"));
    project.emberway().repair();

    project.assertWarnsOnce(warning);
  }
}
