package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.DocumentSnapshot;
import com.google.cloud.firestore.FieldValue;
import io.github.emberway.Emberway;
import io.github.emberway.MigrationContext;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A marker that Java code sets stays beside a value of the application's. */
class UndoOfJavaMarkersTest {
  @RegisterExtension final Project project = new Project();

  static Stream<Named<Consumer<MigrationContext>>> conversions() {
    return Stream.of(
        Named.of(
            "a predicate",
            c ->
                c.collection("u")
                    .withPredicate(u -> !u.contains("done"))
                    .updateWithDerivedData(u -> Map.of("n", cents(u), "done", true))),
        Named.of(
            "a predicate on a text",
            c ->
                c.collection("u")
                    .withPredicate(u -> u.getString("unit").equals("NOK"))
                    .updateWithDerivedData(u -> Map.of("n", cents(u), "unit", "ORE"))),
        Named.of(
            "the function",
            c ->
                c.collection("u")
                    .updateWithDerivedData(
                        u -> u.contains("done") ? Map.of() : Map.of("n", cents(u), "done", true))),
        Named.of(
            "a function that counts up",
            c ->
                c.collection("u")
                    .updateWithDerivedData(
                        u -> u.getLong("v") > 1 ? Map.of() : Map.of("n", cents(u), "v", 2))),
        Named.of(
            "a function that tests a text",
            c ->
                c.collection("u")
                    .updateWithDerivedData(
                        u ->
                            u.getString("unit").equals("NOK")
                                ? Map.of("n", cents(u), "unit", "ORE")
                                : Map.of())),
        Named.of(
            "all the data",
            c ->
                c.collection("u")
                    .withPredicate(u -> !u.getData().containsKey("done"))
                    .updateWithDerivedData(
                        u -> Map.of("n", (Long) u.getData().get("n") * 100, "done", true))),
        Named.of(
            "a query",
            c ->
                c.query(c.firestore().collection("u").whereEqualTo("v", 1))
                    .updateWithDerivedData(u -> Map.of("n", cents(u), "v", 5))),
        Named.of(
            "a query and an increment",
            c ->
                c.query(c.firestore().collection("u").whereEqualTo("v", 1))
                    .update(Map.of("n", FieldValue.increment(10), "v", 5))));
  }

  @ParameterizedTest
  @MethodSource("conversions")
  void aSecondRunLeavesTheApplicationsValueAlone(Consumer<MigrationContext> conversion) {
    project.given(
        "{u/a: {n: 0, v: 1, unit: NOK}, u/b: {n: 3, v: 1, unit: NOK}, u/c: {n: 3, v: 1, unit:"
            + " NOK}}");
    Emberway emberway = reversible(conversion);
    emberway.migrate();
    Map<String, Object> converted = stored("u/c");
    for (String path : new String[] {"u/a", "u/b"}) {
      TestDatabase.get(project.db().client().document(path).update("n", 700));
    }

    assertThat(emberway.undo().toText()).contains("u/a", "u/b").doesNotContain("u/c");
    assertThat(stored("u/c")).isEqualTo(Map.of("n", 3L, "v", 1L, "unit", "NOK"));
    emberway.migrate();

    assertThat(stored("u/a")).containsEntry("n", 700L);
    assertThat(stored("u/b")).containsEntry("n", 700L);
    assertThat(stored("u/c")).isEqualTo(converted);
  }

  static Stream<Named<Consumer<MigrationContext>>> conversionsInAMap() {
    return Stream.of(
        Named.of(
            "a predicate on a text",
            c ->
                c.collection("u")
                    .withPredicate(u -> u.getString("m.unit").equals("NOK"))
                    .updateWithDerivedData(
                        u -> Map.of("m.n", u.getLong("m.n") * 100, "m.unit", "ORE"))),
        Named.of(
            "the whole map",
            c ->
                c.collection("u")
                    .withPredicate(u -> !u.contains("m.v"))
                    .updateWithDerivedData(
                        u ->
                            Map.of(
                                "m", Map.of("n", u.getLong("m.n") * 100, "unit", "NOK", "v", 2)))),
        Named.of(
            "a query and an increment",
            c ->
                c.query(c.firestore().collection("u").whereEqualTo("m.unit", "NOK"))
                    .update(Map.of("m.n", FieldValue.increment(10), "m.unit", "ORE"))));
  }

  @ParameterizedTest
  @MethodSource("conversionsInAMap")
  void aMarkerInTheSameMapStays(Consumer<MigrationContext> conversion) {
    project.given(
        "{u/a: {m: {n: 0, unit: NOK}}, u/b: {m: {n: 3, unit: NOK}}, u/c: {m: {n: 3, unit: NOK}}}");
    Emberway emberway = reversible(conversion);
    emberway.migrate();
    for (String path : new String[] {"u/a", "u/b"}) {
      TestDatabase.get(project.db().client().document(path).update("m.n", 700));
    }
    List<Map<String, Object>> expected = Stream.of("u/a", "u/b", "u/c").map(this::stored).toList();

    assertThat(emberway.undo().toText()).contains("u/a", "u/b").doesNotContain("u/c");
    emberway.migrate();

    assertThat(Stream.of("u/a", "u/b", "u/c").map(this::stored)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "{n: null}", "{n: 0}", "{n: ''}"})
  void aMarkerStaysWhereTheFunctionHadNothingToConvertInAnyDocument(String draft) {
    project.given("{u/a: " + draft + ", u/b: " + draft + "}");
    Emberway emberway =
        reversible(
            c ->
                c.collection("u")
                    .withPredicate(u -> !u.contains("v"))
                    .updateWithDerivedData(
                        u ->
                            u.get("n") instanceof Long n && n > 0
                                ? Map.of("n", n * 100, "v", 2)
                                : Map.of("v", 2)));
    emberway.migrate();
    project.applicationWrites("{u/a: {n: 700, v: 2}}");

    assertThat(emberway.undo().toText()).contains("u/a").doesNotContain("u/b");
    project.assertContents("{u/a: {n: 700, v: 2}, u/b: " + draft + "}");
  }

  @Test
  void aMarkerInAListStaysWhenAConvertedMapGetsAnotherKey() {
    project.given("{u/a: {m: {eu: 2}, done: [v1]}}");
    Emberway emberway =
        reversible(
            c ->
                c.collection("u")
                    .withPredicate(u -> !((List<?>) u.get("done")).contains("v2"))
                    .updateWithDerivedData(
                        u ->
                            Map.of(
                                "m.eu",
                                u.getLong("m.eu") * 100,
                                "done",
                                FieldValue.arrayUnion("v2"))));
    emberway.migrate();
    String written = "{u/a: {m: {eu: 200, us: 500}, done: [v1, v2]}}";
    project.applicationWrites(written);

    assertThat(emberway.undo().toText()).contains("u/a");
    project.assertContents(written);
  }

  @Test
  void aFieldThatTheCodeDoesNotTestGoesBack() {
    project.given("{u/a: {n: 3}}");
    Emberway emberway =
        reversible(
            c -> c.collection("u").updateWithDerivedData(u -> Map.of("n", cents(u), "k", 1)));
    emberway.migrate();
    project.applicationWrites("{u/a: {n: 700, k: 1}}");

    emberway.undo();

    project.assertContents("{u/a: {n: 700}}");
  }

  private static long cents(DocumentSnapshot user) {
    return user.getLong("n") * 100;
  }

  private Map<String, Object> stored(String path) {
    return TestDatabase.get(project.db().client().document(path).get()).getData();
  }

  private Emberway reversible(Consumer<MigrationContext> conversion) {
    return V1__Scripted.reversibly(project, conversion::accept).load();
  }
}
