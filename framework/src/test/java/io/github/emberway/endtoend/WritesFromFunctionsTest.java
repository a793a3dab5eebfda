package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.DocumentSnapshot;
import com.google.cloud.firestore.FieldValue;
import com.google.cloud.firestore.SetOptions;
import io.github.emberway.Emberway;
import io.github.emberway.Migration;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.TestDatabase;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A write that a function sends itself is not part of its step's commit. */
class WritesFromFunctionsTest {
  @TempDir Path folder;

  @Test
  void aFunctionThatWritesIsWarnedOf() {
    assertThat(
            warningsOf(
                c ->
                    c.collection("p")
                        .updateWithDerivedData(
                            p -> {
                              count(p);
                              return Map.of("k", 1);
                            })))
        .singleElement()
        .asString()
        .contains("such a write can be made twice");
  }

  @Test
  void aWriteFromAHookOrBetweenStepsIsNot() {
    assertThat(
            warningsOf(
                c -> {
                  c.collection("p")
                      .withAfterBatch((all, index) -> all.forEach(one -> count(one)))
                      .update(Map.of("k", 1));
                  c.firestore().document("q/a").set(Map.of("n", 1));
                  c.collection("p").updateWithDerivedData(p -> Map.of("k", 2));
                }))
        .isEmpty();
  }

  /** A client that is passed in is not watched, so this run makes its own. */
  private List<String> warningsOf(Migration code) {
    return Emberway.configure()
        .embedded(folder.resolve("db"))
        .locations("filesystem:" + folder)
        .migrations(
            V1__Scripted.of(
                context -> {
                  context.firestore().document("p/a").set(Map.of("n", 5));
                  code.migrate(context);
                }))
        .load()
        .migrate()
        .warnings();
  }

  private static void count(DocumentSnapshot one) {
    TestDatabase.get(
        one.getReference()
            .collection("stats")
            .document("all")
            .set(Map.of("visits", FieldValue.increment(1)), SetOptions.merge()));
  }
}
