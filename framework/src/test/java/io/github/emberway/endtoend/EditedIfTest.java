package io.github.emberway.endtoend;

import static io.github.emberway.testing.Project.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An `if` that is added or changed to get past the document at which a step has stopped. */
class EditedIfTest {
  private static final String STEP =
      """
      steps:
        - collection: items
          batchSize: 1
          concurrency: 1
          lookup: {rate: "'rates/eur'"}
          do:
            - {%s derive: {cents: %s}}
            - {if: "id != 'd'", update: {v: 2}}
      """;
  private static final String PASSED_OVER = "Its `if` was edited part-way";

  @RegisterExtension final Project project = new Project();

  @Test
  void aNewIfThatLeavesOutDocumentsIsWarnedOfThoughAnotherOperationChangesThem() {
    assertThat(warningsAfter(STEP.formatted("if: type(doc.n) == int,", "doc.n * rate.n")))
        .singleElement()
        .asString()
        .contains(PASSED_OVER, "items/b");
  }

  @Test
  void soIsOneThatReadsALookup() {
    assertThat(warningsAfter(STEP.formatted("if: type(doc.n) == type(rate.n),", "doc.n * rate.n")))
        .singleElement()
        .asString()
        .contains(PASSED_OVER, "items/b");
  }

  @Test
  void anIfThatWasThereBeforeTheEditIsNot() {
    assertThat(warningsAfter(STEP.formatted("", "int(doc.n) * rate.n"))).isEmpty();
  }

  @Test
  void norAreDocumentsThatALaterStepChanges() {
    String later =
        "  - {collection: items, where: '!has(doc.cents)', derive: {cents: int(doc.n) * 100}}";

    String narrowed = STEP.formatted("if: type(doc.n) == int,", "doc.n * rate.n");

    assertThat(warningsAfter(narrowed, narrowed + later)).isEmpty();
  }

  private List<String> warningsAfter(String... edits) {
    project.given(
        "{rates/eur: {n: 100}, items/a: {n: 1}, items/b: {n: '2'}, items/c: {n: 3.0}, items/d: {n:"
            + " 4}}");
    project.write("V1__cents.yaml", STEP.formatted("", "doc.n * rate.n"));
    fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "items/b");
    for (String edited : edits) {
      project.write("V1__cents.yaml", edited).emberway().repair();
    }
    return project.emberway().migrate().warnings();
  }
}
