package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.testing.Project;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is warned of at the top of a document is warned of within its maps and elements too. */
class WarningsInElementsTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          l: [{a: [{x: 1}]}] | each: {field: l, rename: {a.x: a.y}} | The field path l[].a.x runs into a list at l[].a
          l: {k: {a: [{x: 1}]}} | each: {field: l, remove: [a.x]} | l[].a.x runs into a list
          l: [{a.x: 1}] | each: {field: l, remove: [a.x]} | To reach that one, write `a.x`
          l: [{a: {x: 2}}] | each: {field: l, rename: {a.x: a.y}} |
          l: [{}] | each: {field: l, defaults: {q: "1"}} | It sets l[].q to a string, and in some documents that field is an integer
          l: [{m: [{q: 1}, {}]}] | each: {field: l, each: {field: m, defaults: {q: "1"}}} | It sets l[].m[].q to a string
          l: [{}] | each: {field: l, defaults: {q: 1}} |
          l: [{}] | each: {field: l, where: item.q == 1, update: {q: "1"}} |
          l: [{q: 2}] | each: {field: l, derive: {l.q: item.q * 100}} | l.q makes a map named l in each one
          l: [{l: {}}] | each: {field: l, update: {l.k: 1}} |
          l: [{}, {}] | each: {field: l, derive: {id: newId(path)}} | gives all elements of l the same id, such as in u/b
          l: [{}, {}] | each: {field: l, derive: {id: newId(path + string(key))}} |
          n: 1 | defaults: {p: {q: "3"}} | It sets p.q to a string
          n: 1 | set: {p: {q: "3"}}, merge: true | It sets p.q to a string
          n: 1 | defaults: {p: {q: 3}} |
          """)
  void warns(String second, String operation, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, " + operation + "}]")
        .given("{u/a: {l: [{a: {x: 1}, q: 1}], p: {q: 1}}, u/b: {" + second + "}}");

    List<String> planned = project.emberway().plan().warnings();
    List<String> said = project.emberway().migrate().warnings();

    assertThat(planned).containsAll(said);
    if (warning == null) {
      assertThat(said).noneMatch(one -> one.matches(".*: (It sets|The field path) .*"));
    } else {
      assertThat(said).anyMatch(one -> one.contains(warning));
    }
  }

  @Test
  void aParamIsATextWhereTheOthersAreNumbers() {
    project
        .write("V1__a.yaml", "steps: [{collection: u, defaults: {max: !param max}}]")
        .given("{u/a: {max: 3}, u/b: {}}");

    assertThat(project.configure().params(Map.of("max", "5")).load().migrate().warnings())
        .singleElement()
        .asString()
        .contains("It sets max to a string", "!param");
  }
}
