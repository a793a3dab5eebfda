package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Some documents spell a field in another way than the step that reads it. */
class OtherSpellingsTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          where: has(doc.email), derive: {to: doc.email} | Email: b | reads email, and passes over Email in 1 document, such as u/b
          rename: {userId: owner} | user_id: b | passes over user_id
          rename: {userId: owner} | userID: b | passes over userID
          derive: {to: "doc.?zip_code.orValue('')"} | zipCode: b | passes over zipCode
          derive: {to: "doc.?email.or(doc.?Email)"} | Email: b |
          rename: {email: to} | email: b, Email: c |
          rename: {email: to} | mail: b |
          """)
  void warns(String step, String other, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, " + step + "}]")
        .given("{u/a: {email: a, userId: a, zip_code: a}, u/b: {" + other + "}}");

    project.assertWarnsOnce(warning);
  }
}
