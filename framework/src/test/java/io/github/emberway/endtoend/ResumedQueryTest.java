package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a step with a query does when it resumes after documents were corrected. */
class ResumedQueryTest {
  @RegisterExtension final Project project = new Project();

  /** Among that many others, the step lists its few documents first. */
  private static final int MANY = 1_100;

  @ParameterizedTest
  @ValueSource(ints = {0, MANY})
  void takesWhatHasComeToMatchAndNothingTwice(int others) {
    project.db().loadCounters(others);
    project.given(
        "{items/a: {p: 5, q: 1}, items/b: {p: 5, q: x}, items/c: {p: '5', q: 1}, items/d: {p: '5',"
            + " q: 1}}");
    Emberway emberway = load("query: [{field: p, gt: 0}], derive: {q: doc.q * 100}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate, "items/b");
    project.applicationWrites("{items/b: {p: 5, q: 1}, items/c: {p: 5, q: x}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate, "items/c");
    project.applicationWrites("{items/c: {p: 5, q: 1}, items/d: {p: 5, q: 1}}");

    emberway.migrate();

    assertThat(project.db().contents().values())
        .filteredOn(fields -> fields.containsKey("q"))
        .hasSize(4)
        .allSatisfy(fields -> assertThat(fields).containsEntry("q", Values.of(100)));
  }

  @Test
  void doesNotTakeItsOwnCopiesForLateMatches() {
    project.db().loadCounters(MANY);
    project.given("{items/a: {p: 5, q: 1}, items/b: {p: 5, q: x}}");
    Emberway emberway =
        load(
            "query: [{field: p, gt: 0}], do: [{derive: {q: doc.q * 100}}, {copyTo: \"path +"
                + " '-copy'\"}]");
    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate, "items/b");
    project.applicationWrites("{items/b: {p: 5, q: 1}}");

    emberway.migrate();

    assertThat(project.db().contents().values())
        .filteredOn(fields -> fields.containsKey("q"))
        .hasSize(4)
        .allSatisfy(fields -> assertThat(fields).containsEntry("q", Values.of(100)));
  }

  private Emberway load(String step) {
    return project
        .write("V1__a.yaml", "steps: [{collection: items, " + step + "}]")
        .configure()
        .concurrency(1)
        .batchSize(1)
        .load();
  }

  @ParameterizedTest
  @ValueSource(strings = {"eq", "gte"})
  void stillWarnsOfAnotherTypeThatItsQueryPassesOver(String test) {
    project.given("{items/a: {p: 5, q: 1}, items/b: {p: 5, q: x}, items/c: {p: '5', q: 1}}");
    Emberway emberway = load("query: [{field: p, " + test + ": 5}], derive: {q: doc.q * 100}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate, "items/b");
    project.applicationWrites("{items/b: {p: 5, q: 1}}");

    assertThat(emberway.migrate().warnings())
        .singleElement()
        .asString()
        .contains("in some documents that field is a string");
  }

  @Test
  void doesNotWarnOfATypeThatItHasWrittenItself() {
    project.given("{items/a: {p: 5, q: 1}, items/b: {p: 5, q: x}}");
    Emberway emberway = load("query: [{field: p, eq: 5}], derive: {p: string(doc.p * doc.q)}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate, "items/b");
    project.applicationWrites("{items/b: {p: 5, q: 1}}");

    assertThat(emberway.migrate().warnings()).isEmpty();
  }
}
