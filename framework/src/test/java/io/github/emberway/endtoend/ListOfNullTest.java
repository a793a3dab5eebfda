package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One value becomes a list, and some documents hold null for it. */
class ListOfNullTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [doc.phone] | a list that holds only null, such as in u/b
          has(doc.phone) ? [doc.phone] : [] | a list that holds only null, such as in u/b
          doc.phone == null ? [] : [doc.phone] |
          doc.slots |
          """)
  void isWarnedOf(String phones, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, derive: {phones: \"" + phones + "\"}}]")
        .given("{u/a: {phone: '1', slots: [null]}, u/b: {phone: null, slots: []}}");

    project.assertWarnsOnce(warning);
  }
}
