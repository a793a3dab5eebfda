package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A condition that passes over a document which its author meant, with no error. */
class QuietConditionsTest {
  private static final String GIVEN =
      """
      u/a: {vip: true, spent: 900, l: [{q: 9}], g: [7], roles: [admin], m: a@acme.com, p: 10}
      u/b: {spent: '900', l: [{note: x}, {q: '9'}, {q: 1}], g: ['7'], roles: [Admin], m: B@ACME.COM, p: 19.99}
      u/c: {spent: 1, l: [{note: x}], g: [8], roles: [], m: c@x.org, p: 1}
      """;

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '~',
      textBlock =
          """
          doc.vip || doc.spent > 500 ¦ doc.spent > 500 does not work when spent is a string, such as in u/b
          !(!doc.vip && doc.spent < 500) ¦ doc.spent < 500 does not work when spent is a string, such as in u/b
          doc.l.exists(x, x.q > 5) ¦ x.q > 5 does not work when x.q is a string, such as in u/b
          doc.vip && doc.spent > 500 ¦
          doc.vip || int(doc.spent) > 5000 ¦
          doc.vip || (type(doc.spent) != string && doc.spent > 500) ¦
          doc.vip || ((doc.spent > 500 || false) && type(doc.spent) != string) ¦
          doc.vip || doc.l.exists(x, x['q'] == 77) ¦
          sets.intersects(doc.g, [7, 9]) ¦ compares a string with an integer
          sets.contains(doc.roles, ['admin']) ¦ differs only in its case
          sets.intersects(doc.roles, ['admin', 'Admin']) ¦
          doc.m.endsWith('@acme.com') ¦ has this part in another case
          doc.m.contains('acme') ¦ has this part in another case
          doc.m.lower().endsWith('@acme.com') ¦
          doc.m.endsWith('@acme.com') || doc.m.endsWith('@ACME.COM') ¦
          doc.m.startsWith('a') || doc.m.startsWith('b') ¦
          type(doc.p) == int ¦ meets a number with a fraction
          type(doc.p) != int ¦
          type(doc.p) == int || type(doc.p) == double ¦
          now.getMilliseconds() >= 0 ¦ For the milliseconds since 1970
          """)
  void isWarnedOf(String where, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, where: \"" + where + "\", update: {k: 1}}]")
        .given(GIVEN);

    project.assertWarnsOnce(warning);
  }
}
