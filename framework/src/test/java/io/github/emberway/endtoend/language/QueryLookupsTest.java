package io.github.emberway.endtoend.language;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.gson.JsonParser;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.scan.FullScans;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.testing.TestServer;
import io.grpc.Status;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What lookups by query send and cost, and what a plan says of them. */
class QueryLookupsTest {
  private static final String NEWEST =
      "{collection: u, lookup: {o: {from: \"'items'\", match: {k: doc.k}, orderBy: n desc, get:"
          + " first}}, derive: {n: o.?doc.?n}}";
  private static final String COUNT =
      "{collection: u, lookup: {c: {from: \"'items'\", match: {n: doc.k}, get: count}}, derive: {c:"
          + " c}}";

  private final ModelServer server = new ModelServer(DatabaseInfo.STANDARD);
  @RegisterExtension final Project project = Project.on(server);
  private final TestDatabase db = project.db();

  @Test
  void thoseOfAPageAreUnderWayTogetherAndEqualOnesAreSentOnce() {
    users(40, 8);
    write(
        "{collection: u, lookup: {o: {from: \"'items'\", match: {k: doc.k}, get: first}}, derive:"
            + " {none: o == null}}");
    FaultProxy proxy = db.proxy();
    CountDownLatch all = new CountDownLatch(8);
    AtomicInteger metTheOthers = new AtomicInteger();
    proxy.onQuery(
        (request, forward) -> {
          if (request.getStructuredQuery().hasWhere()) {
            all.countDown();
            metTheOthers.addAndGet(
                Uninterruptibles.awaitUninterruptibly(all, Duration.ofSeconds(20)) ? 1 : 100);
          }
          return forward.get();
        });

    project.configure(proxy).load().migrate();

    assertThat(metTheOthers).hasValue(8);
  }

  @Test
  void aPlanBillsTheReadsOfTheRun() {
    users(60, 60);
    db.loadCounters(300);
    write(
        "{collection: u, lookup: {s: {from: \"'items'\", matchAny: {n: '[doc.k, doc.k + 100,"
            + " 299]'}, get: sum, field: n}}, derive: {s: s}}");

    long planned =
        JsonParser.parseString(project.emberway().plan().toJson())
            .getAsJsonObject()
            .getAsJsonObject("billed")
            .get("reads")
            .getAsLong();
    server.takeBilledReads();
    project.emberway().migrate();

    assertThat(planned).isBetween(240L, 260L).isBetween(server.takeBilledReads() - 25, 260L);
    assertThat(db.data("u/7")).containsEntry("s", 413L);
  }

  @Test
  void inAPlanOfASampleTheySeeEveryDocument() {
    users(20, 20);
    db.loadCounters(300);
    write(
        "{collection: u, lookup: {c: {from: \"'items'\", get: count}, o: {from: \"'items'\", match:"
            + " {n: 299}, get: first}}, assert: c == 300 && o != null}");

    assertThat(project.configure().sample(5).load().plan().toJson()).contains("\"success\": true");
  }

  @Test
  void aMissingIndexIsNamedByThePlanAndTheRun() {
    users(1, 1);
    write(NEWEST);

    assertThat(project.emberway().plan().toString())
        .contains("lookup `o`", "Add this under `indexes`");
    Project.fails(ErrorCode.MISSING_INDEX, project.emberway()::migrate, "lookup `o`", "DESCENDING");
  }

  @Test
  void aPlanNamesTheIndexWhereTheDatabaseNeedsNoneUnlessAStepMakesIt() throws Exception {
    try (Project lenient = new Project(new TestDatabase(TestServer.sandboxHost()))) {
      lenient
          .write("V2__a.yaml", "steps: [" + NEWEST + "]")
          .given("{u/a: {k: 1}, items/a: {k: 1, n: 2}}");
      assertThat(lenient.emberway().plan().warnings())
          .singleElement()
          .asString()
          .contains("lookup `o` needs an index", "\"fieldPath\": \"n\"");

      lenient.write(
          "V1__a.yaml",
          "steps: [{indexes: [{collectionGroup: items, fields: [{fieldPath: k, order: ASCENDING},"
              + " {fieldPath: n, order: DESCENDING}]}]}]");
      assertThat(lenient.emberway().plan().warnings())
          .noneMatch(one -> one.contains("needs an index"));
    }
  }

  @Test
  void aQueryThatIsRefusedFailsItsDocument() {
    users(1, 1);
    write(NEWEST);
    FaultProxy proxy = db.proxy();
    proxy.onQuery(
        (request, forward) -> {
          if (request.getStructuredQuery().hasWhere()) {
            throw FaultProxy.error(
                Status.INVALID_ARGUMENT, "value for k is too large to be used in a query");
          }
          return forward.get();
        });

    Project.fails(
        ErrorCode.DOCUMENT_FAILED, project.configure(proxy).load()::migrate, "u/0", "1,500 bytes");
  }

  @Test
  void allFailsPastAThousand() {
    users(1, 1);
    db.loadCounters(1_001);
    write("{collection: u, lookup: {a: {from: \"'items'\", get: all}}, derive: {n: size(a)}}");

    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "u/0", "more than 1,000");
    project.applicationWrites("{items/item_00000: null}");
    project.emberway().migrate();

    assertThat(db.data("u/0")).containsEntry("n", 1_000L);
  }

  @Test
  @Tag("slow")
  void onEnterpriseNeitherALookupNorATreeScansALargeDatabaseUnasked() throws Exception {
    ModelServer enterprise = new ModelServer(DatabaseInfo.ENTERPRISE);
    try (Project on = Project.on(enterprise)) {
      on.db().loadCounters(FullScans.LARGE);
      on.write("V1__a.yaml", "steps: [" + COUNT + "]").given("{u/a: {k: 1}}");
      on.write("V2__a.yaml", "steps: [{collection: u, delete: true, recursive: true}]");
      Project.fails(
          ErrorCode.MISSING_INDEX,
          on.emberway()::migrate,
          "V1__a",
          "each lookup reads all of items",
          "field-path=n");

      enterprise.index("items", false, "n");
      Project.fails(
          ErrorCode.MISSING_INDEX, on.emberway()::migrate, "V2__a", "`recursive`", "allowScans");

      assertThat(on.db().data("u/a")).containsEntry("c", 1L);
    }
  }

  private void users(int count, int kinds) {
    db.load(
        IntStream.range(0, count)
            .boxed()
            .collect(Collectors.toMap(i -> "u/" + i, i -> Map.of("k", Values.of(i % kinds)))));
  }

  private void write(String step) {
    project.write("V1__a.yaml", "steps: [" + step + "]");
  }
}
