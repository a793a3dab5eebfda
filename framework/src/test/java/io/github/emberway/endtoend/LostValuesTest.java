package io.github.emberway.endtoend;

import io.github.emberway.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A value that was meant to be carried over, or that the step never read, is not lost in silence.
 */
class LostValuesTest {
  private static final String GIVEN =
      "{o/a: {price: 1, paid: true, phones: [p, q], user: {home: {city: X, zip: Z}}, byKey: {k: {n:"
          + " 1, note: N}}, set: {s: true}, lines: [{price: 1, size: {w: 2, h: 3}}, {price: x}]},"
          + " o/b: {price: 2, paid: false}, p/a: {price: 3}}";

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          derive: {user: "{'home': {'city': doc.user.home.city}}"} | replaces the map user with a map that lacks some of its keys
          derive: {user: "{'home': {'town': doc.user.home.city}}", zip: doc.user.home.zip + '!'} |
          update: {user: {home: {city: Y}}} | replaces the whole map user
          update: {user: {home: {city: Y, zip: Y}}} |
          derive: {byKey: "doc.byKey.transformMap(k, v, {'count': v.n + 1})"} | replaces the map byKey
          derive: {byKey: "doc.byKey.transformMap(k, v, {'count': v.n + 1, 'text': v.note + '!'})"} |
          derive: {set: "doc.set.transformList(k, v, k)"} |
          derive: {lines: "doc.lines.filter(l, has(l.size)).map(l, l)"} |
          derive: {lines: "doc.lines.map(l, {'price': l.price, 'size': {?'w': l.?size.?w}})"} | rebuilds the elements of lines
          do: [{derive: {city: doc.user.home.city}}, {remove: [user]}] | removes user where it has made nothing from it, or from a part of it
          do: [{derive: {phone: "doc.phones[0]"}}, {remove: [phones]}] | removes phones where it has made nothing from it, or from a part of it
          do: [{derive: {phone: "doc.phones[0]", other: "doc.phones[1]"}}, {remove: [phones]}] |
          do: [{derive: {phone: "doc.phones.join(' ')"}}, {remove: [phones]}] |
          do: [{write: {path: "'q/' + id", data: {price: doc.price}}}, {delete: true}] | its `write` leaves out their byKey
          do: [{write: {path: "'q/' + id", data: "doc + {'k': 1}"}}, {delete: true}] |
          do: [{each: {field: lines, where: type(item.price) == int, derive: {cents: item.price * 100}}}, {each: {field: lines, remove: [price]}}] | removes lines[].price from 1 document, such as o/a, where there is no lines[].cents
          do: [{each: {field: lines, derive: {text: string(item.price)}}}, {each: {field: lines, remove: [price]}}] |
          """)
  void withinAStep(String step, String warning) {
    project.write("V1__a.yaml", "steps: [{document: o/a, " + step + "}]").given(GIVEN);

    project.assertWarnsOnce(warning);
  }

  /** Each step is a migration, and runs alone, as it would in a release of its own. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          collection: o, where: doc.paid, derive: {cents: doc.price * 100}; collection: o, remove: [price] | It removes price from 1 document, such as o/b, where there is no cents, which V1__a.yaml:1 was to make from it
          collection: o, where: doc.paid, derive: {cents: doc.price * 100}; collectionGroup: o, where: has(doc.price), remove: [price] | such as o/b
          collection: o, where: doc.paid, derive: {cents: doc.price * 100}; collection: o, where: has(doc.cents), remove: [price] |
          collection: o, where: doc.paid, derive: {cents: doc.price * 100}; collection: o, do: [{if: doc.price > 0, remove: [price]}] |
          collection: o, where: doc.paid, derive: {cents: doc.price * 100}; collection: p, remove: [price] |
          collection: o, where: doc.paid, derive: {cents: doc.price * 100}; collection: o, remove: [cents]; collection: o, remove: [price] |
          collection: o, where: doc.paid, derive: {cents: doc.price * 100}; collection: o, rename: {cents: c}; collection: o, remove: [price] | where there is no c,
          collection: o, derive: {cents: doc.price * 100}; collection: o, rename: {cents: c}; collection: o, remove: [price] |
          collection: o, derive: {price: doc.price * 100}; collection: o, remove: [price] |
          collection: o, each: {field: lines, where: type(item.price) == int, derive: {cents: item.price * 100}}; collection: o, each: {field: lines, remove: [price]} | removes lines[].price from 1 document
          collection: o, each: {field: byKey, derive: {m: item.n}}; collection: o, each: {field: byKey, remove: [n]} |
          collection: o, each: {field: lines, derive: {total: doc.price}}; collection: o, remove: [price] | such as o/b, where there is no lines[].total
          """)
  void acrossRuns(String steps, String warning) {
    project.given(GIVEN);
    int version = 1;
    for (String step : steps.split("; ", -1)) {
      if (version > 1) {
        project.emberway().migrate();
      }
      project.write("V" + version++ + "__a.yaml", "steps: [{" + step + "}]");
    }

    project.assertWarnsOnce(warning);
  }

  @Test
  void aDocumentThatTheOldApplicationWroteBetweenTwoReleases() {
    project
        .write("V1__a.yaml", "steps: [{collection: o, derive: {cents: doc.price * 100}}]")
        .given("{o/a: {price: 1}}");
    project.emberway().migrate();
    project.applicationWrites("{o/new: {price: 5}}");
    project.write("V2__b.yaml", "steps: [{collection: o, remove: [price]}]");

    project.assertWarnsOnce(
        "It removes price from 1 document, such as o/new, where there is no cents");
  }

  @Test
  void anAppliedFileThatNeedsAParamDoesNotStopALaterRun() {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: 'orgs/${org}/o', derive: {cents: doc.price * 100}}]")
        .given(GIVEN);
    project.configure().params(Map.of("org", "a")).load().migrate();
    project.write("V2__b.yaml", "steps: [{collection: o, remove: [price]}]");

    project.assertWarnsOnce(null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          {derive: {c: doc.p * 100}}, {remove: [p]} | 150 | replaces a stored c with another, made from the removed p, such as in o/b
          {derive: {c: doc.p * 100}}, {remove: [p]} | 100.0 |
          {derive: {c: doc.p * 100}}, {remove: [p]} | null |
          {derive: {c: doc.p * 100}} | 150 |
          {derive: {c: doc.?c.orValue(0) + doc.p}}, {remove: [p]} | 150 |
          {if: doc.p > 0, derive: {c: doc.p * 100}}, {remove: [p]} | 150 |
          """)
  void aConversionMeetsItsTarget(String operations, String stored, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: o, do: [" + operations + "]}]")
        .given("{o/a: {p: 1}, o/b: {p: 1, c: " + stored + "}}");

    project.assertWarnsOnce(warning);
  }
}
