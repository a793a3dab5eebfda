package io.github.emberway.endtoend;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.firestore.v1.Value;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.MigrationInfo;
import io.github.emberway.internal.value.FieldChange;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.testing.TestServer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;

/**
 * Over random migrations, with random writes of the application before undo. Each value is a text
 * of its own that names its document, so the test can follow it wherever it goes.
 */
@Tag("slow")
class UndoBesideWritesPropertyTest {
  private static final int SEEDS = Integer.getInteger("undoSeeds", 24);
  private static final int DOCUMENTS = 30;
  private static final Pattern ORIGINAL = Pattern.compile("<d\\d+\\.[a-z.]+>");
  private static final List<String> FIELDS =
      List.of("a", "b", "c", "m", "m.x", "m.y", "n", "n.x", "n.z");
  private static final List<String> OPERATIONS =
      List.of(
          "{rename: {a: c}}",
          "{rename: {a: b, b: a}}",
          "{rename: {m.x: c}}",
          "{rename: {b: n.x}}",
          "{rename: {m: n}}",
          "{rename: {a: a.x}}",
          "{derive: {c: \"doc.a + '!'\"}}",
          "{derive: {n.z: \"doc.b + doc.m.x + ' and so much more that only its digest is kept in"
              + " the journal of the step'\"}}",
          "{derive: {b: \"doc.b + '!'\"}}",
          "{update: {n.x: constant}}",
          "{remove: [a]}",
          "{remove: [b, m.x]}",
          "{copyTo: \"'copies/' + id\"}");
  private static final List<String> ENDINGS =
      List.of("", "", "", "", ", {moveTo: \"'%s/' + id\"}", ", {delete: true}");

  @TestFactory
  Stream<DynamicTest> undoLosesNothing() {
    return IntStream.range(0, SEEDS)
        .mapToObj(
            seed ->
                dynamicTest(
                    "seed " + seed,
                    () ->
                        assertThat(check(seed, true))
                            .as("in one run, and one by one in small batches")
                            .isEqualTo(check(seed, false))));
  }

  private static Map<String, Map<String, Value>> check(int seed, boolean atOnce) throws Exception {
    Random random = new Random(seed);
    try (Project project = new Project(new TestDatabase(TestServer.sandboxHost()))) {
      project.given(
          IntStream.range(0, DOCUMENTS)
              .mapToObj(
                  i ->
                      "p/d#: {a: <d#.a>, b: <d#.b>, m: {x: <d#.m.x>, y: <d#.m.y>}}"
                          .replace("#", "" + i))
              .collect(joining(", ", "{", "}")));
      Map<String, Map<String, Value>> original = project.db().contents();
      String steps = writeMigrations(project, random);
      project.emberway().migrate();
      Writer application = new Writer(project.db(), random);
      IntStream.range(0, DOCUMENTS).forEach(application::write);
      Set<String> there = valuesIn(project.db().contents());

      List<MigrationInfo> undone = new ArrayList<>();
      for (int run = 0; run < (atOnce ? 1 : 2); run++) {
        EmberwayBuilder settings =
            atOnce ? project.configure().target("0") : project.configure().batchSize(1);
        undone.addAll(settings.load().undo().undone());
      }

      Map<String, Map<String, Value>> after = project.db().contents();
      Set<String> listed =
          undone.stream()
              .flatMap(one -> one.skipped().stream())
              .map(skip -> Names.id(skip.path()))
              .collect(Collectors.toSet());
      application.assertItsWritesStand(after, steps);
      assertThat(valuesIn(after))
          .as("last copies, after %s", steps)
          .containsAll(Sets.difference(there, application.dropped));
      assertThat(Maps.filterKeys(after, path -> !application.touched.contains(Names.id(path))))
          .as("what the application left alone, after %s", steps)
          .isEqualTo(
              Maps.filterKeys(original, path -> !application.touched.contains(Names.id(path))));
      assertThat(after.keySet())
          .as("documents that stay are listed, after %s", steps)
          .allMatch(path -> path.startsWith("p/") || listed.contains(Names.id(path)));
      project.db().assertTheHistoryHasOnlyNotesOfUndoneRuns(2);
      return after;
    }
  }

  private static String writeMigrations(Project project, Random random) {
    String collection = "p";
    StringBuilder all = new StringBuilder();
    for (int version = 1; version <= 2; version++) {
      StringBuilder file = new StringBuilder("reversible: true\nsteps:\n");
      for (int step = random.nextInt(2); step < 2; step++) {
        List<String> operations = new ArrayList<>(OPERATIONS);
        Collections.shuffle(operations, random);
        String ending = ENDINGS.get(random.nextInt(ENDINGS.size())).formatted(collection + "p");
        file.append(
            "- {collection: %s, onError: skip, batchSize: 7, do: [%s%s]}\n"
                .formatted(
                    collection,
                    String.join(", ", operations.subList(0, 1 + random.nextInt(3))),
                    ending));
        collection += ending.contains("moveTo") ? "p" : "";
      }
      project.write("V" + version + "__random.yaml", file.toString());
      all.append(file);
    }
    return all.toString();
  }

  private static Set<String> valuesIn(Object data) {
    return ORIGINAL
        .matcher(String.valueOf(data))
        .results()
        .map(found -> found.group())
        .collect(Collectors.toSet());
  }

  /** The application. It sets and removes fields, and deletes documents or creates them again. */
  private static final class Writer {
    private final TestDatabase db;
    private final Random random;
    private final Set<String> touched = new HashSet<>();
    private final Set<String> dropped = new HashSet<>();
    private final Set<String> deleted = new HashSet<>();
    private final Map<String, Map<String, Value>> written = new HashMap<>();

    Writer(TestDatabase db, Random random) {
      this.db = db;
      this.random = random;
    }

    /** One write to what has become of this document, for three in four. */
    void write(int number) {
      String id = "d" + number;
      Map<String, Map<String, Value>> all = db.contents();
      List<String> paths =
          Stream.concat(
                  Stream.of("p/" + id),
                  all.keySet().stream().filter(path -> path.endsWith("/" + id)))
              .toList();
      String path = paths.get(random.nextInt(paths.size()));
      Map<String, Value> fields = all.getOrDefault(path, Map.of());
      FieldName field = FieldName.parse(FIELDS.get(random.nextInt(FIELDS.size())));
      int kind = random.nextInt(8);
      if (kind < 2 || (kind < 4 && !all.containsKey(path))) {
        return;
      }
      touched.add(id);
      if (kind == 2) {
        dropped.addAll(valuesIn(fields));
        deleted.add(path);
        TestDatabase.get(db.client().document(path).delete());
        return;
      }
      Value own = Values.of("written");
      Map<String, Value> now =
          kind == 3 ? Fields.without(fields, field) : Fields.force(fields, field, own);
      FieldChange.between(fields, now).forEach(change -> dropped.addAll(valuesIn(change.before())));
      db.load(Map.of(path, now));
      if (kind > 3) {
        written.put(path, Map.of(field.toString(), own));
      }
    }

    void assertItsWritesStand(Map<String, Map<String, Value>> after, String steps) {
      written.forEach(
          (path, fields) ->
              fields.forEach(
                  (field, value) ->
                      assertThat(
                              Fields.get(
                                  after.getOrDefault(path, Map.of()), FieldName.parse(field)))
                          .as("%s of %s, after %s", field, path, steps)
                          .isEqualTo(value)));
      for (String path : deleted) {
        assertThat(after.keySet()).as("deletes, after %s", steps).doesNotContain(path);
        if (path.startsWith("p")) {
          assertThat(after.keySet())
              .as("deletes of moved documents, after %s", steps)
              .doesNotContain("p/" + Names.id(path));
        }
      }
    }
  }
}
