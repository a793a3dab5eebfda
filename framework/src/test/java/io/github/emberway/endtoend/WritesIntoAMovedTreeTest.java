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

  private void runWithAWriteHalfWay(String operation, String target, String given) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: o, batchSize: 1, concurrency: 1, recursive: true, %s: \"%s\"}]"
                .formatted(operation, target))
        .given("{" + given + ", o/x2: {other: 1}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "o/2");
    project.applicationWrites("{o/x2: null, " + WRITTEN + "}");
    project.emberway().migrate();
  }
}
