package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.testing.Project;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A step is warned of what the steps before it have done to its documents. */
class EarlierStepsTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          collection: u, moveTo: "'v/' + id"; collection: v, derive: {at: createTime} | reads createTime of 2 documents, such as v/a, where it is the time of the step at V1__a.yaml:1
          collection: u, update: {k: 1}; collection: u, derive: {at: updateTime} | reads updateTime
          collection: u, update: {k: 1}; collection: u, derive: {at: createTime} |
          collection: w, lookup: {p: "'u/' + id"}, derive: {n: p.n}; collection: u, delete: true | drops data of 1 document, such as u/b, that the lookups of an earlier step never found
          collection: w, lookup: {p: "'u/' + id"}, derive: {n: p.n}; collection: u, remove: [n] | drops data of 1 document, such as u/b
          collection: w, lookup: {p: "'u/' + id"}, derive: {n: p.n}; collection: u, remove: [old] |
          collection: w, lookup: {p: "'u/' + id"}, derive: {n: p.n}; collection: u, where: has(doc.old), delete: true |
          collection: u, onError: skip, derive: {k: doc.n * 2}; collection: w, lookup: {s: {from: "'u'", get: sum, field: k}}, derive: {s: s} | where an earlier step has skipped documents, such as u/b
          collection: w/*/orders, moveTo: "'orders/' + id" | It moves 1 document, such as w/ann/orders/1, to where neither
          collection: w/*/orders, do: [{derive: {by: "ref('w/' + path.split('/')[1])"}}, {moveTo: "'orders/' + id"}] |
          collection: w, lookup: {p: "'u/' + id"}, write: {path: "'u/' + id", data: "p + {'n': '7'}"}, onConflict: overwrite | such as u/a, where n was an integer
          collection: u, do: [{derive: {at: createTime, on: updateTime}}, {moveTo: "'v/' + id"}] |
          collection: u, onError: skip, derive: {k: doc.n * 2}; collection: u, derive: {j: doc.n} | builds on documents that an earlier step has skipped, such as u/b
          collection: u, onError: skip, derive: {k: doc.n * 2}; collection: u, rename: {n: m} | builds on documents
          collection: u, onError: skip, derive: {k: doc.n * 2}; collection: u, moveTo: "'v/' + id" | builds on documents
          collection: u, onError: skip, derive: {k: doc.n * 2}; collection: u, update: {j: 1} |
          collection: u, onError: skip, derive: {k: doc.n * 2}; collection: u, where: type(doc.n) == string, derive: {k: doc.n.size()} |
          collection: u, onError: skip, derive: {k: doc.n * 2}; collection: u, where: id == 'b', moveTo: "'v/' + id"; collection: v, remove: [n] | that an earlier step has skipped, such as in v/b
          collectionGroup: orders, copyTo: "'x/y/orders/' + id"; collectionGroup: orders, delete: true | such as x/y/orders/1, that an earlier step has just made as copies
          collection: u, query: [{field: ok, eq: true}], copyTo: "'v/' + id"; collection: u, delete: true | It deletes 1 document, such as u/b, that an earlier step's copy has left out
          """)
  void warns(String steps, String warning) {
    int version = 1;
    for (String step : steps.split("; ", -1)) {
      project.write("V" + version++ + "__a.yaml", "steps: [{" + step + "}]");
    }
    project.given("{u/a: {n: 1, ok: true}, u/b: {n: x, old: 1}, w/a: {}, w/ann/orders/1: {}}");

    List<String> planned = project.emberway().plan().warnings();
    List<String> said =
        project.emberway().migrate().warnings().stream()
            .filter(one -> !one.contains("could not migrate"))
            .toList();

    assertThat(said)
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
    assertThat(planned).containsAll(said);
  }

  @Test
  void undoNamesARepeatableThatStaysApplied() {
    project
        .write("V1__a.yaml", "reversible: true\nsteps: [{collection: u, update: {n: 2}}]")
        .write("R__b.yaml", "steps: [{collection: u, derive: {k: doc.n}}]")
        .given("{u/a: {n: 1}}");
    project.emberway().migrate();

    assertThat(project.emberway().undo().warnings())
        .singleElement()
        .asString()
        .contains("R__b.yaml ran after what is undone");
  }
}
