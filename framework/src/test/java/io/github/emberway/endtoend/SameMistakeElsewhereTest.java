package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A warning also comes where the value goes through a file, a `write`, a move or a list. */
class SameMistakeElsewhereTest {
  private static final String MERGE =
      """
      file: a.csv, lookup: {w: "'w/' + row.id"}, onConflict: overwrite, \
      write: {path: "'w/' + row.id", data: "%s"}\
      """;

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          file: a.csv, write: {path: "'n/' + row.id", data: {c: double(row.p) * 100}} | just misses an integer
          file: a.csv, write: {path: "'n/' + row.id", data: {c: double(row.p) / 0.0}} | NaN or an infinity
          file: a.csv, write: {path: "'n/' + row.id", data: {c: round(double(row.p) * 100)}} |
          file: a.csv, lookup: {f: {from: "'u'", get: first}}, write: {path: "'n/' + row.id", data: {f: f}} | add `.doc`
          collection: u, do: [{derive: {p: round(doc.p * 100)}}, {moveTo: "'c/' + id"}]; collection: c, derive: {p: doc.p * 100} | change twice, such as c/a
          collection: u, derive: {p: round(doc.p * 100)}; collection: u, moveTo: "'c/' + id"; collection: c, derive: {p: doc.p * 100} | change twice, such as c/a
          collection: u, derive: {p: round(doc.p * 100)}; collection: u, write: {path: "'c/' + id", data: {p: doc.p * 100}} | change twice, such as c/a
          file: a.csv, write: {path: "'c/' + row.id", data: {p: round(double(row.p) * 100)}}; collection: c, derive: {p: doc.p * 100} | change twice, such as c/a
          collection: u, derive: {p: round(doc.p * 100)}; collection: u, moveTo: "'c/' + id" |
          collection: w, query: [{field: bal, eq: 10}], update: {p: '19.99'} | stores p as a string
          document: w/a, update: {p: '19.99'} | stores p as a string
          collection: w, where: id == 'a', derive: {p: string(doc.bal)} | stores p as a string
          document: w/a, update: {p: 19.99} |
          collection: tag, moveTo: "path.replace('tag', 'label')" | more than one part of a path
          collection: tag, moveTo: "path.replace('tag', 'label', 1)" |
          collection: u, each: {field: l, do: [{defaults: {isactive: false}}]} | now have both
          collection: u, each: {field: l, do: [{derive: {is_active: item.isActive}}]} |
          """)
  void warns(String steps, String warning) {
    write("V1__a.yaml", steps.replace("; ", "}, {"));

    project.assertWarnsOnce(warning);
  }

  @Test
  void aMergeAddsATextWhereOthersHoldANumber() {
    write("V1__a.yaml", MERGE.formatted("w + {'p': row.p}"));

    project.assertWarnsOnce("stores p as a string");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          w + {'bal': w.bal + int(row.n)} | would change its own result again, such as bal of w/a
          w + {'bal': int(row.n)} |
          has(w.v) ? w : w + {'bal': w.bal * 100, 'v': 2} |
          """)
  void aRepeatableMergeIsTriedOnItsResult(String data, String warning) {
    write("R__a.yaml", MERGE.formatted(data));

    project.assertWarnsOnce(warning);
  }

  @Test
  void aRestartNamesWhatAMergeAddsTwice() {
    write(
        "V1__a.yaml",
        MERGE.formatted("w + {'bal': w.bal + int(row.n)}")
            + "}, {collection: u, assert: has(doc.ok)");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{u/a: {ok: true}}");
    project.configure().restart(true).load().repair();

    project.assertWarnsOnce("may have converted: bal of w/a");
  }

  @Test
  void aRepeatableThatLacksOneOfItsParamsSaysSo() {
    write("R__a.yaml", "collection: 't/${t}/u', defaults: {plan: !param plan }");
    project.configure().params(Map.of("t", "a", "plan", "free")).load().migrate();

    assertThat(project.configure().params(Map.of("t", "b")).load().migrate().warnings())
        .singleElement()
        .asString()
        .contains("lacks another param");
    assertThat(project.configure().params(Map.of("t", "a")).load().migrate().warnings()).isEmpty();
  }

  private void write(String file, String steps) {
    project
        .write("a.csv", "id,p,n\na,19.99,5\n")
        .write(file, "steps: [{" + steps + "}]")
        .given(
            "{u/a: {p: 19.99, l: [{isActive: true}]}, w/a: {bal: 10}, w/b: {p: 2}, tag/stage: {}}");
  }
}
