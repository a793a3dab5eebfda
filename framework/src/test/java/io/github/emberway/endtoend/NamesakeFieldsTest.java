package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fields that are named like a variable of expressions. */
class NamesakeFieldsTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          derive: {url: "'cdn/' + path"} | {path: img/a.png} | For the field, write doc.path.
          derive: {url: "'cdn/' + path"} | {path: p/7} |
          derive: {url: "'cdn/' + doc.path"} | {path: img/a.png} |
          derive: {at: createTime} | {createTime: 1700000000} | write doc.createTime.
          derive: {sku: id} | {id: A1} | write doc.id.
          derive: {sku: id} | {id: 7} |
          derive: {sku: id} | {id: null} |
          derive: {sku: id, old: doc.id} | {id: A1} |
          copyTo: "'q/' + id" | {id: A1} |
          """)
  void areWarnedOfIfTheStepReadsOnlyTheVariable(String step, String fields, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: p, " + step + "}]")
        .given("{p/7: " + fields + "}");

    project.assertWarnsOnce(warning);
  }
}
