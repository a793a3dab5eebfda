package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An optional field that is misspelt gives no error, wherever a step reads it. */
class MisspeltFieldsTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          lookup: {n: {from: "'o'", match: {email: "doc.?mail"}, get: count}}, derive: {k: n} | It reads mail,
          lookup: {n: {from: "'o'", match: {email: "doc.?mail"}, get: count}}, where: n == 0, delete: true | It reads mail,
          lookup: {n: {from: "'o'", match: {email: "doc.?email"}, get: count}}, derive: {k: n} |
          lookup: {t: "has(doc.team) ? 't/' + doc.team : null"}, derive: {k: t == null} | It reads team,
          moveTo: "'t/' + doc.?teamID.orValue('none') + '/u/' + id" | It reads teamID,
          copyTo: "'t/' + doc.?teamID.orValue('none') + '/u/' + id" | It reads teamID,
          moveTo: "'t/' + doc.?teamId.orValue('none') + '/u/' + id" |
          do: [{if: has(doc.emial), derive: {email: doc.email.lower()}}, {update: {v: 2}}] | It reads emial,
          do: [{if: "!has(doc.v)", update: {k: 1}}, {update: {v: 2}}] |
          do: [{assert: "!has(doc.legacy)"}, {update: {v: 2}}] |
          """)
  void aFieldThatNoDocumentHasIsNamed(String step, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, " + step + "}]")
        .given("{u/a: {email: a, teamId: t}, u/b: {}, o/1: {email: a}, t/t: {}}");

    project.assertWarnsOnce(warning);
  }
}
