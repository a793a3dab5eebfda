package io.github.emberway.endtoend;

import static io.github.emberway.testing.Project.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @ValueSource(
      strings = {"defaults: {cur: EUR}", "where: '!has(doc.cents)', derive: {cents: int(doc.n)}"})
  void aLaterStepThatChangesThoseDocumentsDoesNotSilenceIt(String later) {
    String narrowed = STEP.formatted("if: type(doc.n) == int,", "doc.n * rate.n");

    assertThat(warningsAfter(narrowed, narrowed + "  - {collection: items, " + later + "}"))
        .singleElement()
        .asString()
        .contains(PASSED_OVER, "items/b", "unless a later step makes it");
  }

  @Test
  void norDoesOneThatFails() {
    String narrowed = STEP.formatted("if: type(doc.n) == int,", "doc.n * rate.n");
    String later = narrowed + "  - {collection: rates, assert: has(doc.at)}";
    fails(ErrorCode.DOCUMENT_FAILED, () -> warningsAfter(narrowed, later), "rates/eur");
    project.applicationWrites("{rates/eur: {n: 100, at: 1}}");

    assertThat(project.emberway().migrate().warnings())
        .anySatisfy(one -> assertThat(one).contains(PASSED_OVER, "items/b"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          where: %s, derive: {p: %s} | type(item.p) == int | item.p * 100 | true
          do: [{if: %s, derive: {p: %s}}] | type(item.p) == int | item.p * 100 | true
          where: %s, derive: {p: %s} | has(item.p) | int(item.p) * 100 | false
          """)
  void underEach(String each, String condition, String value, boolean warns) {
    String step =
        "steps: [{collection: u, batchSize: 1, concurrency: 1, each: {field: l, " + each + "}}]";
    project
        .write("V1__a.yaml", step.formatted("has(item.p)", "item.p * 100"))
        .given("{u/a: {l: [{p: 1}]}, u/b: {l: [{p: '2'}, {p: 4}]}}");
    fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "u/b");
    project.write("V1__a.yaml", step.formatted(condition, value)).emberway().repair();

    project.assertWarnsOnce(warns ? "A condition under its `each` was edited" : null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          where: doc.org == params.org | beta | 100 | Its `where` was edited part-way or has other params
          if: doc.org == params.org | beta | 100 | Its `if` was edited part-way or has other params
          where: doc.org == params.org | acme | 10 |
          if: doc.org == params.org | acme | 10 |
          """)
  void anotherParamCountsIfTheConditionReadsIt(String test, String org, String by, String warning) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: u, batchSize: 1, concurrency: 1, "
                + test
                + ", derive: {cents: doc.n * int(params.by)}}]")
        .given("{u/a: {org: acme, n: 1}, u/b: {org: acme, n: x}, u/c: {org: beta, n: 3}}");
    Emberway first = project.configure().params(Map.of("org", "acme", "by", "100")).load();
    fails(ErrorCode.DOCUMENT_FAILED, first::migrate, "u/b");
    project.applicationWrites("{u/b: {n: 2}}");
    Emberway second = project.configure().params(Map.of("org", org, "by", by)).load();
    second.repair();

    assertThat(second.migrate().warnings())
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning, "such as u/b"));
  }

  @Test
  void aWhereAddedUnderEachIsRefusedWithAWayThatKeepsTheProgress() {
    String step =
        "steps: [{collection: u, batchSize: 1, concurrency: 1,"
            + " each: {field: l, %s derive: {p: item.p * 100}}}]";
    project
        .write("V1__a.yaml", step.formatted(""))
        .given("{u/a: {l: [{p: 1}]}, u/b: {l: [{p: null}, {p: 4}]}}");
    fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "u/b");

    project.write("V1__a.yaml", step.formatted("where: item.p != null,"));
    fails(ErrorCode.PROGRESS_MISMATCH, project.emberway()::repair, "an `if` instead");
    project.write("V1__a.yaml", step.formatted("if: item.p != null,")).emberway().repair();
    project.emberway().migrate();

    project.assertContents("{u/a: {l: [{p: 100}]}, u/b: {l: [{p: null}, {p: 400}]}}");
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
