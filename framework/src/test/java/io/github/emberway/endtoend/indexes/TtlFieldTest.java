package io.github.emberway.endtoend.indexes;

import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A TTL policy that would expire nothing is warned of. */
class TtlFieldTest {
  @RegisterExtension final Project project = Project.on(new ModelServer(DatabaseInfo.STANDARD));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          expires: 4102444800000 | | in u/a/sessions/s that field is an integer
          expires: soon | | that field is a string
          Expires: 1 | | Did you mean Expires?
          expires: !timestamp 2100-01-01T00:00:00Z | |
          expires: null | |
          user: a | |
          expires: 4102444800000 | {collectionGroup: sessions, derive: {expires: timestampFromMillis(doc.expires)}} |
          """)
  void warns(String stored, String laterStep, String warning) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{fieldOverrides: ["
                + IndexStepsTest.TTL
                + "]}"
                + (laterStep == null ? "" : ", " + laterStep)
                + "]")
        .given("{u/a/sessions/s: {" + stored + "}}");

    project.assertWarnsOnce(warning);
  }
}
