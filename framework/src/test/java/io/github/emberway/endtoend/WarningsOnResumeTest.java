package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.firestore.v1.Write;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.grpc.Status;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

  /**
   * From the batch after the one with 19.99 on, no commit gets through, as if the run were dead.
   */
  @ParameterizedTest
  @CsvSource({"0, 1", "5, 9", "20, 33"})
  void andWhatAKilledRunHadFound(int odd, int landing) {
    IntStream.range(0, 40)
        .forEach(i -> project.db().put("p/" + (10 + i), Map.of("n", i == odd ? 19.99 : 1)));
    project.write("V1__a.yaml", "steps: [" + CUTS + "]");
    FaultProxy proxy = project.db().proxy();
    AtomicInteger batches = new AtomicInteger();
    proxy.onCommit(
        (request, send) -> {
          boolean endsTheLease = request.getWritesList().stream().anyMatch(Write::hasDelete);
          if (batches.get() >= landing && !endsTheLease) {
            throw FaultProxy.error(Status.PERMISSION_DENIED, "gone");
          }
          batches.addAndGet(FaultProxy.dataPaths(request).size());
          return send.get();
        });
    assertThatThrownBy(project.configure(proxy).load()::migrate)
        .isInstanceOf(EmberwayException.class);

    project.assertWarnsOnce(CARRIED);
  }

  private void stopsIn(String steps, String given) {
    project.write("V1__a.yaml", "steps: [" + steps + "]").given(given);
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
  }
}
