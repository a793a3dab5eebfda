package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.cloud.Timestamp;
import com.google.cloud.firestore.FieldValue;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.cloud.firestore.annotation.ServerTimestamp;
import com.google.common.collect.Maps;
import com.google.firestore.v1.Value;
import io.github.emberway.Migration;
import io.github.emberway.internal.value.Values;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import io.github.emberway.traverse.SetMode;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a Java function returns is looked at for common slips. */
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
        row(
            "\"null\" in k, such as in u/b",
            u -> Map.of("k", ("" + u.get("last")).toUpperCase(Locale.ROOT))),
        row(null, u -> Map.of("name", u.getString("first") + " is nullable", "k", "NULL_VALUE")),
        row("a list as a text", u -> Map.of("k", u.get("tags").toString())),
        row("a list as a text", u -> Map.of("k", List.of(u.get("tags").toString().split(",")))),
        row(null, u -> Map.of("k", "[" + u.getString("first") + "]")),
        row("the dots of a stored text", u -> Map.of("hits." + u.getString("site"), 0)),
        row(null, u -> Map.of("hits.all", 0, "visits", Map.of(u.getString("site"), 0))),
        row(
            "before the year 1000 in at",
            u -> Map.of("at", Timestamp.parseTimestamp("0010-01-01T00:00:00Z"))),
        row(null, u -> Map.of("at", Timestamp.MIN_VALUE)),
        row("the toString() of a reference in k", u -> Map.of("k", u.getReference().toString())),
        row("[B@1b6d3586 or Optional[a] in k", u -> Map.of("k", "" + new byte[] {1})),
        row("Optional[a] in k", u -> Map.of("k", "" + u.getString("first").split(" "))),
        row("Optional[a] in k", u -> Map.of("k", "Dear " + Optional.of(u.getId()))),
        row("Optional[a] in k", u -> Map.of("k", "" + Stream.of(u.getId()))),
        row(null, u -> Map.of("k", "Ann.Lee@facade.example", "image", "app@deadbeef")),
        row("a time in early 1970 in at", u -> Map.of("at", new Date(1_704_067_200L))),
        row(null, u -> Map.of("at", new Date(1_704_067_200_000L), "never", new Date(0))),
        row(
            "reads frist, and never finds it. Did you mean first?",
            u -> Collections.singletonMap("name", u.getString("frist"))),
        row(null, u -> u.contains("firsts") ? Map.of() : Map.of("firsts", List.of(u.get("first")))),
        row(
            "removes nothing from tags",
            u -> Map.of("tags", FieldValue.arrayRemove(List.of("old")), "v", 2)),
        row(null, u -> Map.of("tags", FieldValue.arrayRemove("old"), "v", 2)),
        row(null, u -> Map.of("copy", u.contains("note") ? u.getString("note") : "")),
        row(
            "always returns tags as it was stored",
            u -> {
              ((List<?>) u.get("tags")).remove("old");
              Map<String, Object> all = u.getData();
              all.put("v", 2);
              return all;
            }),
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
        "{u/a: {first: Ann, last: Lee, note: was null, tags: [x], site: a.com}, u/b: {first: Bo,"
            + " tags: [old, x], site: b}}");

    assertThat(
            V1__Scripted.doing(
                    project, c -> c.collection("u").updateWithDerivedData(function::apply))
                .load()
                .migrate()
                .warnings())
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(one -> assertThat(one).contains(warning));
  }

  @ParameterizedTest
  @CsvSource({"20, 5", "6000, 0"})
  void fieldsWhoseNamesAreDataGiveFewWarningsOrNone(int fields, int warnings) {
    Map<String, Value> lists = new HashMap<>();
    IntStream.range(0, fields).forEach(i -> lists.put("f" + i, Values.strings(List.of("x"))));
    project.db().load(Map.of("u/a", lists));
    Map<String, Object> same = new HashMap<>(Maps.transformValues(lists, list -> List.of("x")));
    same.put("v", 2);

    assertThat(
            V1__Scripted.doing(project, c -> c.collection("u").updateWithDerivedData(u -> same))
                .load()
                .migrate()
                .warnings())
        .hasSize(warnings);
  }

  @ParameterizedTest
  @CsvSource({"b, 1", "none, 0"})
  void aKeyIsTakenOutOfAMergedMap(String removed, int warnings) {
    project.given("{u/a: {m: {a: 1, b: 2, c: 3}}}");
    Migration migration =
        c ->
            c.collection("u")
                .setWithDerivedData(
                    u -> {
                      Map<Object, Object> map = new HashMap<>((Map<?, ?>) u.get("m"));
                      map.remove(removed);
                      map.put("a", 5);
                      return Map.of("m", map);
                    },
                    SetMode.MERGE);

    assertThat(V1__Scripted.doing(project, migration).load().migrate().warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains("remove or rename a key of m, and the old key stays"));
  }

  public static final class Stamped {
    public String n = "a";
    @ServerTimestamp public Timestamp createdAt;
    @ServerTimestamp public Timestamp updatedAt;
  }

  @ParameterizedTest
  @CsvSource({
    "createdAt, replaces a stored createdAt with the time of the run",
    "updatedAt, the createdAt of documents that had none"
  })
  void aMergedPojoStampsATimeOfCreation(String stored, String warning) {
    project.given("{u/a: {n: A, " + stored + ": !timestamp 2020-01-01T00:00:00Z}}");
    Migration migration =
        c -> c.collection("u").setWithDerivedData(u -> new Stamped(), SetMode.MERGE);

    assertThat(V1__Scripted.doing(project, migration).load().migrate().warnings())
        .singleElement()
        .asString()
        .contains(warning);
  }

  private static Arguments row(
      String warning, Function<QueryDocumentSnapshot, Map<String, ?>> function) {
    return arguments(warning, function);
  }

  @Test
  void aStoredKeyWithADotIsTakenForAPath() {
    project.given("{u/a: {hits: {a.com: 1}}}");

    assertThat(
            V1__Scripted.doing(
                    project,
                    c -> c.collection("u").updateWithDerivedData(u -> Map.of("hits.a.com", 10)))
                .load()
                .migrate()
                .warnings())
        .singleElement()
        .asString()
        .contains("the dots of a stored text");
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "'\"1\"', 0", "2, 0"})
  void arrayRemoveMissesAnElementOfAnotherType(String stored, int warnings) {
    project.given("{u/a: {ids: [" + stored + "]}}");
    Migration removes =
        c -> c.collection("u").update(Map.of("ids", FieldValue.arrayRemove("1"), "v", 2));

    assertThat(V1__Scripted.doing(project, removes).load().migrate().warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains("an element of ids that reads like its own"));
  }
}
