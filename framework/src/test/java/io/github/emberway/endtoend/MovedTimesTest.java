package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.DocumentSnapshot;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A step is warned when the time that it reads is that of Emberway's own write. */
class MovedTimesTest {
  private static final String STORE = "steps: [{collection: u, derive: {at: updateTime}}]";

  @RegisterExtension final Project project = new Project();

  @Test
  void anUndoMovesTheUpdateTime() {
    project.write("V1__a.yaml", "reversible: true\n" + STORE).given("{u/a: {}}");
    project.assertWarnsOnce(null);
    project.emberway().undo();

    project.assertWarnsOnce(
        "updateTime of 1 document, such as u/a, where it is the time of an undo");
  }

  @Test
  void theUndoOfAMoveMovesTheCreateTime() {
    project
        .write(
            "V1__a.yaml",
            """
            reversible: true
            steps: [{collection: u, do: [{derive: {at: createTime}}, {moveTo: "'v/' + id"}]}]
            """)
        .given("{u/a: {}}");
    project.assertWarnsOnce(null);
    project.emberway().undo();

    project.assertWarnsOnce(
        "createTime of 1 document, such as u/a, where it is the time of an undo");
  }

  @Test
  void anEarlierReleaseMovesItUntilTheApplicationWritesAgain() {
    project.write("V1__a.yaml", "steps: [{collection: u, update: {k: 1}}]");
    project.given("{u/a: {}, u/b: {}}");
    project.emberway().migrate();
    project.applicationWrites("{u/a: {n: 1}}");

    project
        .write("V2__b.yaml", STORE)
        .assertWarnsOnce("updateTime of 1 document, such as u/b, where it is the time of V1");
  }

  @Test
  void aStepOnAnotherCollectionMovesNothing() {
    project.write("V1__a.yaml", "steps: [{collection: w, update: {k: 1}}]");
    project.given("{u/a: {}, w/a: {}}");
    project.emberway().migrate();

    project.write("V2__b.yaml", STORE).assertWarnsOnce(null);
  }

  @Test
  void javaIsWarnedOfTheTimeThatItStores() {
    assertThat(afterAnUpdate(DocumentSnapshot::getUpdateTime))
        .singleElement()
        .asString()
        .contains("reads updateTime of 1 document, such as u/a, where it is the time of the step");
  }

  @Test
  void javaIsWarnedOfItAsANumber() {
    assertThat(afterAnUpdate(one -> one.getUpdateTime().toDate().getTime())).hasSize(1);
  }

  @Test
  void javaIsWarnedOfItAsAText() {
    assertThat(afterAnUpdate(one -> one.getUpdateTime().toString())).hasSize(1);
  }

  @Test
  void javaMayStoreTheTimeThatHasNotMoved() {
    assertThat(afterAnUpdate(DocumentSnapshot::getCreateTime)).isEmpty();
  }

  /** Gives the warnings. */
  private List<String> afterAnUpdate(Function<DocumentSnapshot, Object> value) {
    project.given("{u/a: {}}");
    return V1__Scripted.doing(
            project,
            context -> {
              context.collection("u").update(Map.of("k", 1));
              context.collection("u").updateWithDerivedData(one -> Map.of("at", value.apply(one)));
            })
        .load()
        .migrate()
        .warnings();
  }
}
