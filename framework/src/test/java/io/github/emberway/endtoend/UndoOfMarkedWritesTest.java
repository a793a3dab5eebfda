package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.testing.Project;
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
}
