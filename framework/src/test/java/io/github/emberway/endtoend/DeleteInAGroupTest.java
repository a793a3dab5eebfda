package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A delete on a collection group takes more than the one collection that was copied before. */
class DeleteInAGroupTest {
  @RegisterExtension final Project project = new Project();

  /** Each row has a step on o, a further stored document, the later delete, and the warning. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          copyTo: "'u/a/o/' + id" | x/a | collectionGroup: o | such as u/a/o/1, that an earlier step has just made as copies
          copyTo: "'u/a/o/' + id" | x/a | collectionGroup: o, where: doc.n == 1 | such as u/a/o/1, that an earlier step has just made
          moveTo: "'u/a/o/' + id" | x/a | collectionGroup: o | such as u/a/o/1, that an earlier step has just made
          write: {path: "'u/a/o/' + id", data: doc} | x/a | collectionGroup: o | such as u/a/o/1, that an earlier step has just made
          copyTo: "'sales/' + id" | s/a/o/2 | collectionGroup: o | such as s/a/o/2, that an earlier step's copy has left out
          update: {k: 1} | archive/a/o/2 | collectionGroup: o | deletes what seems a backup, such as archive/a/o/2
          copyTo: "'u/a/o/' + id" | s/a/o/2 | collection: o |
          copyTo: "'sales/' + id" | x/a | collectionGroup: o |
          moveTo: "'u/a/o/' + id" | x/a | collectionGroup: o, where: doc.n == 1 |
          """)
  void warns(String first, String other, String source, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: o, " + first + "}]")
        .write("V2__b.yaml", "steps: [{" + source + ", delete: true}]")
        .given("{o/1: {n: 1}, " + other + ": {n: 1}}");

    project.assertWarnsOnce(warning);
  }
}
