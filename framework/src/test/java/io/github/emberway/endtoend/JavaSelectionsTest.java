package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Migration;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Java code that reads a field which its query's projection hides. */
class JavaSelectionsTest {
  @RegisterExtension final Project project = new Project();

  static Stream<Arguments> selections() {
    return Stream.of(
        step(
            "that the query's `select` leaves out",
            context ->
                context
                    .query(context.firestore().collection("u").select("prefs"))
                    .withPredicate(user -> !user.contains("paid"))
                    .deleteDocuments()),
        step(
            "The code reads paid, a field that the query's `select` leaves out",
            context ->
                context
                    .query(context.firestore().collection("u").select("prefs"))
                    .updateWithDerivedData(user -> Map.of("owes", user.get("paid") == null))),
        step(
            "The predicate goes by a field that the query's `select` leaves out",
            context ->
                context
                    .query(context.firestore().collection("u").select("prefs.lang"))
                    .withPredicate(user -> !user.contains("prefs.theme"))
                    .deleteDocuments()),
        step(
            null,
            context ->
                context
                    .query(context.firestore().collection("u").select("paid"))
                    .updateWithDerivedData(user -> Map.of("new", user.get("born") == null))),
        step(
            null,
            context ->
                context
                    .query(context.firestore().collection("u").select("paid"))
                    .withPredicate(user -> user.contains("paid"))
                    .deleteDocuments()));
  }

  private static Arguments step(String warning, Migration migration) {
    return Arguments.of(warning, migration);
  }

  @ParameterizedTest
  @MethodSource("selections")
  void isWarnedOfOnce(String warning, Migration migration) {
    project.given("{u/a: {paid: true, prefs: {lang: nb, theme: dark}}}");

    assertThat(V1__Scripted.doing(project, migration).load().migrate().warnings())
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
  }
}
