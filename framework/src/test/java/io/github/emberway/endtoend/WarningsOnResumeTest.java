package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The run that finishes a migration does not meet the documents that an earlier one has done. */
class WarningsOnResumeTest {
  private static final String CUTS =
      "{collection: p, batchSize: 1, concurrency: 1, derive: {cents: int(doc.n * 100)}}";
  private static final String CHECKS = "{collection: q, assert: doc.ok}";
  private static final String CARRIED = "An earlier run has found this.";

  @RegisterExtension final Project project = new Project();

  @Test
  void itRepeatsWhatAPartDoneStepWasWarnedOf() {
    stopsIn(CUTS, "{p/a: {n: 19.99}, p/b: {n: x}}");
    project.applicationWrites("{p/b: {n: 2}}");

    project.assertWarnsOnce(CARRIED);
    assertThat(project.db().everything().keySet()).noneMatch(path -> path.contains(".noted."));
  }

  @Test
  void andWhatAFinishedStepWasEvenAfterTwoFailures() {
    stopsIn(CUTS + ", " + CHECKS, "{p/a: {n: 19.99}, q/a: {ok: false}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{q/a: {ok: true}}");

    project.assertWarnsOnce(CARRIED);
  }

  @Test
  void butNotWhatItFindsAgainInAnotherDocument() {
    stopsIn(CUTS.replace("int", ""), "{p/a: {n: 19.99}, p/b: {n: x}}");
    project.applicationWrites("{p/b: {n: 19.99}}");

    project.assertWarnsOnce("such as in p/b");
  }

  @Test
  void norWhatAStepWasWarnedOfThatHadWrittenNothing() {
    stopsIn(CUTS.replace("batchSize: 1", "batchSize: 9"), "{p/a: {n: 19.99}, p/b: {n: x}}");
    project.applicationWrites("{p/a: {n: 1}, p/b: {n: 2}}");

    project.assertWarnsOnce(null);
  }

  private void stopsIn(String steps, String given) {
    project.write("V1__a.yaml", "steps: [" + steps + "]").given(given);
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
  }
}
