package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A few reads tell whether a delete or a move has left subcollections behind. */
class SubcollectionWarningsTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource({
    "true, 7, It leaves, It leaves",
    "true, 133, It may leave, It leaves",
    "doc.n % 2 == 1, 133, It may leave, It may leave"
  })
  void oneSubcollectionAmongManyDocumentsIsFoundInAFewReads(
      String where, int parent, String planned, String said) {
    project.db().loadCounters(400);
    project.db().put(TestDatabase.counter(parent) + "/notes/n", Map.of());
    project.write(
        "V1__a.yaml", "steps: [{collection: items, where: '" + where + "', delete: true}]");
    FaultProxy proxy = project.db().proxy();
    AtomicLong reads = proxy.countItemReads();
    Emberway emberway = project.configure(proxy).concurrency(1).load();

    assertThat(emberway.plan().warnings())
        .anyMatch(one -> one.contains(planned + " subcollections"));
    assertThat(reads.getAndSet(0)).isBetween(400L, 430L);
    assertThat(emberway.migrate().warnings())
        .anyMatch(one -> one.contains(said + " subcollections"));
    assertThat(reads.get()).isBetween(400L, 430L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"delete: true", "moveTo: \"'old/' + id\""})
  void aRecursiveStepLeavesNoneBehind(String operation) {
    project.db().loadCounters(60);
    IntStream.range(0, 60)
        .forEach(i -> project.db().put(TestDatabase.counter(i) + "/notes/n", Map.of()));
    project.write(
        "V1__a.yaml",
        "steps: [{collection: items, where: doc.n < 2 || doc.n > 40, recursive: true, "
            + operation
            + "}]");

    assertThat(project.emberway().plan().warnings())
        .noneMatch(one -> one.contains("subcollections"));
    assertThat(project.emberway().migrate().warnings()).isEmpty();
  }

  @Test
  void subcollectionsOfDocumentsThatStayAreNoCause() {
    project.db().loadCounters(20);
    project.db().put(TestDatabase.counter(8) + "/notes/n", Map.of());
    project.write(
        "V1__a.yaml", "steps: [{collection: items, where: doc.n % 2 == 1, delete: true}]");

    assertThat(project.emberway().migrate().warnings()).isEmpty();
  }

  @Test
  void aMoveOfAWholeCollectionPassesOverAMissingParent() {
    project
        .write("V1__a.yaml", "steps: [{collection: groups, moveTo: \"'teams/' + id\"}]")
        .given("{groups/a: {}, groups/gone/posts/p: {}}");

    for (List<String> warnings :
        List.of(project.emberway().plan().warnings(), project.emberway().migrate().warnings())) {
      assertThat(warnings)
          .anyMatch(
              one -> one.contains("It leaves subcollections behind, such as groups/gone/posts"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          {collection: u, copyTo: "'old/' + id"} | It deletes 2 documents, such as u/a/notes/n, that an earlier step's copy has left out
          {collection: u, copyTo: "'old/' + id", recursive: true} |
          {collection: u, copyTo: "'old/' + id"}, {collection: u/*/notes, copyTo: "'notes/' + id"} |
          {collection: u, copyTo: "'taken/' + id", recursive: true, onConflict: keep} | It deletes 1 document, such as u/a, that
          {collection: u, copyTo: "'old/' + id", recursive: true, where: true} | It deletes 1 document, such as u/gone/notes/m, that
          """)
  void aLaterMigrationDeletesWhatAnEarlierOneHasNotCopied(String steps, String warning) {
    project
        .write("V1__a.yaml", "steps: [" + steps + "]")
        .write("V2__b.yaml", "steps: [{collection: u, delete: true, recursive: true}]")
        .given("{u/a: {n: 1}, u/a/notes/n: {}, u/gone/notes/m: {}, taken/a: {n: 2}}");

    Map<Boolean, List<String>> aboutTheCopy =
        project.emberway().migrate().warnings().stream()
            .collect(Collectors.partitioningBy(one -> one.startsWith("V1")));

    assertThat(aboutTheCopy.get(true)).hasSize(steps.contains("keep") ? 1 : 0);
    assertThat(aboutTheCopy.get(false))
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"id != 'default' | such as t/gone/posts", "doc.live |"})
  void aTreeWithNoRootIsNamedIfOnlyItsIdWasToDecide(String where, String warning) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: t, where: "
                + where
                + ", moveTo: \"'o/' + id\", recursive: true}]")
        .given(
            "{t/a: {live: true}, t/default: {live: false}, t/default/posts/p: {}, t/gone/posts/p:"
                + " {}}");

    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"true |", "false | such as t/gone/posts"})
  void aTreeWithNoRootThatHasMovedWithinItsCollectionIsNotLeftBehind(
      boolean recursive, String warning) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: t, moveTo: \"'t/a_' + id\", recursive: " + recursive + "}]")
        .given("{t/b: {n: 1}, t/gone/posts/p: {}}");

    project.assertWarnsOnce(warning);
  }
}
