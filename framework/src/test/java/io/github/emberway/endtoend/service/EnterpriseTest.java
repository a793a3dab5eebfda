package io.github.emberway.endtoend.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.FieldPath;
import com.google.cloud.firestore.Query;
import com.google.firestore.v1.RunAggregationQueryRequest;
import com.google.firestore.v1.Value;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.traverse.Migrator;
import io.grpc.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Enterprise edition's order of names, its lack of automatic indexes, and its prices. */
class EnterpriseTest {
  private static final List<String> IDS =
      List.of(
          " ", "-", "0", "7", "A", "Z", "_", "__id-2__", "__id12__", "__id7__", "a", "~", "\u00e9");

  private final ModelServer server = new ModelServer(DatabaseInfo.ENTERPRISE);
  @RegisterExtension final Project project = Project.on(server);

  @ParameterizedTest
  @CsvSource({
    "true, users",
    "false, users",
    "true, orgs/__id5__/users",
    "true, 0",
    "false, 0",
    "true, \u00e9"
  })
  void aWildcardReachesEveryParentAndNoNeighbour(boolean enterprise, String parents)
      throws Exception {
    try (Project on =
        Project.on(new ModelServer(enterprise ? DatabaseInfo.ENTERPRISE : DatabaseInfo.STANDARD))) {
      IDS.forEach(id -> on.db().put(parents + "/" + id + "/posts/p", Map.of("n", 0)));
      List<String> neighbours = List.of(parents + "-old", parents + "0", "!", "user", "userr");
      neighbours.forEach(other -> on.db().put(other + "/a/posts/p", Map.of("n", 0)));
      on.write(
          "V1__a.yaml", "steps: [{collection: '" + parents + "/*/posts', derive: {n: doc.n + 1}}]");

      // Behind a proxy, the edition is not known.
      on.configure(on.db().proxy()).batchSize(2).load().migrate();

      assertThat(IDS)
          .allSatisfy(
              id ->
                  assertThat(on.db().data(parents + "/" + id + "/posts/p")).containsEntry("n", 1L));
      assertThat(on.emberway().info().migrations().get(0).documentsRead()).isEqualTo(IDS.size());
    }
  }

  @Test
  void aRangeThatAnEarlierReleaseHasBoundedStartsAtTheFirstParent() {
    IDS.forEach(id -> project.db().put("users/" + id + "/posts/p", Map.of("n", 0)));
    project.write("V1__a.yaml", "steps: [{collection: users/*/posts, derive: {n: doc.n + 1}}]");
    FaultProxy proxy = project.db().proxy();
    proxy.onBatch(
        (request, forward) -> {
          throw FaultProxy.error(Status.PERMISSION_DENIED, "no");
        });
    Project.fails(ErrorCode.PERMISSION_DENIED, project.configure(proxy).load()::migrate);
    String range =
        project.db().everything().keySet().stream()
            .filter(path -> path.contains(".range."))
            .findFirst()
            .orElseThrow();
    TestDatabase.get(
        project.db().client().document(range).update("after", "users/__id-9223372036854775808__"));

    project.emberway().migrate();

    assertThat(project.db().contents().values())
        .hasSize(IDS.size())
        .containsOnly(Map.of("n", Values.of(1)));
  }

  @Test
  void numericIdsAreChangedOnceAndPlannedOnce() {
    Map<String, Map<String, Value>> documents = new HashMap<>();
    for (int i = 0; i < 150; i++) {
      for (String id : List.of("A" + i, "__id" + i + "__", "b" + i)) {
        documents.put("items/" + id, Map.of("n", Values.of(0)));
      }
    }
    project.db().load(documents);
    project.write("V1__a.yaml", Project.ADD_ONE).write("V2__b.yaml", Project.ADD_ONE);
    Emberway emberway = project.configure().batchSize(7).concurrency(8).load();

    assertThat(emberway.plan().toText()).containsSubsequence("450 read", "450 read");
    emberway.migrate();

    assertThat(project.db().contents().values())
        .hasSize(450)
        .containsOnly(Map.of("n", Values.of(2)));
  }

  @Test
  void aCursorOnTheNameAdmitsWhatTheServerWould() {
    IDS.forEach(id -> project.db().put("items/" + id, Map.of("n", 0)));
    Query query =
        project
            .db()
            .client()
            .collection("items")
            .orderBy(FieldPath.documentId())
            .startAt("A")
            .endAt("a");

    Migrator.of(query).update(Map.of("n", 1));

    assertThat(TestDatabase.get(query.get()).getDocuments())
        .hasSize(7)
        .allMatch(doc -> doc.getLong("n") == 1);
    assertThat(project.db().contents().values())
        .filteredOn(Map.of("n", Values.of(1))::equals)
        .hasSize(7);
  }

  @Test
  @Tag("slow")
  void aLargeWalkThatWouldScanIsRefusedWithTheIndexToCreate() {
    project.db().loadCounters(10_000);
    project.write("V1__a.yaml", Project.ADD_ONE);
    server.index("items", true, "__name__");
    server.index("items", false, "n");
    String[] words = {
      "V1__a.yaml", "Enterprise", "--collection-group='items'", "field-path=__name__", "allowScans"
    };

    Project.fails(ErrorCode.MISSING_INDEX, project.emberway()::migrate, words);
    assertThat(project.configure().sample(5).load().plan().toText())
        .contains("--collection-group='items'");
    assertThat(project.emberway().plan().isSuccess()).isFalse();
    Project.fails(
        ErrorCode.MISSING_INDEX,
        () -> Migrator.of(project.db().client().collection("items")).update(Map.of("x", 1)),
        "withAllowScans");
    assertThat(project.db().growth().values()).containsOnly(0L);

    server.index("items", false, "__name__");
    server.takeScanned();
    project.emberway().migrate();
    assertThat(server.takeScanned()).isLessThan(10_000);
    project.db().assertEachGrewByOne(10_000);
  }

  @ParameterizedTest
  @ValueSource(ints = {9_999, 10_000})
  @Tag("slow")
  void theSizeDecidesEvenIfItCannotBeCounted(int size) {
    project.db().loadCounters(size);
    project.write("V1__a.yaml", "steps: [{collection: items, where: 'false', update: {x: 1}}]");
    FaultProxy proxy = project.db().proxy().withAdmin();
    proxy.beforeEveryCall(
        request -> {
          if (request instanceof RunAggregationQueryRequest) {
            throw FaultProxy.error(Status.DEADLINE_EXCEEDED, "too slow");
          }
        });
    Emberway emberway = project.configure(proxy).batchSize(5_000).load();

    if (size < 10_000) {
      assertThat(emberway.migrate().applied().get(0).documentsRead()).isEqualTo(size);
    } else {
      Project.fails(ErrorCode.MISSING_INDEX, emberway::migrate, "Enterprise");
    }
  }

  @Test
  @Tag("slow")
  void theUserMayAllowTheScans() {
    project.db().loadCounters(10_000);
    project.write("V1__a.yaml", Project.ADD_ONE);

    MigrateResult result = project.configure().allowScans(true).batchSize(2_500).load().migrate();

    assertThat(result.warnings()).singleElement().asString().contains("each page");
    project.db().assertEachGrewByOne(10_000);
  }

  @Test
  void aPlanIsPricedInUnits() {
    Map<String, Map<String, Value>> documents = new HashMap<>();
    IntStream.range(0, 100)
        .forEach(
            i ->
                documents.put(
                    "items/" + i,
                    Map.of("n", Values.of(0), "text", Values.of("x".repeat(10_000)))));
    project.db().load(documents);
    project.write("V1__a.yaml", Project.ADD_ONE);
    JsonObject scanning = billed();
    server.index("items", false, "__name__");
    server.index("items", false, "n");
    JsonObject indexed = billed();

    // A document is 3 read units and 10 write units. Its entry for n is removed, and another added.
    assertThat(indexed.get("readUnits").getAsLong()).isBetween(300L, 330L);
    assertThat(indexed.get("writeUnits").getAsLong()).isBetween(1_200L, 1_230L);
    assertThat(indexed.get("cost").getAsDouble())
        .isCloseTo(
            (indexed.get("readUnits").getAsLong() * 0.05
                    + indexed.get("writeUnits").getAsLong() * 0.26)
                / 1e6,
            Offset.offset(1e-9));
    // Each of ten pages and a few more queries reads all 246 units of the collection.
    assertThat(scanning.get("readUnits").getAsLong()).isBetween(2_460L, 3_500L);
    assertThat(project.emberway().plan().toText()).contains("read units", "write units");
  }

  private JsonObject billed() {
    String json = project.configure().batchSize(10).concurrency(1).load().plan().toJson();
    return JsonParser.parseString(json).getAsJsonObject().getAsJsonObject("billed");
  }
}
