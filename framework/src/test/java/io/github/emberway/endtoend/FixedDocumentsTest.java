package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.emberway.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A document stops a step, and is fixed after the steps before it have finished. */
class FixedDocumentsTest {
  private static final String ADVICE = "Step 1 has finished and does not run again";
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

    project.assertWarnsOnce("u/b stopped the last run, and has been changed since. Step 1 had");
  }

  @Test
  void aStepOnAnotherCollectionIsNotNamed() {
    assertThat(failureAfterAStepOn("v")).contains("u/b").doesNotContain(ADVICE);
    project.db().put("u/b", Map.of("mail", "b@x"));

    project.assertWarnsOnce(null);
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
}
