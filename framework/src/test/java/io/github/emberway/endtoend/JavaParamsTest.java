package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A class reads a param that the pipeline has not passed as it should. */
class JavaParamsTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource({
    "other, x,  false, 'the param \"host\", which this run does not have'",
    "host,  '', false, which is empty",
    "hosts, x,  true,  Is that misspelt?",
    "other, x,  true,",
    "host,  x,  false,"
  })
  void isWarnedOf(String name, String value, boolean hasAFallback, String warning) {
    project.given("{u/a: {n: 1}}");

    assertThat(
            V1__Scripted.doing(
                    project,
                    context -> {
                      Map<String, String> params = context.params();
                      String host =
                          hasAFallback ? params.getOrDefault("host", "here") : params.get("host");
                      context.collection("u").update(Map.of("url", "https://" + host));
                    })
                .params(Map.of(name, value))
                .load()
                .migrate()
                .warnings())
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
  }
}
