package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.testing.Project;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two trees do not become one in silence. */
class MergedTreesTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          collection: s/*/p, moveTo: "'p/' + id" | {s/a/p/1: {shop: a}, s/a/p/1/r/x: {}, s/b/p/1/r/y: {}} | Several trees go to one target, such as p/1
          collection: s/*/p, moveTo: "'p/' + id" | {s/a/p/1/r/x: {}, s/b/p/1/r/y: {}} | Several trees go to one target, such as p/1
          collection: s/*/p, copyTo: "'p/' + id" | {s/a/p/1/r/x: {}, s/b/p/1: {n: 1}} | Several trees go to one target, such as p/1
          collection: s/*/p, moveTo: "'p/' + id" | {s/a/p/1: {shop: a}, s/a/p/1/r/x: {}, s/a/p/1/r/y: {}, s/b/p/2/r/y: {}} |
          collection: g, moveTo: "'t/' + id" | {g/7/m/eve: {}, t/7: {n: 1}} | such as that of g/7 below t/7
          collection: g, moveTo: "'t/' + id" | {g/7: {}, g/7/m/ann: {}, t/7/m/eve: {}} | has subcollections, such as t/7/m
          collection: g, copyTo: "'t/' + id" | {g/6: {}, g/6/m/a: {}, g/6/m/b: {}, g/7: {}, t/7/x/eve: {}} | has subcollections, such as t/7/x
          collection: g, copyTo: "'t/' + id", onConflict: keep | {g/7: {n: 1}, g/7/m/a: {}, t/7: {n: 2}} | whose subcollections go below the other document
          collection: g, copyTo: "'t/' + id", onConflict: keep | {g/7: {n: 1}, g/8: {n: 1}, g/8/m/a: {}, t/7: {n: 2}} |
          collection: g, moveTo: "'t/' + id" | {g/7/m/eve: {}, g/8: {n: 1}, g/8/m/a: {}, t/8: {n: 1}} |
          collection: u, moveTo: "'u/' + id.lower()" | {u/Ann: {n: 1}, u/Ann/o/1: {}, u/ann: {n: 1}, u/ann/o/2: {}} | Several documents go to one target, such as u/ann
          collection: u, moveTo: "'u/' + id.lower()" | {u/Ann: {n: 1}, u/Ann/o/1: {}, u/bo: {n: 1}} |
          """)
  void warns(String step, String given, String warning) {
    project.write("V1__a.yaml", "steps: [{" + step + ", recursive: true}]").given(given);

    List<String> planned = project.emberway().plan().warnings();
    List<String> said = project.configure().batchSize(1).load().migrate().warnings();

    assertThat(said)
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
    assertThat(planned).containsAll(said);
  }

  @Test
  void aSampledPlanDoesNotTakeWhatItsSampleLeftOutForLost() {
    project.db().loadCounters(100);
    project
        .write("V1__a.yaml", "steps: [{collection: items, copyTo: \"'t/' + id\"}]")
        .write(
            "V2__b.yaml",
            "steps: [{collection: items, query: [{field: n, gte: 50}], delete: true}]");

    assertThat(project.configure().sample(3).load().plan().warnings())
        .noneMatch(one -> one.contains("left out"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          write: {path: "'t/' + id", data: doc} | leaves them out
          copyTo: "'t/' + id" | leaves them out
          copyTo: "'t/' + id", recursive: true |
          """)
  void aTreeIsNotDeletedInSilenceWhereOnlyItsRootWasCopied(String copy, String warning) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: g, do: [{" + copy + "}, {delete: true, recursive: true}]}]")
        .given("{g/a: {n: 1}, g/a/m/x: {n: 2}, g/b: {n: 3}}");

    project.assertWarnsOnce(warning);
  }
}
