package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.DocumentReference;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A marker in one document guards a write to another, which the application then changes. */
class UndoOfMarkedWritesTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource({"accounts, 1", "accounts, 500", "wallets, 1", "wallets, 500"})
  void aRefundIsPaidOnceThroughUndoAndASecondRun(String wallets, int undoBatchSize) {
    project
        .write(
            "V1__pay.yaml",
            """
            reversible: true
            steps:
              - collection: refunds
                where: "!has(doc.paid)"
                lookup: {w: "'WALLETS/' + id"}
                do:
                  - write: {path: "'WALLETS/' + id", data: "w + {'n': w.n + doc.n}"}
                    onConflict: overwrite
                  - update: {paid: true}
            """
                .replace("WALLETS", wallets))
        .given(
            "{refunds/a: {n: 10}, refunds/b: {n: 10}, W/a: {n: 5}, W/b: {n: 5}}"
                .replace("W", wallets));
    project.emberway().migrate();
    project.applicationWrites("{" + wallets + "/a: {n: 14}}");

    String report = project.withDefaultSizes().batchSize(undoBatchSize).load().undo().toText();

    assertThat(report)
        .contains("refunds/a", "so that the next run does not convert it again: paid")
        .doesNotContain("refunds/b");
    project.assertContents(
        "{refunds/a: {n: 10, paid: true}, refunds/b: {n: 10}, W/a: {n: 14}, W/b: {n: 5}}"
            .replace("W", wallets));

    project.emberway().migrate();

    project.assertContents(
        ("{refunds/a: {n: 10, paid: true}, refunds/b: {n: 10, paid: true},"
                + " W/a: {n: 14}, W/b: {n: 15}}")
            .replace("W", wallets));
  }

  @Test
  void theOtherWritesUnderThatMarkerStayWithIt() {
    project
        .write(
            "V1__pay.yaml",
            """
            reversible: true
            steps:
              - collection: refunds
                where: "!has(doc.paid)"
                do:
                  - {write: {path: "'wallets/' + id", data: {n: 15}}, onConflict: overwrite}
                  - copyTo: "'receipts/' + id"
                  - update: {paid: true}
            """)
        .given("{refunds/a: {n: 10}, wallets/a: {n: 5}}");
    project.emberway().migrate();
    project.applicationWrites("{wallets/a: {n: 14}}");

    project.emberway().undo();

    project.assertContents(
        "{refunds/a: {n: 10, paid: true}, receipts/a: {n: 10}, wallets/a: {n: 14}}");
  }

  @ParameterizedTest
  @CsvSource({"20, true", "21, false"})
  void theCreatedTargetsOfALargeFanOutDoNotKeepItsMarker(int targets, boolean stays) {
    project
        .write(
            "V1__a.yaml",
            """
            reversible: true
            steps:
              - collection: p
                where: "!has(doc.sent)"
                do:
                  - write: {forEach: doc.to, path: "'q/' + string(item)", data: {n: 1}}
                  - update: {sent: true}
            """)
        .given("{p/a: {to: " + IntStream.range(0, targets).boxed().toList() + "}}");
    project.emberway().migrate();
    project.applicationWrites("{q/0: {n: 2}}");

    assertThat(project.emberway().undo().toText()).contains("q/0");
    assertThat(project.db().contents().get("p/a").containsKey("sent")).isEqualTo(stays);
  }

  /** Each row has what `each` does, an entry of the map, and the application's write into that. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          where: "!has(item.v)", derive: {p: item.p * 100, v: 2} | {p: 0} | p
          where: item.v == 1, do: [{derive: {p: item.p * 100}}, {update: {v: 5}}] | {p: 0, v: 1} | p
          where: "!has(item.v)", do: [{if: item.p != null, derive: {p: item.p * 100}}, {update: {v: 2}}] | {p: null} | p
          where: "!has(item.v)", derive: {p: item.p * 100, q: item.q * 100, v: 2} | {p: 0, q: 3} | p
          derive: {p: "has(item.v) ? item.p : item.p * 100", v: 2} | {p: 0} | p
          each: {field: s, where: "!has(item.v)", derive: {p: item.p * 100, v: 2}} | {s: {k: {p: 0}}} | s.k.p
          where: "!has(item.v)", do: [{each: {field: s, derive: {p: item.p * 100}}}, {update: {v: 2}}] | {s: {k: {p: 0}}} | s.k.p
          """)
  void aMarkerInAnEntryOfAMapStaysWithThatEntryAlone(String each, String entry, String written) {
    project
        .write(
            "V1__a.yaml",
            "{reversible: true, steps: [{collection: p, each: {field: m, " + each + "}}]}")
        .given("{p/a: {m: {x: " + entry + ", y: " + entry.replace("p: 0", "p: 4") + "}}}");
    DocumentReference document = project.db().client().document("p/a");
    Object untouched = TestDatabase.get(document.get()).get("m.y");
    project.emberway().migrate();
    TestDatabase.get(document.update("m.x." + written, 700));

    assertThat(project.emberway().undo().toText()).contains("p/a");
    assertThat(TestDatabase.get(document.get()).get("m.y")).isEqualTo(untouched);
    project.emberway().migrate();

    assertThat(TestDatabase.get(document.get()).get("m.x." + written)).isEqualTo(700L);
  }

  /** Each row has a step, a document, and the field to which the application then writes 700. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          where: doc.m.unit == 'usd', derive: {m: "{'n': doc.m.n * 100, 'unit': 'cents'}"} | {m: {n: 0, unit: usd}} | m.n
          where: "!has(doc.m.v)", derive: {m: "doc.m + {'n': doc.m.n * 100, 'v': 2}"} | {m: {n: 0}} | m.n
          where: "!has(doc.old)", do: [{rename: {n: old}}, {derive: {n: doc.old * 100}}] | {n: 0} | n
          where: "!has(doc.v)", derive: {n: doc.n * 100, v: 2} | {n: 700} | n
          """)
  void theApplicationsValueIsNotConverted(String step, String stored, String written) {
    project
        .write("V1__a.yaml", "{reversible: true, steps: [{collection: p, " + step + "}]}")
        .given("{p/a: " + stored + "}");
    DocumentReference document = project.db().client().document("p/a");
    project.emberway().migrate();
    TestDatabase.get(document.update(written, 700));

    assertThat(project.emberway().undo().toText()).contains("p/a");
    project.emberway().migrate();

    assertThat(TestDatabase.get(document.get()).get(written)).isEqualTo(700L);
  }

  @Test
  void aMarkerStaysWithADocumentThatTheStepCreatedAndTheApplicationChanged() {
    project
        .write(
            "V1__pay.yaml",
            """
            reversible: true
            steps:
              - collection: refunds
                where: "!doc.paid"
                do:
                  - {write: {path: "'wallets/' + id", data: {n: 5}}, onConflict: overwrite}
                  - update: {paid: true}
            """)
        .given("{refunds/a: {paid: false}, refunds/b: {paid: false}}");
    project.emberway().migrate();
    project.applicationWrites("{wallets/a: {n: 2}}");

    project.emberway().undo();

    project.assertContents(
        "{refunds/a: {paid: true}, refunds/b: {paid: false}, wallets/a: {n: 2}}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          true  | derive: {n: doc.n * 100}       | update: {v: 2} | Set a marker in the step that converts
          false | derive: {n: doc.n * 100}       | update: {v: 2} |
          true  | derive: {n: doc.n * 100}       | update: {k: 2} |
          true  | derive: {k: doc.n * 100}       | update: {v: 2} |
          true  | derive: {n: doc.n * 100, v: 2} | update: {v: 3} |
          """)
  void aMarkerThatALaterStepSetsIsWarnedOf(
      boolean reversible, String first, String second, String warning) {
    project
        .write(
            "V1__a.yaml",
            "{reversible: %s, steps: [{collection: p, where: doc.v == 1, %s}, {collection: p, %s}]}"
                .formatted(reversible, first, second))
        .given("{p/a: {n: 5, v: 1}}");

    project.assertWarnsOnce(warning);
  }

  @Test
  void twoLoopsOverOneMapHaveAMarkerEach() {
    project
        .write(
            "V1__a.yaml",
            """
            reversible: true
            steps:
              - collection: p
                do:
                  - each: {field: m, where: "!has(item.v)", derive: {p: item.p * 100, v: 2}}
                  - each: {field: m, where: "!has(item.w)", derive: {q: item.q * 100, w: 2}}
            """)
        .given("{p/a: {m: {x: {p: 0, q: 0}, y: {p: 0, q: 0}}}}");
    project.emberway().migrate();
    String written = "{p/a: {m: {x: {p: 7, q: 0, v: 2, w: 2}, y: {p: 0, q: 7, v: 2, w: 2}}}}";
    project.applicationWrites(written);

    project.emberway().undo();
    project.emberway().migrate();

    project.assertContents(written);
  }
}
