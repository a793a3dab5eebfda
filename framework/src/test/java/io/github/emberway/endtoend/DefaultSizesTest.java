package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.CommitRequest;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.Migration;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.grpc.Status;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefaultSizesTest {
  @RegisterExtension final Project project = new Project();
  private final FaultProxy proxy = project.db().proxy();

  @BeforeEach
  void fill() {
    project.db().loadCounters(600);
  }

  @ParameterizedTest
  @CsvSource({"nothing, 500", "concurrency, 200", "batchSize, 200"})
  void aYamlStepTakesLargerBatchesUnlessASizeIsSet(String set, int largest) {
    EmberwayBuilder settings = throughProxy(Project.ADD_ONE);
    switch (set) {
      case "concurrency" -> settings.concurrency(32);
      case "batchSize" -> settings.batchSize(200);
      default -> {}
    }

    settings.load().migrate();

    project.db().assertEachGrewByOne(600);
    assertThat(largestBatch()).isEqualTo(largest);
  }

  @Test
  void aJavaStepKeepsTheSmallerBatches() {
    Migration mark = context -> context.collection("items").update(Map.of("marked", true));

    V1__Scripted.doing(project, mark).firestore(project.db().through(proxy)).load().migrate();

    assertThat(largestBatch()).isEqualTo(200);
  }

  @Test
  void theLargerBatchesAreAppliedAndUndoneOnceThoughEveryReplyIsLost() {
    Emberway emberway = throughProxy("reversible: true\n" + Project.ADD_ONE).load();
    proxy.onCommit(
        (request, forward) -> {
          forward.get();
          throw FaultProxy.error(Status.UNAVAILABLE, "the reply was lost");
        });

    assertThat(emberway.migrate().applied().get(0).documentsWritten()).isEqualTo(600);
    project.db().assertEachGrewByOne(600);
    assertThat(largestBatch()).isEqualTo(500);

    emberway.undo();
    assertThat(project.db().growth().values()).hasSize(600).containsOnly(0L);
  }

  private EmberwayBuilder throughProxy(String yaml) {
    return project
        .write("V1__add.yaml", yaml)
        .withDefaultSizes()
        .firestore(project.db().through(proxy));
  }

  private int largestBatch() {
    return proxy.requests(CommitRequest.class).stream()
        .mapToInt(commit -> FaultProxy.dataPaths(commit).size())
        .max()
        .orElseThrow();
  }
}
