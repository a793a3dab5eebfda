package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A step adds a field beside one that has nearly its name. */
class SimilarNamesTest {
  private static final String GIVEN =
      "{u/a: {isActive: true, user_id: x, m: {zipCode: 1}}, w/a: {isActive: true}}";

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          update: {isactive: false} | adds isactive to documents that have isActive,
          defaults: {userId: none} | adds userId to documents that have user_id,
          set: {IsActive: false}, merge: true | adds IsActive
          update: {m.zipcode: 2} | adds m.zipcode to documents that have m.zipCode,
          lookup: {o: "'w/a'"}, write: {path: "'w/a'", data: "o + {'isactive': false}"}, onConflict: overwrite | adds isactive
          update: {isActive: false} |
          derive: {userId: doc.user_id} |
          rename: {user_id: userId} |
          update: {a_b: 1, aB: 1} |
          copyTo: "'v/' + id" |
          """)
  void inYaml(String step, String warning) {
    project.write("V1__a.yaml", "steps: [{collection: u, " + step + "}]").given(GIVEN);

    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource({"isActive, 1", "user_id, 0"})
  void aFunctionThatReadsTheOtherFieldMeansIt(String read, int warnings) {
    project.given(GIVEN);

    assertThat(
            V1__Scripted.doing(
                    project,
                    c ->
                        c.collection("u").updateWithDerivedData(u -> Map.of("userId", u.get(read))))
                .load()
                .migrate()
                .warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains("adds userId to documents that have user_id,"));
  }
}
