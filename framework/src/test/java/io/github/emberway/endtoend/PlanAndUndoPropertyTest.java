package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.MapDifference;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.firestore.v1.Value;
import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import io.github.emberway.MigrationInfo;
import io.github.emberway.PlanResult;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.planreport.MigrationEffect;
import io.github.emberway.internal.planreport.StepEffect;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.RandomData;
import io.github.emberway.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Over random data and specs: a plan is what migrate then does, and undo brings everything back.
 */
@Tag("slow")
class PlanAndUndoPropertyTest {
  private static final List<String> SOURCES =
      List.of(
          "collection: things",
          "collectionGroup: things",
          "collection: other/*/things",
          "collection: other",
          "collection: moved");
  private static final List<String> FILTERS =
      List.of(
          "",
          "",
          "where: 'has(doc.%1$s)', ",
          "where: 'doc.%1$s != null', ",
          "query: [{field: '%1$s', ne: 1}], ",
          "query: [{field: '%1$s', in: [0, 1, a, true]}], ",
          "query: [{field: '%1$s', gte: 0}], ");
  private static final List<String> OPERATIONS =
      List.of(
          "update: {'%1$s': 7, z: !increment 1}",
          "update: {'%1$s': {at: !serverTimestamp , k: [1]}}",
          "defaults: {'%1$s': x}",
          "set: {a: {b: 1}, z: 2}, merge: true",
          "set: {a: 1}, merge: false",
          "rename: {'%1$s': z}, onConflict: overwrite",
          "rename: {a: b, b: a}",
          "derive: {z: 'doc.%1$s + 1'}",
          "derive: {'%1$s': 'doc.?c'}",
          "remove: ['%1$s', c]",
          "delete: true",
          "copyTo: \"path + '/things/copy'\"",
          "moveTo: \"'moved/' + string(size(path)) + path.replace('/', '-') + 'x'\"",
          "do: [{update: {z: 1}}, {copyTo: \"'copies/' + path.replace('/', '-')\", onConflict:"
              + " overwrite}]",
          "lookup: {o: \"'fixed/one'\"}, derive: {z: o.n}");

  private static final List<String> WIDER_OPERATIONS =
      List.of(
          "do: [{if: 'doc.%1$s != null', update: {z: 1}}, {if: has(doc.c), delete: true}]",
          "each: {field: '%1$s', where: type(item) == map, do: [{rename: {a: y}}, {derive: {z:"
              + " key}}]}",
          "do: [{write: {forEach: doc, path: \"path + '/fields/' + key\", data: {v: item}}},"
              + " {remove: [c]}]",
          "write: {path: \"'index/' + newId(path)\", data: doc}, onConflict: overwrite",
          "lookup: {o: {from: \"'things'\", match: {a: doc.?a}, get: count}}, derive: {a: o}",
          "delete: true, recursive: true",
          "copyTo: \"'copies/' + newId(path)\", recursive: true, onConflict: overwrite",
          "moveTo: \"'moved/' + newId(path)\", recursive: true");

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void holds(long seed) {
    check(project, seed, OPERATIONS);
  }

  @ParameterizedTest
  @MethodSource
  void holdsForTreesListsAndQueriesUnderTheModel(long seed) throws Exception {
    try (Project strict =
        Project.on(
            new ModelServer(seed % 2 == 0 ? DatabaseInfo.ENTERPRISE : DatabaseInfo.STANDARD))) {
      check(strict, seed, WIDER_OPERATIONS);
    }
  }

  static LongStream holdsForTreesListsAndQueriesUnderTheModel() {
    return LongStream.range(0, Integer.getInteger("planSeeds", 8));
  }

  private static void check(Project project, long seed, List<String> operations) {
    TestDatabase db = project.db();
    RandomData data = new RandomData(seed, db.rpc().root());
    Map<String, Map<String, Value>> original =
        new TreeMap<>(Map.of("fixed/one", Map.of("n", Values.of(1))));
    IntStream.range(0, 80).forEach(i -> original.put(data.path(), data.fields()));
    db.load(original);
    for (int version = 1; version <= 6; version++) {
      String step =
          data.pick(SOURCES)
              + ", "
              + data.pick(operations.equals(OPERATIONS) ? FILTERS : FILTERS.subList(0, 4))
                  .formatted(data.field())
              + data.pick(operations).formatted(data.field());
      project.write(
          "V" + version + "__random.yaml",
          "reversible: true\nsteps: [{onError: skip, batchSize: "
              + (3 + data.below(30))
              + ", "
              + step
              + "}]");
    }

    PlanResult plan = project.emberway().plan();

    assertThat(db.contents()).isEqualTo(original);
    assertThat(plan.documentsChanged() + plan.documentsCreated() + plan.documentsDeleted())
        .isPositive();
    for (JsonElement planned :
        JsonParser.parseString(plan.toJson()).getAsJsonObject().getAsJsonArray("migrations")) {
      Map<String, Map<String, Value>> before = db.contents();
      MigrationInfo applied =
          project
              .configure()
              .target(planned.getAsJsonObject().get("version").getAsString())
              .load()
              .migrate()
              .applied()
              .get(0);
      compare(
          new Gson().fromJson(planned, MigrationEffect.class).steps().get(0),
          applied,
          before,
          db.contents());
    }
    assertThat(project.configure().target("0").load().undo().undone())
        .hasSize(6)
        .flatExtracting(MigrationInfo::skipped)
        .isEmpty();
    assertThat(db.contents()).isEqualTo(original);
    db.assertTheHistoryHasOnlyNotesOfUndoneRuns(6);
  }

  private static void compare(
      StepEffect planned,
      MigrationInfo applied,
      Map<String, Map<String, Value>> before,
      Map<String, Map<String, Value>> after) {
    MapDifference<String, Map<String, Value>> documents = Maps.difference(before, after);
    assertThat(planned.documents())
        .as(planned.label())
        .isEqualTo(
            new StepEffect.Documents(
                applied.documentsRead(),
                planned.documents().matched(),
                documents.entriesDiffering().size(),
                documents.entriesOnlyOnRight().size(),
                documents.entriesOnlyOnLeft().size(),
                applied.documentsSkipped()));
    Map<String, long[]> fates = new TreeMap<>();
    documents
        .entriesDiffering()
        .keySet()
        .forEach(
            path ->
                differences(FieldName.of(), before.get(path), after.get(path))
                    .forEach(
                        (field, sides) ->
                            fates
                                .computeIfAbsent(field, key -> new long[4])[
                                sides.get(0).equals("absent")
                                    ? 0
                                    : sides.get(1).equals("absent")
                                        ? 2
                                        : sides.get(0).equals(sides.get(1)) ? 1 : 3]++));
    assertThat(planned.fields())
        .isEqualTo(
            fates.entrySet().stream()
                .map(
                    one ->
                        new StepEffect.Field(
                            one.getKey(),
                            one.getValue()[0],
                            one.getValue()[1],
                            one.getValue()[2],
                            one.getValue()[3]))
                .toList());
    planned.shapes().stream()
        .flatMap(shape -> shape.samples().stream())
        .forEach(
            sample -> {
              Map<String, Value> old = before.getOrDefault(sample.path(), Map.of());
              Map<String, Value> now = after.getOrDefault(sample.path(), Map.of());
              assertThat(sample.fields())
                  .extracting(StepEffect.Line::field)
                  .hasSameElementsAs(differences(FieldName.of(), old, now).keySet());
              for (StepEffect.Line line : sample.fields()) {
                assertShows(line.before(), Fields.get(old, FieldName.parse(line.field())));
                assertShows(line.after(), Fields.get(now, FieldName.parse(line.field())));
              }
            });
  }

  private static void assertShows(StepEffect.Shown shown, Value value) {
    assertThat(shown == null).isEqualTo(value == null);
    if (value != null) {
      assertThat(Values.kind(value)).endsWith(shown.type().replace("server ", ""));
      assertThat(shown.text())
          .contains(
              value.hasIntegerValue()
                  ? "" + value.getIntegerValue()
                  : value.hasDoubleValue()
                      ? "" + value.getDoubleValue()
                      : Text.safe(value.getStringValue()));
    }
  }

  /** Each field that differs, with its kind before and after. */
  private static Map<String, List<String>> differences(
      FieldName at, Map<String, Value> before, Map<String, Value> after) {
    Map<String, List<String>> found = new TreeMap<>();
    for (String key : Sets.union(before.keySet(), after.keySet())) {
      List<String> kinds =
          Stream.of(before, after)
              .map(side -> side.containsKey(key) ? Values.kind(side.get(key)) : "absent")
              .toList();
      if (kinds.equals(List.of("a map", "a map"))) {
        found.putAll(
            differences(
                at.child(key), Values.fields(before.get(key)), Values.fields(after.get(key))));
      } else if (!Objects.equals(before.get(key), after.get(key))) {
        found.put(at.child(key).toString(), kinds);
      }
    }
    return found;
  }
}
