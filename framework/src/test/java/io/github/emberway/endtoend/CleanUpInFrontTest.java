package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A clean-up that is put before a part-done conversion does not take over its progress. */
class CleanUpInFrontTest {
  private static final String OLD =
      "{collection: u, batchSize: 1, concurrency: 1, derive: {p: doc.p * 100}}";
  private static final String CLEAN =
      "{collection: u, where: type(doc.p) == string, derive: {p: int(doc.p)}}";
  private static final String NEW = "{collection: u, derive: {p: round(doc.p * 100)}}";

  @RegisterExtension final Project project = new Project();

  @BeforeEach
  void theConversionFails() {
    project.given("{u/a: {p: 1}, u/b: {p: '2'}}");
    write("V1__cents", OLD);
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.assertContents("{u/a: {p: 100}, u/b: {p: '2'}}");
  }

  @Test
  void asAnotherFile() {
    project.delete("V1__cents.yaml");
    write("V1__clean", CLEAN);
    write("V2__cents", NEW);

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        project.emberway()::repair,
        "V2__cents.yaml has the name of V1__cents.yaml");
  }

  @Test
  void asAnotherStep() {
    write("V1__cents", CLEAN, NEW);

    project.refuses(
        ErrorCode.PROGRESS_MISMATCH, project.emberway()::repair, "no step can be put before");
  }

  @Test
  void inTwoEdits() {
    write("V1__cents", CLEAN);
    project.emberway().repair();
    write("V1__cents", CLEAN, NEW);

    project.refuses(ErrorCode.PROGRESS_MISMATCH, project.emberway()::repair, "would change twice");
  }

  @Test
  void whereRepairCannotTellThePlanAndTheRunWarn() {
    write("V1__cents", CLEAN);
    write("V2__convert", NEW);
    project.emberway().repair();

    assertThat(
            List.of(project.emberway().plan().warnings(), project.emberway().migrate().warnings()))
        .allSatisfy(
            said ->
                assertThat(said)
                    .singleElement()
                    .asString()
                    .contains("had changed before its edit, such as u/a"));
  }

  @Test
  void alsoOfAConversionIntoAnotherField() {
    write("V1__cents", CLEAN);
    write("V2__convert", "{collection: u, derive: {cents: doc.p * 100}}");
    project.emberway().repair();

    project.assertWarnsOnce("had changed before its edit, such as u/a");
  }

  @Test
  void butNotOfARename() {
    write("V1__cents", CLEAN);
    write("V2__rename", "{collection: u, rename: {p: price}}");
    project.emberway().repair();

    project.assertWarnsOnce(null);
  }

  @Test
  void andOfOneInTheNextRun() {
    write("V1__cents", CLEAN);
    assertThat(project.emberway().repair().toText()).contains("must not do that work on it again");
    project.emberway().migrate();
    write("V2__convert", NEW);

    project.assertWarnsOnce("step 1 of V1__cents.yaml had changed before its edit, such as u/a");
  }

  @Test
  void aSecondStepForTheDocumentsThatAreLeftIsNoSecondConversion() {
    String numbers = "{collection: u, where: type(doc.p) == int, derive: {p: doc.p * 100}}";
    write("V1__cents", numbers);
    project.emberway().repair();
    write("V1__cents", numbers, CLEAN.replace("int(doc.p)", "int(doc.p) * 100"));
    project.emberway().repair();

    project.assertWarnsOnce("such as u/b. If the old step chose those, they still need the change");
    project.assertContents("{u/a: {p: 100}, u/b: {p: 200}}");
  }

  private void write(String name, String... steps) {
    project.write(name + ".yaml", "steps: [" + String.join(", ", steps) + "]");
  }
}
