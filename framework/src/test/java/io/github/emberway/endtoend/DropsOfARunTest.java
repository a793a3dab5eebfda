package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.MigrateResult;
import io.github.emberway.testing.Project;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A real run says what it has taken away, as its plan did. */
class DropsOfARunTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          remove: [name] | dropped the value of name in 2 documents, such as o/a.
          update: {name: []} | dropped the value of name in 2 documents, such as o/a.
          delete: true | deleted 2 documents, such as o/a.
          copyTo: "'t/' + id", onConflict: overwrite | overwrote 1 document, such as t/a.
          each: {field: lines, remove: [price]} | dropped the value of lines[].price in 1 document, such as o/a.
          each: {field: byUser, remove: [n]} | dropped the value of byUser.*.n in 1 document, such as o/a.
          derive: {byUser: "doc.byUser.transformMap(k, v, v.n > 5, v)"} | dropped the value of byUser.* in 1 document, such as o/a.
          rename: {name: title} |
          moveTo: "'u/' + id" |
          derive: {name: doc.name + '!'} |
          """)
  void says(String step, String sentence) {
    project
        .write("V1__a.yaml", "steps: [{collection: o, " + step + "}]")
        .given(
            "{o/a: {name: Ann, byUser: {secret: {n: 3}}, lines: [{price: 1}]}, o/b: {name: Bo,"
                + " byUser: {}}, t/a: {k: 1}}");

    MigrateResult result = project.emberway().migrate();

    assertThat(result.toText().lines())
        .filteredOn(line -> line.startsWith("V1__a.yaml:1 "))
        .containsExactlyElementsOf(
            sentence == null ? List.of() : List.of("V1__a.yaml:1 " + sentence));
    assertThat(result.toJson())
        .contains(sentence == null ? "\"drops\": []" : sentence)
        .doesNotContain("secret");
  }

  @Test
  void aStepThatDropsManyFieldsNamesTenAndSaysThatThereAreMore() {
    project
        .write("V1__a.yaml", "steps: [{collection: o, set: {z: 0}, merge: false}]")
        .given("{o/a: {a: 1, b: 1, c: 1, d: 1, e: 1, f: 1, g: 1, h: 1, i: 1, j: 1, k: 1}}");

    assertThat(project.emberway().migrate().toText().lines())
        .filteredOn(line -> line.contains(" dropped "))
        .hasSize(11)
        .endsWith("V1__a.yaml:1 dropped the values of other fields too.");
  }

  @Test
  void aValueThatItsTargetHoldsAlreadyIsNotDropped() {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: o, do: [{write: {path: \"'t/' + doc.t\", data: {name:"
                + " doc.name}}}, {remove: [name]}]}]")
        .given("{o/a: {t: x, name: Acme}, o/b: {t: x, name: Acme}}");

    assertThat(project.emberway().plan().toText()).doesNotContain("drops");
    assertThat(project.emberway().migrate().toText()).doesNotContain("dropped");
    project.assertContents("{o/a: {t: x}, o/b: {t: x}, t/x: {name: Acme}}");
  }

  @Test
  void anEmptyListThatIsTakenApartIsNoLoss() {
    project
        .write(
            "V1__a.yaml",
            """
            steps:
              - collection: o
                do:
                  - write: {forEach: doc.lines, path: "path + '/lines/' + string(key)", data: item}
                  - remove: [lines]
            """)
        .given("{o/a: {lines: [{n: 1}]}, o/b: {lines: []}}");

    assertThat(project.emberway().migrate().toJson()).contains("\"drops\": []");
  }
}
