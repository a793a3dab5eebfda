package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A value that a query or a function passes over, or takes for something else, is warned of. */
class MisreadValuesTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          collection: o, query: [{field: pay.by, eq: a}], update: {k: 1} | The field path pay.by runs into a list at pay
          collection: o, query: [{field: to.by, eq: a}], update: {k: 1} |
          collection: c, lookup: {s: {from: "'o'", get: sum, field: pay.n}}, derive: {k: s} | goes by pay.n, which runs into a list in documents such as o/list
          collection: c, lookup: {s: {from: "'o'", match: {pay.by: id}, get: count}}, derive: {k: s} | goes by pay.by, which runs into a list
          collection: c, lookup: {s: {from: "'o'", match: {to.by: id}, get: count}}, derive: {k: s} |
          collection: c, write: {path: "'p/' + id", data: doc.without('passwordhash')} | leaves nothing out. Did you mean passwordHash?
          collection: c, write: {path: "'p/' + id", data: "doc.without(['day', 'card.cvv'])"} | A dot does not lead into a map here
          collection: c, write: {path: "'p/' + id", data: doc.without('passwordHash')} |
          collection: c, derive: {role: "doc.role == 'admin' ? 'owner' : 'member'"} | differs only in its case
          collection: c, do: [{derive: {k: "'admin' == doc.role"}}, {remove: [role]}] | differs only in its case
          collection: c, where: "doc.role != 'admin'", derive: {role: doc.role.lower()} |
          collection: c, derive: {k: "'keep' in doc.tags"} | differs only in its case
          collection: c, derive: {k: "'x' in doc.tags"} |
          collection: c, derive: {k: "{'1': 'open'}[?doc.code].orValue('?')"} | misses a key that reads the same
          collection: c, derive: {k: "{'admin': 1}[?doc.role].orValue(0)"} | misses a key that reads the same
          collection: c, derive: {k: "{'1': 'open'}[?string(doc.code)].orValue('?')"} |
          collection: c, derive: {k: "{'2': 'paid'}[?string(doc.code)].orValue('?')"} |
          collection: c, derive: {k: "dyn(string(doc.code)) in {1: 'open'}"} | misses a key that reads the same
          collection: o, derive: {news: "doc.news == 'yes'"} | compares a boolean with a string
          collection: c, derive: {k: "doc.cards.sortBy(e, e.n)[0].n + doc.cards.sortBy(e, e.n).map(e, e.n)[1]"} |
          collection: o, query: [{field: done, ne: true}], update: {k: 1} | lack that field or hold null there, such as o/map
          collection: o, query: [{field: done, notIn: [true]}], update: {k: 1} | lack that field
          collection: o, query: [{field: to.by, ne: a}], update: {k: 1} |
          collection: o, query: [{field: n, gt: "50"}], update: {k: 1} | misplaces documents such as o/list
          collection: o, query: [{field: n, gt: "1"}], update: {k: 1} |
          collection: c, derive: {day: timestamp(doc.day)} | takes an integer for seconds
          collection: c, derive: {day: timestamp(doc.day * 100)} |
          """)
  void warns(String step, String warning) {
    project
        .write("V1__a.yaml", "steps: [{" + step + "}]")
        .given(
            "{c/a: {role: Admin, tags: [Keep, x, X], code: 1, cards: [{n: 2}, {n: 1}],"
                + " passwordHash: x, day: 20240105, card: {cvv: 1}}, o/list: {done: false, n: '9',"
                + " news: true, pay: [{by: a, n: 3}], to: {by: b}}, o/map: {n: '60', news: 'yes',"
                + " pay: {by: a, n: 5}, to: {by: a}}}");

    project.assertWarnsOnce(warning);
  }

  @Test
  void aReferenceIntoAnotherDatabaseLosesThatAsAText() {
    project
        .db()
        .load(
            Map.of(
                "u/a",
                Map.of(
                    "to",
                    Values.reference(
                        project.db().rpc().root().replace("(default)", "other") + "/groups/1"))));
    project.write("V1__a.yaml", "steps: [{collection: u, derive: {to: ref(string(doc.to))}}]");

    assertThat(project.emberway().migrate().warnings())
        .singleElement()
        .asString()
        .contains("a reference into another database");
  }

  @Test
  void theFunctionsThatTheManualSinglesOutWorkAsItSays() {
    project
        .write(
            "V1__a.yaml",
            """
            steps:
              - document: u/a
                derive:
                  part: "'latest'.matches('test')"
                  whole: "'latest'.matches('^test$')"
                  size: size('red,blue')
                  day: "[doc.at.getMonth(), doc.at.getDayOfMonth(), doc.at.getDayOfYear(), doc.at.getDayOfWeek(), doc.at.getDate()]"
            """)
        .given("{u/a: {at: !timestamp 2023-01-01T00:00:00Z}}");

    project.emberway().migrate();

    project.assertContents(
        "{u/a: {at: !timestamp 2023-01-01T00:00:00Z, part: true, whole: false, size: 8, day: [0, 0,"
            + " 0, 0, 1]}}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          derive: {appVersion: "1.10"}                     | is a number in spite of its quotes
          write: {path: "'v/' + id", data: {zip: "90210"}} | For the text, write "'90210'"
          derive: {appVersion: 1.10}                       | in an expression write "'1.10'"
          derive: {appVersion: "'1.10'", n: 7}             |
          update: {appVersion: "1.10"}                     |
          derive: {k: double(doc.price)}                   | reads a text such as 1.200 as 1.2
          derive: {k: double(doc.weight)}                  |
          update: {email: mail}                            | use `derive` with doc.mail
          update: {owner: userId}                          | use `derive` with doc.userId
          update: {contact: mail, kind: otherId}           |
          where: has(doc.userId), update: {by: userId}     |
          """)
  void warnsOfATextThatIsReadAsSomethingElse(String step, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, " + step + "}]")
        .given(
            "{u/a: {mail: m, userId: 7, price: '1.200', weight: '1.200'},"
                + " u/b: {price: '950', weight: '0.250'}}");

    project.assertWarnsOnce(warning);
  }
}
