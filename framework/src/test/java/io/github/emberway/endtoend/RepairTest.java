package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import com.google.firestore.v1.Document;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The bad day: a migration stops half way, and its author edits it. */
class RepairTest {
  private static final String FIRST = "{collection: log, derive: {n: doc.n + 1}}";
  private static final String BROKEN =
      "{collection: items, batchSize: 10, concurrency: 1, derive: {n: doc.n + int(params.by)}}";
  private static final String FIXED = BROKEN.replace("doc.n", "int(doc.n)");

  @RegisterExtension final Project project = new Project();
  private final TestDatabase db = project.db();
  private final Emberway emberway = project.configure().params(Map.of("by", "1")).load();

  @BeforeEach
  void failHalfWay() {
    db.loadCounters(60);
    project.given("{log/a: {n: 0}, items/item_00040: {n: '40'}}");
    steps(FIRST, BROKEN);
    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate, "40 documents are done");
  }

  @Test
  void aFixedExpressionResumesWhereItStopped() {
    Map<String, Document> before = db.everything();
    steps(FIRST, FIXED);

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        emberway::migrate,
        "V1__a.yaml has changed since it started",
        "Run repair");
    assertThat(emberway.repair().toText()).contains("Step 2 keeps its progress", "40 documents");
    emberway.migrate();

    db.assertEachGrewByOne(60);
    assertThat(db.everything())
        .containsAllEntriesOf(
            Maps.filterKeys(
                before,
                Set.of("log/a", TestDatabase.counter(0), TestDatabase.counter(39))::contains));
  }

  @Test
  void aPredicateOrALaterStepCanBeAdded() {
    steps(FIRST, BROKEN, FIRST);
    emberway.repair();
    steps(FIRST, BROKEN.replace("derive", "where: type(doc.n) == int, derive"), FIRST);
    emberway.repair();

    assertThat(emberway.migrate().applied().get(0).documentsWritten()).isEqualTo(61);
    assertThat(db.data("log/a")).containsEntry("n", 2L);
  }

  static Stream<List<String>> misfits() {
    return Stream.of(
        List.of(FIRST, FIXED.replace("items", "others")),
        List.of(FIRST, FIXED.replace("{n:", "{m:")),
        List.of(FIRST, FIXED.replace("derive", "query: [{field: n, gt: 5}], derive")),
        List.of(BROKEN, FIRST),
        List.of(FIRST),
        List.of(FIRST, FIXED, BROKEN),
        List.of(FIRST, FIXED.replace("by)", "by) * 2"), FIXED));
  }

  @ParameterizedTest
  @MethodSource("misfits")
  void anEditThatMakesTheProgressMeaninglessNeedsARestart(List<String> edited) {
    steps(edited.toArray(String[]::new));

    project.refuses(
        ErrorCode.PROGRESS_MISMATCH, emberway::repair, "no longer fits", "41 documents", "restart");
  }

  @Test
  void aRestartRunsEverythingAgain() {
    steps(FIXED);

    assertThat(project.configure().restart(true).load().repair().toText())
        .contains("from the start", "41 documents");
    db.assertTheHistoryHasOnlyNotesOfUndoneRuns(1);
    assertThat(emberway.migrate().warnings()).anyMatch(one -> one.contains("before the restart"));

    assertThat(db.growth())
        .containsEntry(TestDatabase.counter(39), 2L)
        .containsEntry(TestDatabase.counter(40), 1L);
  }

  @Test
  void otherParamsAreAnEditToo() {
    Emberway byTwo = project.configure().params(Map.of("by", "2", "unused", "x")).load();
    db.put(TestDatabase.counter(40), Map.of("n", 40));

    project.refuses(ErrorCode.PROGRESS_MISMATCH, byTwo::migrate, "other params");
    byTwo.repair();
    byTwo.migrate();

    assertThat(db.growth())
        .containsEntry(TestDatabase.counter(39), 1L)
        .containsEntry(TestDatabase.counter(40), 2L);
  }

  @Test
  void aStepThatHasWrittenNothingCanBeReplacedFreely() {
    db.put(TestDatabase.counter(40), Map.of("n", 40));
    project.write("V2__b.yaml", "steps: [{collection: items, derive: {m: doc.nope}}]");
    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate, "nope");
    project.write("V2__b.yaml", "steps: [" + FIRST + "]");

    assertThat(emberway.repair().toText()).contains("had written nothing");
    emberway.migrate();

    assertThat(db.data("log/a")).containsEntry("n", 2L);
  }

  private void steps(String... steps) {
    project.write("V1__a.yaml", "steps: [" + String.join(", ", steps) + "]");
  }
}
