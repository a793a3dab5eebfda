package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.internal.report.MigrateReport;
import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The run that finishes a migration reports what a failed one had met. */
class CarriedOverTest {
  private static final String ONE_BY_ONE = "collection: u, batchSize: 1, concurrency: 1, ";

  @RegisterExtension final Project project = new Project();

  @Test
  void aLookupThatMissedByItsCase() {
    MigrateResult result =
        resumed(
            ONE_BY_ONE
                + """
                lookup: {r: "'roles/' + doc.role"},
                do: [{assert: doc.ok}, {derive: {known: r != null}}]\
                """);

    assertThat(result.warnings()).singleElement().asString().contains("roles/Admin", "earlier run");
  }

  @Test
  void aWarningAboutADocumentThatWasNotWritten() {
    MigrateResult result =
        resumed(ONE_BY_ONE + "do: [{assert: doc.ok}, {if: doc.role == 'admin', update: {n: 1}}]");

    assertThat(result.warnings()).singleElement().asString().contains("its case", "earlier run");
  }

  @Test
  void theDropsOfAFinishedStepAndOfTheFailedOne() {
    MigrateResult result =
        resumed(
            "collection: roles, delete: true}, {"
                + ONE_BY_ONE
                + "do: [{assert: doc.ok}, {remove: [role]}]");

    assertThat(((MigrateReport) result).drops())
        .containsExactly(
            "V1__a.yaml:1 deleted 1 document, such as roles/admin. An earlier run did that.",
            "V1__a.yaml:1 dropped the value of role in 1 document, such as u/a. An earlier run did"
                + " that.",
            "V1__a.yaml:1 dropped the value of role in 1 document, such as u/b.");
  }

  private MigrateResult resumed(String steps) {
    project
        .write("V1__a.yaml", "steps: [{" + steps.replace('\n', ' ') + "}]")
        .given("{u/a: {role: Admin, ok: true}, u/b: {ok: false}, roles/admin: {n: 1}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{u/b: {role: admin, ok: true}}");
    return project.emberway().migrate();
  }
}
