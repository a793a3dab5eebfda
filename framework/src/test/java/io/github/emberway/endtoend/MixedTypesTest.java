package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A step says so when its query passes over values of another type. */
class MixedTypesTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          'gt: 0'       | '"5"' | a string
          'eq: 1'       | true  | a boolean
          'in: [1, 2]'  | [1]   | a list
          'gt: 0'       | 'null'|
          'gt: 0'       | 2.5   |
          """)
  void aQueryPassesOverValuesOfAnotherType(String filter, String stored, String kind) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: p, query: [{field: n, "
                + filter
                + "}], derive: {c: doc.n * 100}}]")
        .given("{p/a: {n: null}, p/b: {n: 1}, p/c: {n: " + stored + "}, p/d: {n: 2}, p/e: {}}");

    for (List<String> warnings :
        List.of(project.emberway().plan().warnings(), project.emberway().migrate().warnings())) {
      assertThat(warnings)
          .hasSize(kind == null ? 0 : 1)
          .allMatch(one -> one.contains("that field is " + kind));
    }
  }

  @Test
  void aPlanDoesNotWarnOfATypeThatAnEarlierStepConverts() {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: p, derive: {n: int(doc.n)}}, {collection: p, query: [{field: n,"
                + " gt: 0}], update: {k: 1}}]")
        .given("{p/a: {n: 1}, p/b: {n: '2'}}");

    assertThat(project.emberway().plan().warnings()).noneMatch(one -> one.contains("two types"));
  }

  @ParameterizedTest
  @CsvSource({"'\"2020-01-01\"', true", "'!timestamp 2020-01-01T00:00:00Z', false", "null, false"})
  void aLookupOrdersByAFieldOfTwoTypes(String older, boolean warns) {
    project
        .write(
            "V1__a.yaml",
            """
            steps:
              - collection: users
                lookup: {newest: {from: "'users'", match: {mail: doc.mail}, orderBy: at desc, get: first}}
                where: newest.id != id
                delete: true
            """)
        .given(
            "{users/a: {mail: x, at: !timestamp 2025-01-01T00:00:00Z}, users/b: {mail: x, at: "
                + older
                + "}}");

    for (List<String> warnings :
        List.of(project.emberway().plan().warnings(), project.emberway().migrate().warnings())) {
      assertThat(warnings)
          .filteredOn(
              one ->
                  one.contains(
                      "orders by at, which is sometimes a string, and in users/a that field is a"
                          + " timestamp"))
          .hasSize(warns ? 1 : 0);
    }
  }

  @Test
  void aLookupMissesIdsThatAreStoredAsNumbers() {
    project
        .write(
            "V1__a.yaml",
            """
            steps:
              - collection: users
                lookup: {n: {from: "'orders'", match: {user: id}, get: count}}
                where: n == 0
                delete: true
            """)
        .given("{users/7: {}, users/8: {}, orders/1: {user: 7}, orders/2: {user: '8'}}");

    assertThat(project.emberway().migrate().warnings())
        .singleElement()
        .asString()
        .contains("matches user with a string, and in orders/1 that field is an integer");
  }

  @ParameterizedTest
  @CsvSource({"asc, 1", "desc, 0"})
  void aLookupGivesADocumentWithNullAsTheFirst(String direction, int warnings) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: u, lookup: {f: {from: \"'u'\", orderBy: at "
                + direction
                + ", get: first}}, derive: {first: f.id}}]")
        .given("{u/a: {at: 1}, u/b: {at: null}}");

    assertThat(project.emberway().migrate().warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains("gives u/b as the first, where that field is null"));
  }

  @ParameterizedTest
  @CsvSource({"doc.n * 100, '\"5\"', 1", "string(doc.n), 5, 0"})
  void aResumeStillSaysWhatItsQueryPassesOverAndNotWhatItWrote(String to, String last, int count) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: p, query: [{field: n, gt: 0}], derive: {n: '"
                + to
                + "', k: doc.k + 1}}]")
        .given("{p/a: {n: 1, k: 1}, p/b: {n: 2}, p/c: {n: " + last + ", k: 1}}");
    Emberway emberway = project.configure().batchSize(1).concurrency(1).load();
    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate, "1 document is done");
    project.applicationWrites("{p/b: {n: 2, k: 1}}");

    assertThat(emberway.migrate().warnings())
        .hasSize(count)
        .allMatch(one -> one.contains("that field is a string"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          lookup: {l: {from: "'p'", orderBy: at desc, get: first}}, derive: {k: l.id} | {at: 1604448800000} | {at: 1704448800} | in seconds against one in milliseconds
          lookup: {l: {from: "'p'", orderBy: at desc, get: first}}, derive: {k: l.id} | {at: 1604448800} | {at: 1704448800} |
          query: [{field: gone, eq: null}], update: {k: 1} | {gone: null} | {} | lack that field, such as p/b
          query: [{field: gone, eq: null}, {field: n, eq: 1}], update: {k: 1} | {gone: null, n: 1} | {n: 2} |
          """)
  void aQueryMisplacesOrLeavesOut(String step, String a, String b, String warning) {
    warnsOnce(step, a, b, warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          write: {forEach: doc.t, path: "path + '/t/' + string(key)", data: {n: item}} | {t: [x]} | {t: {y: true}} | a list in some documents and a map in others
          write: {forEach: doc.t, path: "path + '/t/' + string(key)", data: {n: item}} | {t: [x]} | {t: {}} |
          each: {field: t, update: {k: 1}} | {t: [{n: 1}]} | {t: {meta: {n: 1}}} | a list in some documents and a map in others
          each: {field: t, update: {k: 1}} | {t: {a: {n: 1}}} | {t: {b: {n: 1}}} |
          derive: {k: "doc.t.transformList(i, v, [v])[0]"} | {t: [x]} | {t: {y: true}} | true or false for others
          """)
  void aLoopMeetsListsAndMaps(String step, String a, String b, String warning) {
    warnsOnce(step, a, b, warning);
  }

  private void warnsOnce(String step, String a, String b, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: p, " + step + "}]")
        .given("{p/a: " + a + ", p/b: " + b + "}");
    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource({"exists, '5, x, 6'", "all, 'x, 8, 9'", "map, '8, x'"})
  void anErrorInALoopNamesTheTypeOfTheElementAtFault(String loop, String elements) {
    project
        .write(
            "V1__a.yaml", "steps: [{collection: p, derive: {k: 'doc.l." + loop + "(e, e > 7)'}}]")
        .given("{p/a: {l: [" + elements + "]}}");

    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "when e is a string");
  }
}
