package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Steps that are right for the documents which their author had in mind, and not for others. */
class FirstAttemptsTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          {role: admin} | replaces a stored role with another
          {role: admin, isAdmin: false} | replaces a stored role with another
          {role: user} |
          {} |
          """)
  void aFallbackMeetsADocumentInTheNewShape(String other, String warning) {
    project
        .write(
            "V1__a.yaml",
            """
            steps:
              - collection: u
                do:
                  - derive: {role: "doc.?isAdmin.orValue(false) ? 'admin' : 'user'"}
                  - remove: [isAdmin]
            """)
        .given("{u/a: {isAdmin: true}, u/b: " + other + "}");

    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{lists/inbox: {n: 1}} | lists/inbox is indented under users/ann",
        "{image/png: true, lists: {n: 1}} |"
      })
  void aPathIsIndentedUnderADocument(String data, String warning) {
    project.write("V1__a.yaml", "steps: [{documents: {users/ann: " + data + "}}]");

    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource({"'u12,u3', 1", "'u1, u3', 0", "u3, 0"})
  void aParamIsSearchedAsIfItWereAList(String ids, int warnings) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: u, where: params.ids.contains(id), update: {k: 1}}]")
        .given("{u/u1: {}, u/u3: {}}");

    assertThat(project.configure().params(Map.of("ids", ids)).load().migrate().warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains("only a part of an entry"));
  }
}
