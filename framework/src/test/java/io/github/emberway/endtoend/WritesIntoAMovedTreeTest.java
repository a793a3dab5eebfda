package io.github.emberway.endtoend;

import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A tree that goes to another id in its own collection lies where the step has yet to look. */
class WritesIntoAMovedTreeTest {
  private static final String TREES = "o/1: {to: x1}, o/1/p/a: {n: 1}, o/2: {to: x2}";
  private static final String MOVED = "o/x1: {to: x1}, o/x1/p/a: {n: 1}, o/x2: {to: x2}";
  private static final String WRITTEN = "o/x1/p/new: {n: 2}, o/x1/p/a/r/deep: {n: 3}";

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @ValueSource(strings = {"'o/x' + id", "'o/' + doc.to"})
  void whatTheApplicationCreatesThereStays(String target) {
    runWithAWriteHalfWay("moveTo", target, TREES);

    project.assertContents("{" + MOVED + ", " + WRITTEN + "}");
  }

  @Test
  void andIsNotCopied() {
    runWithAWriteHalfWay("copyTo", "'o/x' + id", TREES);

    project.assertContents("{" + TREES + ", " + MOVED + ", " + WRITTEN + "}");
  }

  @Test
  void aTreeWithNoRootThatLayThereBeforeStillGoesOn() {
    runWithAWriteHalfWay("moveTo", "'o/x' + id", TREES + ", o/x1/p/old: {n: 4}");

    project.assertContents("{" + MOVED + ", " + WRITTEN + ", o/xx1/p/old: {n: 4}}");
  }

  @Test
  void belowANewRootThatNeverArrivesItStaysToo() {
    runWithAWriteHalfWay("moveTo", "'o/x' + id", "o/1/p/a: {n: 1}, o/2: {to: x2}");

    project.assertContents("{o/x1/p/a: {n: 1}, o/x2: {to: x2}, " + WRITTEN + "}");
  }

  /** The walk comes to o/b2 before o/c, which goes there. */
  @Test
  void belowANewRootThatHasYetToArriveItStaysToo() {
    project
        .write("V1__a.yaml", step("moveTo", "'o/b' + (id == 'c' ? '2' : id)"))
        .given("{o/a: {n: 1}, o/ba: {other: 1}, o/c: {n: 2}, o/c/p/old: {n: 3}}");
    failAndResume("o/a", "{o/ba: null, o/b2/p/new: {n: 4}}");

    project.assertContents("{o/ba: {n: 1}, o/b2: {n: 2}, o/b2/p/old: {n: 3}, o/b2/p/new: {n: 4}}");
  }

  @Test
  void whereTheStepDoesNotLookAmongItsTargetsANewTreeWithNoRootGoesAlong() {
    project
        .write("V1__a.yaml", step("moveTo", "'t/' + id"))
        .given("{o/a: {n: 1}, t/a: {other: 1}}");
    failAndResume("o/a", "{t/a: null, o/b/p/new: {n: 2}}");

    project.assertContents("{t/a: {n: 1}, t/b/p/new: {n: 2}}");
  }

  @Test
  void aResumeDoesNotTakeAMovedTreeWithNoRootForOneThatIsLeftBehind() {
    project
        .write("V1__a.yaml", step("moveTo", "'o/x' + id"))
        .given("{o/a/p/x/q/1: {n: 1}, o/b: {n: 1}, o/c: {n: 1}, o/xc: {n: 2}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "o/c");
    project.applicationWrites("{o/xc: null}");

    project.assertWarnsOnce(null);
  }

  private void runWithAWriteHalfWay(String operation, String target, String given) {
    project.write("V1__a.yaml", step(operation, target)).given("{" + given + ", o/x2: {other: 1}}");
    failAndResume("o/2", "{o/x2: null, " + WRITTEN + "}");
  }

  private void failAndResume(String failsAt, String writtenMeanwhile) {
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, failsAt);
    project.applicationWrites(writtenMeanwhile);
    project.emberway().migrate();
  }

  private static String step(String operation, String target) {
    return "steps: [{collection: o, batchSize: 1, concurrency: 1, recursive: true, %s: \"%s\"}]"
        .formatted(operation, target);
  }
}
