package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import io.github.emberway.traverse.Migrator;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Undo cannot keep a conversion together with a marker that another step sets. */
class SplitMarkersTest {
  private static final String WARNING = "goes by when it converts n.";

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource({"o, v, true", "o, k, false", "other, v, false"})
  void inADocumentThatIsLookedUp(String collection, String field, boolean warns) {
    project
        .write(
            "V1__a.yaml",
            """
            reversible: true
            steps:
              - collection: o/*/lines
                lookup: {o: "'o/' + path.split('/')[1]"}
                where: o.v == 1
                derive: {n: doc.n * 100}
              - {collection: %s, update: {%s: 2}}
            """
                .formatted(collection, field))
        .given("{o/a: {v: 1}, o/a/lines/1: {n: 1}, other/a: {v: 1}}");

    project.assertWarnsOnce(warns ? WARNING : null);
  }

  @Test
  void thatAnIfTestsAndAGroupSets() {
    project
        .write(
            "V1__a.yaml",
            """
            reversible: true
            steps:
              - {collection: o, do: [{if: "!has(doc.v)", derive: {n: doc.n * 100}}]}
              - {collectionGroup: o, update: {v: 2}}
            """)
        .given("{o/a: {n: 1}, o/b: {n: 100, v: 2}}");

    project.assertWarnsOnce(WARNING);
  }

  @ParameterizedTest
  @CsvSource({"k, v, true, 1", "k, v, false, 1", "k, other, true, 0", "v, v, true, 0"})
  void inJava(String first, String second, boolean computed, int warnings) {
    project.given("{o/a: {n: 1}}");

    assertThat(
            V1__Scripted.reversibly(
                    project,
                    c -> {
                      Migrator all = c.collection("o");
                      all.withPredicate(o -> !o.contains("v"))
                          .updateWithDerivedData(o -> Map.of("n", o.getLong("n") * 100, first, 1));
                      if (computed) {
                        all.updateWithDerivedData(o -> Map.of(second, 2));
                      } else {
                        all.update(Map.of(second, 2));
                      }
                    })
                .load()
                .migrate()
                .warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains(WARNING));
  }
}
