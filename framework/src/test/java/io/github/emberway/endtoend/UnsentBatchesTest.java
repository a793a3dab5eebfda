package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.WriteBatch;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnsentBatchesTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource({"1, 1", "4, 0", "5, 1"})
  void aLoopThatCommitsOnlyFullBatchesIsWarnedOf(int documents, int expected) {
    List<String> warnings =
        V1__Scripted.doing(
                project,
                context -> {
                  WriteBatch batch = context.firestore().batch();
                  for (int i = 1; i <= documents; i++) {
                    batch.set(context.firestore().document("u/" + i), Map.of("n", i));
                    if (i % 2 == 0) {
                      batch.commit().get();
                      batch = context.firestore().batch();
                    }
                  }
                })
            .load()
            .migrate()
            .warnings();

    assertThat(warnings)
        .hasSize(expected)
        .allSatisfy(one -> assertThat(one).contains("a batch that it never commits"));
  }
}
