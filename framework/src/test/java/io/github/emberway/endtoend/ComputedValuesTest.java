package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.cloud.firestore.QueryDocumentSnapshot;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What a Java function returns is looked at for two common slips. */
class ComputedValuesTest {
  @RegisterExtension final Project project = new Project();

  static Stream<Arguments> functions() {
    return Stream.of(
        row(
            "a text with \"null\" in name, such as in u/b",
            u -> Map.of("name", u.getString("first") + " " + u.getString("last"))),
        row(
            "\"null\" in m, such as in u/b",
            u -> Map.of("m", Map.of("k", List.of("" + u.get("last"))))),
        row(null, u -> Map.of("name", u.getString("first") + " is nullable")),
        row(null, u -> Map.of("copy", u.contains("note") ? u.getString("note") : "")),
        row(
            "always returns tags as it was stored",
            u -> {
              ((List<?>) u.get("tags")).remove("old");
              return Map.of("tags", u.get("tags"), "v", 2);
            }),
        row(
            null,
            u -> {
              List<?> tags = (List<?>) u.get("tags");
              tags.remove("old");
              return Map.of("tags", tags, "v", 2);
            }),
        row(
            null,
            u -> {
              Map<String, Object> all = u.getData();
              all.put("v", 2);
              return all;
            }));
  }

  @ParameterizedTest
  @MethodSource("functions")
  void aSlipIsWarnedOf(String warning, Function<QueryDocumentSnapshot, Map<String, ?>> function) {
    project.given(
        "{u/a: {first: Ann, last: Lee, note: was null, tags: [x]}, u/b: {first: Bo, tags: [old,"
            + " x]}}");

    assertThat(
            V1__Scripted.doing(
                    project, c -> c.collection("u").updateWithDerivedData(function::apply))
                .load()
                .migrate()
                .warnings())
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
  }

  private static Arguments row(
      String warning, Function<QueryDocumentSnapshot, Map<String, ?>> function) {
    return arguments(warning, function);
  }
}
