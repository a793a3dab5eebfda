package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** YAML takes the end of some texts for a comment. */
class CutValuesTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Order #1        | the value is only
          🎁 Box #12 of 20 | the value is only
          "Order #1"      |
          Order # 1       |
          Order #default  |
          Order  #1       |
          Order#1         |
          """)
  void aCommentThatStartsWithADigitIsWarnedOf(String value, String warning) {
    project.given("{u/a: {n: 1}}");
    project.write("V1__a.yaml", "steps:\n- collection: u\n  update:\n    title: " + value + "\n");

    project.assertWarnsOnce(warning);
  }
}
