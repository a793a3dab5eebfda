package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.DocumentSnapshot;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.text.SimpleDateFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A conversion in place puts something else where a value was right, whatever its type. */
class FallbacksTest {
  private static final String WARNING = "seems to put a fallback in place of a real value";

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          type(doc.n) == string ? timestamp(doc.n) : now | '2024-01-05T10:00:00Z' | !timestamp 2020-03-01T10:20:30Z | true
          type(doc.n) == string ? double(doc.n) : 0.0 | '5.5' | 7.25 | true
          type(doc.n) == string ? bool(doc.n) : false | 'true' | true | true
          type(doc.n) == string ? doc.n.split(',') : ['general'] | 'a,b' | [c] | true
          doc.n.map(x, type(x) == string ? int(x) : 0) | ['2', 3] | [] | true
          string(doc.n).lower() == 'yes' | 'Yes' | true | true
          type(doc.n) in [int, double] ? round(doc.n * 100) : 0 | 5 | '7.50' | true
          type(doc.n) == string ? double(doc.n) : doc.n | '5.5' | 7.25 | false
          round(double(doc.n) * 100) | '5.5' | 7.25 | false
          int(doc.n) + 1 | '5' | 7 | false
          (type(doc.n) == string ? doc.n.split(',') : doc.n).map(x, x.trim().lower()) | 'a,b' | [C] | false
          string(doc.n).lower() | 1 | A | false
          """)
  void inAnExpression(String expression, String one, String other, boolean warns) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, derive: {n: \"" + expression + "\"}}]")
        .given("{u/a: {n: " + one + " }, u/b: {n: " + other + " }}");

    project.assertWarnsOnce(warns ? WARNING : null);
  }

  @Test
  void inATableInJava() {
    project.given("{u/a: {n: 1}, u/b: {n: 2}, u/c: {n: paid}}");
    Map<Object, String> table = Map.of(1L, "new", 2L, "paid");

    assertThat(warningsOf(one -> table.getOrDefault(one.get("n"), "unknown")))
        .singleElement()
        .asString()
        .contains(WARNING, "u/c");
  }

  @Test
  void javaWritesTheYearOfTheWeek() {
    project.given("{u/a: {n: !timestamp 2024-12-31T10:00:00Z }}");

    assertThat(warningsOf(one -> new SimpleDateFormat("YYYY-MM-dd").format(one.getDate("n"))))
        .singleElement()
        .asString()
        .contains("the date of another day");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          doc.n.getSeconds() | second of the minute
          doc.n.getSeconds() * 1000 + doc.n.getMilliseconds() | second of the minute
          doc.n.getMinutes() * 60 + doc.n.getSeconds() |
          (now - doc.n).getSeconds() |
          """)
  void theSecondsOfATimestamp(String expression, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, derive: {n: \"" + expression + "\"}}]")
        .given("{u/a: {n: !timestamp 2020-03-01T10:20:30Z }}");

    project.assertWarnsOnce(warning);
  }

  private List<String> warningsOf(Function<DocumentSnapshot, Object> value) {
    return V1__Scripted.doing(
            project,
            context ->
                context.collection("u").updateWithDerivedData(one -> Map.of("n", value.apply(one))))
        .load()
        .migrate()
        .warnings();
  }
}
