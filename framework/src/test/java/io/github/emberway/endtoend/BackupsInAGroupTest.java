package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A step on a collection group meets copies of its documents too. */
class BackupsInAGroupTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          collection: s, copyTo: "'t/' + id", recursive: true | collectionGroup: p | seems a backup, such as t/a/p/b,
          collection: s, copyTo: "'t/' + id", recursive: true | collection: s/*/p |
          collection: s, moveTo: "'t/' + id", recursive: true | collectionGroup: p |
          collection: s, moveTo: "'archive/' + id", recursive: true | collectionGroup: p |
          collection: s, write: {path: path + '/p/c', data: {n: doc.k}} | collectionGroup: p |
          documents: {s_old/a/p/b: {n: 1}} | collectionGroup: p | such as s_old/a/p/b,
          documents: {sold/a/p/b: {n: 1}} | collectionGroup: p |
          """)
  void warns(String first, String source, String warning) {
    project
        .write(
            "V1__a.yaml", "steps: [{%s}, {%s, derive: {n: doc.n * 100}}]".formatted(first, source))
        .given("{s/a: {k: 1}, s/a/p/b: {n: 5}}");

    project.assertWarnsOnce(warning);
  }
}
