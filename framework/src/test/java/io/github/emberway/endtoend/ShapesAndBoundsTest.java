package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Migration;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A value has another shape than the step expects, or lies just outside what it chooses. */
class ShapesAndBoundsTest {
  private static final String GIVEN =
      """
      u/a: {org: acme, home: x, tags: [a], n: '2', at: !timestamp 2024-12-29T00:00:00Z}
      u/b: {org: gamma, home: {street: y}, tags: [{name: b}], n: 2.5, at: !timestamp 2024-12-31T15:00:00Z}
      """;

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          query: [{field: org, notIn: [!param keep]}], update: {k: 1} | one text with a comma in it
          query: [{field: org, notIn: ['Lee, Ann', acme]}], update: {k: 1} |
          where: "!(doc.org in [params.keep])", update: {k: 1} | meets one of its entries
          where: doc.org != params.keep, update: {k: 1} | meets one of its entries
          where: "!(doc.org in params.keep.split(','))", update: {k: 1} |
          query: [{field: at, lte: !timestamp 2024-12-31}], update: {k: 1} | the rest of that day, such as u/b
          query: [{field: at, lte: !timestamp 2024-12-29}], update: {k: 1} |
          query: [{field: at, lt: !timestamp 2024-12-31}], update: {k: 1} |
          query: [{field: at, lte: !timestamp 9999-12-31}], update: {k: 1} |
          where: doc.at <= timestamp('2024-12-31T00:00:00Z'), update: {k: 1} | meets a later time of that day
          where: doc.at <= timestamp('2024-12-29T00:00:00Z'), update: {k: 1} |
          derive: {home: "{'street': doc.home}"} | home that has the new shape already, such as in u/b
          derive: {tags: "doc.tags.map(t, {'name': t})"} | tags that has the new shape already, such as in u/b
          derive: {home: "{'postal': doc.home}"} | also wraps a map in 1 document, such as u/b
          derive: {n: int(doc.n)} | cuts off the fraction of a number for others
          derive: {n: double(doc.n)} |
          """)
  void isWarnedOf(String step, String warning) {
    project.write("V1__a.yaml", "steps: [{collection: u, " + step + "}]").given(GIVEN);

    assertOnly(
        warning,
        project.configure().params(Map.of("keep", "acme,beta")).load().migrate().warnings());
  }

  @Test
  void aFunctionWrapsAValueTwice() {
    project.given(GIVEN);
    Migration wraps =
        c ->
            c.collection("u")
                .updateWithDerivedData(u -> Map.of("home", Map.of("street", u.get("home"))));

    assertOnly(
        "home that has the new shape already, such as in u/b",
        V1__Scripted.doing(project, wraps).load().migrate().warnings());
  }

  @ParameterizedTest
  @CsvSource({
    "31/02/2024, dd/MM/yyyy, UTC, true",
    "12/25/2024, dd/MM/yyyy, Pacific/Auckland, true",
    "2024-04-31 23:00, yyyy-MM-dd HH:mm, America/Los_Angeles, true",
    "12/25/2024, MM/dd/yyyy, UTC, false",
    "29.02.2024, dd.MM.yyyy, Pacific/Auckland, false",
    "05/03/24, dd/MM/yy, UTC, false"
  })
  void aLenientFormatRollsADateOver(String stored, String pattern, String zone, boolean warns) {
    project.given("{u/a: {day: '" + stored + "'}}");
    SimpleDateFormat format = new SimpleDateFormat(pattern);
    format.setTimeZone(TimeZone.getTimeZone(zone));

    assertOnly(warns ? "a date that does not exist" : null, warningsOfParsing(format, "at"));
  }

  @ParameterizedTest
  @CsvSource({"YYYY-MM-dd, true", "yyyy-mm-dd, true", "yyyy-MM-dd, false"})
  void aWrongLetterInAPatternGivesAnotherDay(String pattern, boolean warns) {
    project.given("{u/a: {day: '2024-11-05'}}");
    SimpleDateFormat format = new SimpleDateFormat(pattern);

    assertOnly(warns ? "into a time on another day" : null, warningsOfParsing(format, "day"));
  }

  private List<String> warningsOfParsing(SimpleDateFormat format, String into) {
    Migration parses =
        c ->
            c.collection("u")
                .updateWithDerivedData(
                    u -> Map.of(into, format.parse(u.getString("day"), new ParsePosition(0))));
    return V1__Scripted.doing(project, parses).load().migrate().warnings();
  }

  private static void assertOnly(String warning, List<String> said) {
    assertThat(said)
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
  }
}
