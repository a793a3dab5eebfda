package io.github.emberway.endtoend;

import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A lookup that just misses its document is not taken for a dangling reference in silence. */
class LookupMissesTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          Ann | finds no "users/Ann", although there is a "users/ann"
          "ann " | finds no "users/ann ", although there is a "users/ann"
          nor | although there is a "users/NOR"
          "7" | finds no "users/7", although there is a "users/007"
          "012" | although there is a "users/12"
          "8" |
          gone |
          " " |
          """)
  void byPath(String by, String warning) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: posts, lookup: {u: \"'users/' + doc.by\"}, where: u == null,"
                + " delete: true}]")
        .given(
            "{users/ann: {}, users/NOR: {}, users/007: {}, users/12: {}, posts/a: {by: ann},"
                + " posts/b: {by: "
                + by
                + "}}");

    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          Bo@x | match: {mail: doc.mail}, get: first | u.?id | misses documents such as users/c
          ~'bo@x '~ | match: {mail: doc.mail}, get: count | u | misses documents such as users/c
          Gone@x | match: {mail: doc.mail}, get: first | u.?id |
          ann@x | match: {mail: doc.mail}, get: first | u.?id | finds several documents
          ann@x | match: {mail: doc.mail}, get: first | u != null |
          bo@x | match: {mail: doc.mail}, get: first | u.?id |
          Cy@x | match: {mail: doc.mail.lower()}, get: count | u | misses documents such as users/d, whose text has capitals
          Cy@x | match: {n: "id == '1' ? '8' : '7'", mail: doc.mail.lower()}, get: count | u | misses documents such as users/d, whose text has capitals
          Cy@x | match: {n: "'8'", mail: doc.mail.lower()}, get: count | u |
          gone@x | match: {mail: doc.mail.lower()}, get: count | u |
          bo@x | matchAny: {mail: "[doc.mail, 'bo@x']"}, get: count | u | its list repeats a value
          bo@x | matchAny: {mail: "[doc.mail, 'ann@x']"}, get: count | u |
          bo@x | orderBy: n desc, get: first | u.?id | orders n as a text
          bo@x | orderBy: mail desc, get: first | u.?id |
          """)
  void byQuery(String mail, String query, String use, String warning) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: o, lookup: {u: {from: \"'users'\", "
                + query
                + "}}, derive: {k: '"
                + use
                + "'}}]")
        .given(
            "{users/a: {mail: ann@x, n: '9'}, users/b: {mail: ann@x, n: '10'}, users/c: {mail:"
                + " bo@x, n: '8'}, users/d: {mail: Cy@x, n: '7'}, o/1: {mail: bo@x}, o/2: {mail: "
                + mail
                + "}}");

    project.assertWarnsOnce(warning);
  }

  @Test
  void aSumThatMeetsATextNamesTheDocumentToFix() {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: u, lookup: {n: {from: \"'o'\", get: sum, field: t}}, derive: {k:"
                + " n}}]")
        .given("{u/a: {}, o/1: {t: 1}, o/2: {t: '7'}}");

    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "u/a", "(that is o/2)");
  }
}
