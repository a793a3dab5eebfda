package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.BulkWriter;
import com.google.cloud.firestore.CollectionReference;
import com.google.cloud.firestore.DocumentReference;
import com.google.cloud.firestore.Firestore;
import com.google.firestore.v1.BatchGetDocumentsRequest;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.ListCollectionIdsRequest;
import com.google.firestore.v1.ListDocumentsRequest;
import com.google.firestore.v1.RunAggregationQueryRequest;
import com.google.firestore.v1.RunQueryRequest;
import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonParser;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationContext;
import io.github.emberway.MigrationState;
import io.github.emberway.PlanResult;
import io.github.emberway.internal.planreport.MigrationEffect;
import io.github.emberway.internal.planreport.StepEffect;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PlanTest {
  @RegisterExtension final Project project = new Project();
  private final TestDatabase db = project.db();
  private final FaultProxy proxy = db.proxy();

  @Test
  void aJavaMigrationCanWriteInEveryWayAndOnlyReadsReachTheWire() {
    project.given(
        "{p/a: {n: 1}, p/b: {n: 2}, p/c: {n: 3}, p/c/sub/x: {}, gone/a: {}, p/d: {n: 4}}");
    db.put(
        "_migrations/_lock",
        Map.of("format", 1, "owner", "x", "holder", "someone", "leaseMillis", 600_000));
    Map<String, Document> before = db.everything();

    PlanResult plan =
        V1__Scripted.doing(project, this::writeInEveryWay)
            .firestore(db.through(proxy))
            .lockWait(Duration.ZERO)
            .load()
            .plan();

    assertThat(plan.isSuccess()).as(plan.toText()).isTrue();
    assertThat(List.of(plan.documentsChanged(), plan.documentsCreated(), plan.documentsDeleted()))
        .containsExactly(2L, 4L, 3L);
    assertThat(plan.warnings()).anyMatch(warning -> warning.contains("plain client"));
    assertThat(proxy.requests())
        .hasOnlyElementsOfTypes(
            RunQueryRequest.class,
            BatchGetDocumentsRequest.class,
            RunAggregationQueryRequest.class,
            ListDocumentsRequest.class,
            ListCollectionIdsRequest.class)
        .noneMatch(request -> request.toString().contains("transaction"));
    assertThat(db.everything()).isEqualTo(before);
  }

  @Test
  void aPartDoneMigrationIsPlannedFromItsCheckpoints() {
    db.loadCounters(500);
    db.put(TestDatabase.counter(450), Map.of());
    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        project.write("V1__a.yaml", Project.ADD_ONE).configure().concurrency(1).load()::migrate);
    db.put(TestDatabase.counter(450), Map.of("n", 450));

    assertThat(((PlanResult) project.configure().dryRun(true).load().migrate()).documentsChanged())
        .isEqualTo(100);
    assertThat(project.configure().sample(20).load().plan().documentsChanged()).isEqualTo(100);
    assertThat(project.states()).containsExactly(MigrationState.FAILED);
  }

  @Test
  void badDocumentsAreGroupedByCauseAndLaterMigrationsAreStillPlanned() {
    db.loadCounters(20);
    project.given("{items/a: {}, items/b: {}, items/c: {n: secret}}");
    project
        .write("V1__a.yaml", Project.ADD_ONE)
        .write("V2__b.yaml", "steps: [{collection: items, where: doc.n == 20, delete: true}]");

    PlanResult plan = project.emberway().plan();

    assertThat(plan.isSuccess()).isFalse();
    assertThat(steps(plan).get(0).failures())
        .extracting(StepEffect.Failure::documents, StepEffect.Failure::examples)
        .containsExactly(
            org.assertj.core.groups.Tuple.tuple(2L, List.of("items/a", "items/b")),
            org.assertj.core.groups.Tuple.tuple(1L, List.of("items/c")));
    assertThat(plan.toText())
        .contains(
            "n is missing",
            "n is a string",
            "3 documents cannot be migrated",
            "The real run would fail");
    assertThat(plan.documentsDeleted()).isEqualTo(1);
  }

  @Test
  void aMissingIndexShowsWithItsLink() {
    proxy.beforeEveryCall(
        request -> {
          if (request.toString().contains("EQUAL")) {
            throw FaultProxy.error(
                Status.FAILED_PRECONDITION,
                "The query requires an index. Create it here: https://console.example/index");
          }
        });
    project
        .write(
            "V1__a.yaml", "steps: [{collectionGroup: p, query: [{field: a, eq: 1}], delete: true}]")
        .write("V2__b.yaml", Project.ADD_ONE);

    for (EmberwayBuilder settings :
        List.of(project.configure(proxy), project.configure(proxy).sample(5))) {
      assertThat(settings.load().plan().toText())
          .contains(
              "Error: V1__a.yaml:1: Firestore lacks an index",
              "https://console.example/index",
              "stopped before: V2__b.yaml");
    }
  }

  @Test
  void warnings() {
    project.given("{p/a: {name: Ann, old: 1, mail: x, email: z, n: 1}, gone/a: {}, moving/a: {}}");
    db.put("big/a", Map.of("text", "x".repeat(600_000)));
    project.write(
        "V1__a.yaml",
        """
        steps:
          - {collection: p, do: [{remove: [old]}, {rename: {name: full.name, mail: email}, onConflict: overwrite}]}
          - {collection: gone, delete: true}
          - {collection: moving, moveTo: "'moved/' + id"}
          - {collection: p, where: has(doc.full.nmae), delete: true}
          - {collection: p, query: [{field: stauts, eq: 1}, {field: n, eq: 1}], delete: true}
          - {collection: big, onError: skip, derive: {again: doc.text}}
        """);

    assertThat(project.emberway().plan().warnings())
        .containsExactly(
            "V1__a.yaml:2: In 1 document, drops the value of email.",
            "V1__a.yaml:2: In 1 document, drops the value of old.",
            "V1__a.yaml:3: Deletes 1 document.",
            "V1__a.yaml:5: It matches no document in p.",
            "V1__a.yaml:5: `where` reads full.nmae, which no document has. Is it misspelt?",
            "V1__a.yaml:6: It matches no document in p.",
            "V1__a.yaml:6: Its query tests stauts, which no document has. Is it misspelt?",
            "V1__a.yaml:7: 1 document cannot be migrated, and would be skipped.",
            "V1__a.yaml:7: 1 document would pass 1 MiB.");
  }

  @Test
  void theBillIsWhatMigrateThenSends() {
    db.loadCounters(1_000);
    AtomicLong reads = proxy.countItemReads();
    project.write("V1__a.yaml", Project.ADD_ONE);

    StepEffect step =
        steps(project.configure(proxy).concurrency(1).writePrice(100).readPrice(0).load().plan())
            .get(0);

    assertThat(reads).as("the plan reads each document once").hasValue(1_000);
    project.configure(proxy).concurrency(1).load().migrate();
    long sent =
        proxy.requests(CommitRequest.class).stream().mapToLong(CommitRequest::getWritesCount).sum();
    assertThat(step.billed().writes()).isBetween(1_005L, sent);
    assertThat(step.billed().reads()).isBetween(1_000L, 1_010L);
    assertThat(step.billed().cost()).isEqualTo(step.billed().writes() / 1000.0);
    assertThat(step.rampSeconds()).isEqualTo(2);
  }

  @Test
  void aSampleBoundsTheReadsAndLaterStepsSeeTheSameDocuments() {
    db.loadCounters(1_000);
    AtomicLong reads = proxy.countItemReads();
    project
        .write("V1__a.yaml", "steps: [{collection: items, derive: {odd: doc.n % 2 == 1}}]")
        .write(
            "V2__b.yaml",
            "steps: [{collection: items, query: [{field: odd, eq: true}], delete: true}]");

    PlanResult plan = project.configure(proxy).sample(50).load().plan();

    assertThat(reads).hasValue(50);
    assertThat(List.of(plan.documentsChanged(), plan.documentsDeleted()))
        .containsExactly(1_000L, 500L);
    assertThat(plan.toText()).contains("~1,000 changed", "estimates");
    assertThat(plan.toJson()).contains("\"estimated\": true");
  }

  @Test
  void aDryRunsSettingsNeverLetARealRunThrough() {
    project.write("V1__a.yaml", Project.ADD_ONE);
    Emberway dry = project.configure().dryRun(true).load();

    project.refuses(
        ErrorCode.INVALID_SETTING, project.configure().sample(5).load()::migrate, "sample");
    Stream.<Runnable>of(dry::baseline, dry::repair, dry::prune)
        .forEach(command -> project.refuses(ErrorCode.INVALID_SETTING, command, "has no dry run"));
  }

  private void writeInEveryWay(MigrationContext context) throws Exception {
    Firestore plain = context.firestore();
    CollectionReference p = plain.collection("p");
    p.document("new").create(Map.of("n", 0)).get();
    p.whereEqualTo("n", 1).get().get().getDocuments().get(0).getReference().update("n", 9).get();
    plain.batch().delete(p.document("b")).delete(plain.document("gone/a")).commit().get();
    plain
        .runTransaction(
            tx -> tx.update(p.document("d"), "n", tx.get(p.document("d")).get().getLong("n") + 1))
        .get();
    try (BulkWriter writer = plain.bulkWriter()) {
      writer.delete(p.document("c"));
    }
    context
        .query(db.through(proxy).collection("p"))
        .withPredicate(
            doc ->
                TestDatabase.get(doc.getReference().collection("seen").document("x").set(Map.of()))
                    != null)
        .deleteField("none");

    assertThat(p.orderBy("n").get().get())
        .extracting(doc -> doc.get("n"))
        .containsExactly(0L, 5L, 9L);
    assertThat(p.whereGreaterThan("n", 0).count().get().get().getCount()).isEqualTo(2);
    assertThat(p.listDocuments())
        .extracting(DocumentReference::getId)
        .containsExactly("a", "c", "d", "new");
    assertThat(plain.listCollections())
        .extracting(CollectionReference::getId)
        .containsExactly("_migrations", "p");
  }

  private static List<StepEffect> steps(PlanResult plan) {
    JsonArray migrations =
        JsonParser.parseString(plan.toJson()).getAsJsonObject().getAsJsonArray("migrations");
    return Stream.of(new Gson().fromJson(migrations, MigrationEffect[].class))
        .flatMap(migration -> migration.steps().stream())
        .toList();
  }
}
