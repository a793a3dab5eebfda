package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A double cannot hold every integer past 2^53, which is 9007199254740992. */
class LongIntegersTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource({
    "9007199254740993, doc.n * 1.0, 'as a double, such as in p/a'",
    "-1234567890123456789, '[doc.n + 0.0]', 'as a double, such as in p/a'",
    "9007199254740993, double(doc.n), changes the last digits",
    "9007199254740992, doc.n * 1.0,",
    "9007199254740993, doc.n + 2,",
    "1700000000123456789, doc.n / 1000000000.0,"
  })
  void aStoredDoubleThatHasLostDigitsIsWarnedOf(String stored, String computed, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: p, derive: {n: '" + computed + "'}}]")
        .given("{p/a: {n: " + stored + "}}");

    project.assertWarnsOnce(warning);
  }

  @Test
  void soIsOneFromJava() {
    project.given("{p/a: {n: 9007199254740993}}");

    assertThat(
            V1__Scripted.doing(
                    project,
                    c ->
                        c.collection("p").updateWithDerivedData(p -> Map.of("n", p.getDouble("n"))))
                .load()
                .migrate()
                .warnings())
        .singleElement()
        .asString()
        .contains("changes its last digits");
  }

  @ParameterizedTest
  @CsvSource({"150, 1", "4712345678, 1", "1.5, 0"})
  void soIsAnIntegerThatJavaWritesAsTheTextOfADouble(String stored, int warnings) {
    project.given("{p/a: {n: " + stored + "}}");

    assertThat(
            V1__Scripted.doing(
                    project,
                    c ->
                        c.collection("p")
                            .updateWithDerivedData(p -> Map.of("k", "" + p.getDouble("n"))))
                .load()
                .migrate()
                .warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains("a text such as 7.0"));
  }
}
