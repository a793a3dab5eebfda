package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A lookup that just misses its document is not taken for a dangling reference in silence. */
class LookupMissesTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          Ann | finds no "users/Ann", although there is a "users/ann"
          "ann " | finds no "users/ann ", although there is a "users/ann"
          nor | although there is a "users/NOR"
          gone |
          " " |
          """)
  void byPath(String by, String warning) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: posts, lookup: {u: \"'users/' + doc.by\"}, where: u == null,"
                + " delete: true}]")
        .given("{users/ann: {}, users/NOR: {}, posts/a: {by: ann}, posts/b: {by: " + by + "}}");

    project.assertWarnsOnce(warning);
  }
}
