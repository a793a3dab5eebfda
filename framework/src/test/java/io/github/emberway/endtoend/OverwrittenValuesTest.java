package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.FieldValue;
import io.github.emberway.Migration;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A step replaces a value that was right, or one that it has just set itself. */
class OverwrittenValuesTest {
  private static final String GIVEN =
      """
      u/a: {st: 1, code: A, age: '7', n: 150, bit: 1}
      u/c: {st: 2, code: A, age: '8', n: 1, bit: 0}
      u/b: {st: open, code: active, age: 30, n: 50, bit: 9, createdAt: !timestamp 2020-01-01T00:00:00Z, seenAt: !timestamp 2020-01-01T00:00:00Z}
      """;

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          derive: {st: "doc.st == 1 ? 'new' : doc.st == 2 ? 'open' : 'closed'"} | st that seems to have the new shape already, such as in u/b
          derive: {st: "doc.st == 1 ? 'new' : doc.st == 2 ? 'open' : doc.st"} |
          derive: {code: "{'A': 'active'}[?doc.code].orValue('unknown')"} | code that seems to have the new shape
          derive: {code: "doc.code == 'A' ? 'active' : doc.code == 'active' ? 'A' : ''"} |
          derive: {age: "type(doc.age) == string ? int(doc.age) : 0"} | age that seems to have the new shape
          derive: {bit: "doc.bit > 5 ? 1 : 0"} |
          update: {createdAt: !serverTimestamp } | replaces a stored createdAt with another time, such as in u/b
          set: {createdAt: !serverTimestamp }, merge: true | replaces a stored createdAt
          derive: {createdAt: createTime} | replaces a stored createdAt
          derive: {createdAt: "coalesce(doc.?createdAt, createTime)"} |
          defaults: {createdAt: !serverTimestamp } |
          update: {seenAt: !serverTimestamp } |
          do: [{if: doc.n > 100, update: {tier: gold}}, {if: doc.n > 10, update: {tier: silver}}] | no document keeps this value
          do: [{if: doc.n > 100, update: {tier: gold}}, {update: {tier: none}}] | no document keeps this value
          do: [{if: doc.n > 10, update: {tier: silver}}, {if: doc.n > 100, update: {tier: gold}}] |
          do: [{if: doc.n > 100, update: {tier: gold}}, {defaults: {tier: none}}] |
          do: [{if: doc.n > 100, update: {k: 1}}, {update: {k: !increment 1}}] |
          do: [{copyTo: "'old/' + id"}, {update: {k: 1}}, {delete: true}] | that change is stored nowhere
          do: [{copyTo: "'old/' + id"}, {remove: [n]}, {delete: true}] | that change is stored nowhere
          do: [{copyTo: "'old/' + id"}, {assert: has(doc.n)}, {delete: true}] |
          do: [{copyTo: "'old/' + id"}, {update: {k: 1}}, {if: doc.n > 100, delete: true}] |
          """)
  void isWarnedOf(String step, String warning) {
    project.write("V1__a.yaml", "steps: [{collection: u, " + step + "}]").given(GIVEN);

    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource({"createdAt, 1", "seenAt, 0"})
  void inJavaToo(String field, int warnings) {
    project.given(GIVEN);
    Migration stamps = c -> c.collection("u").update(Map.of(field, FieldValue.serverTimestamp()));

    assertThat(V1__Scripted.doing(project, stamps).load().migrate().warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains("replaces a stored createdAt with the time of the run"));
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 0"})
  void aTableWithIntegerKeysAlwaysGivesItsFallback(boolean hasIntegers, int warnings) {
    project.given("{u/a: {level: 1}, u/b: {level: 2}}");
    Map<?, String> table =
        hasIntegers ? Map.of(1, "low", 2, "high") : Map.of(1L, "low", 2L, "high");
    Migration names =
        c ->
            c.collection("u")
                .updateWithDerivedData(
                    u -> Map.of("level", table.getOrDefault(u.get("level"), "none")));

    assertThat(V1__Scripted.doing(project, names).load().migrate().warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains("every integer in level into the same text"));
  }
}
