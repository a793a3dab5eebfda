package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.BatchGetDocumentsRequest;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.ListCollectionIdsRequest;
import com.google.firestore.v1.RunQueryRequest;
import com.google.protobuf.Message;
import com.google.protobuf.Timestamp;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationState;
import io.github.emberway.SkippedDocument;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.grpc.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a step costs, and how it copes with the server's limits and errors. */
class EngineTest {
  @RegisterExtension final Project project = new Project().write("V1__step.yaml", Project.ADD_ONE);
  private final TestDatabase db = project.db();
  private final FaultProxy proxy = db.proxy();

  @Test
  void renamesALargeFieldWithDefaultSettings() {
    for (int i = 0; i < 30; i++) {
      db.put("files/f" + i, Map.of("old", i + "x".repeat(450_000)));
    }

    project
        .write("V1__step.yaml", "steps: [{collection: files, rename: {old: new}}]")
        .emberway()
        .migrate();

    IntStream.range(0, 30)
        .forEach(
            i ->
                assertThat(db.data("files/f" + i).equals(Map.of("new", i + "x".repeat(450_000))))
                    .isTrue());
  }

  @Test
  void aSmallCollectionCostsAHandfulOfCallsAndLeavesNoCheckpoint() {
    db.loadCounters(10);
    long start = System.nanoTime();

    project.configure(proxy).load().migrate();

    // Only a database's first run looks for another history.
    assertThat(proxy.requests()).filteredOn(ListCollectionIdsRequest.class::isInstance).hasSize(1);
    // On a slow machine, the runner has time to say in its lock how it is doing.
    int statusWrites = (int) Duration.ofNanos(System.nanoTime() - start).toSeconds() / 2;
    // The controls are read before the lock, under it and after it, and then every two seconds.
    Predicate<Message> ofControls = request -> request.toString().contains("/_control/");
    // A run asks once whether any of its steps has been undone before.
    Predicate<Message> ofUndoneRuns = request -> request.toString().contains("/_undone");
    assertThat(proxy.requests()).filteredOn(ofUndoneRuns).hasSize(1);
    assertThat(proxy.requests())
        .filteredOn(request -> !(request instanceof ListCollectionIdsRequest))
        .filteredOn(ofUndoneRuns.negate())
        .filteredOn(ofControls.negate())
        .hasSizeLessThanOrEqualTo(16 + statusWrites);
    assertThat(proxy.requests())
        .filteredOn(ofControls)
        .allMatch(BatchGetDocumentsRequest.class::isInstance);
    assertThat(proxy.requests(RunQueryRequest.class))
        .filteredOn(EngineTest::readsItems)
        .as("a few documents to learn their size, and then the rest")
        .extracting(query -> query.getStructuredQuery().getLimit().getValue())
        .containsExactly(3, 97);
    assertThat(db.everything().keySet()).noneMatch(path -> path.contains(".range."));
  }

  @Test
  void readsOnlyWhatTheStepMentionsAndSendsOnlyWhatChanges() {
    project.given("{items/a: {m: {n: 1, same: 1}, big: x}, items/b: {m: {n: 2, same: 1}}}");
    Timestamp untouched = db.everything().get("items/b").getUpdateTime();

    project
        .write("V1__step.yaml", "steps: [{collection: items, update: {m: {n: 2, same: 1}}}]")
        .configure(proxy)
        .load()
        .migrate();

    assertThat(proxy.requests(RunQueryRequest.class))
        .filteredOn(EngineTest::readsItems)
        .extracting(query -> Queries.selected(query.getStructuredQuery()))
        .containsExactly(Set.of(FieldName.of("m")));
    assertThat(
            proxy.requests(CommitRequest.class).stream()
                .flatMap(commit -> commit.getWritesList().stream())
                .filter(write -> Writes.name(write).contains("/items/")))
        .extracting(write -> List.copyOf(write.getUpdateMask().getFieldPathsList()))
        .containsExactly(List.of("m.n"));
    assertThat(db.everything().get("items/b").getUpdateTime()).isEqualTo(untouched);
  }

  @Test
  void fetchesEachLookupOnceForAPage() {
    project.given(
        "{users/u: {name: Ann}, items/a: {by: u}, items/b: {by: u}, items/c: {by: v}, items/d: {by:"
            + " w, done: true}}");

    project
        .write(
            "V1__step.yaml",
            "steps: [{collection: items, where: '!has(doc.done)', lookup: {user: \"'users/' +"
                + " doc.by\"}, derive: {known: user != null}}]")
        .configure(proxy)
        .load()
        .migrate();

    assertThat(
            proxy.requests(BatchGetDocumentsRequest.class).stream()
                .map(get -> get.getDocumentsList().stream().map(Names::relative).sorted().toList()))
        .filteredOn(paths -> paths.get(0).startsWith("users/"))
        // The second is the step's one probe for a warning, of another spelling of what is absent.
        .containsExactly(List.of("users/u", "users/v"), List.of("users/V"));
  }

  @Test
  void aSelectiveRangeFilterUsesItsIndexAndStillMeetsEachDocumentOnce() {
    db.loadCounters(1_500);

    MigrationInfo applied =
        project
            .write(
                "V1__step.yaml",
                "steps: [{collection: items, batchSize: 7, query: [{field: n, gte: 1450}], derive:"
                    + " {n: doc.n + 1}}]")
            .emberway()
            .migrate()
            .applied()
            .get(0);

    assertThat(applied.documentsRead()).isEqualTo(50);
    assertThat(db.growth())
        .allSatisfy(
            (path, growth) ->
                assertThat(growth)
                    .isEqualTo(path.compareTo(TestDatabase.counter(1450)) >= 0 ? 1 : 0));
  }

  @Test
  void aRangeFilterWithNoIndexIsTestedHere() {
    db.loadCounters(1_100);
    proxy.beforeEveryCall(
        request -> {
          if (request.toString().contains("GREATER_THAN")) {
            throw FaultProxy.error(Status.FAILED_PRECONDITION, "The query requires an index.");
          }
        });

    MigrationInfo applied =
        project
            .write(
                "V1__step.yaml",
                "steps: [{collection: items, query: [{field: n, gt: 1089}], delete: true}]")
            .configure(proxy)
            .load()
            .migrate()
            .applied()
            .get(0);

    assertThat(List.of(applied.documentsRead(), applied.documentsWritten()))
        .containsExactly(1_100L, 10L);
  }

  @Test
  void halvesABatchThatIsTooBig() {
    db.loadCounters(300);
    proxy.onBatch(
        (request, forward) -> {
          if (request.getWritesCount() > 30) {
            throw request.getWritesCount() > 100
                ? FaultProxy.error(
                    Status.RESOURCE_EXHAUSTED, "gRPC message exceeds maximum size 4194304")
                : FaultProxy.error(
                    Status.INVALID_ARGUMENT, "Transaction too big. Decrease transaction size.");
          }
          return forward.get();
        });

    project.configure(proxy).load().migrate();

    db.assertEachGrewByOne(300);
  }

  @Test
  void narrowsARejectedWriteDownToItsDocument() {
    db.loadCounters(40);
    db.put(TestDatabase.counter(17), Map.of("n", 17, "big", "x".repeat(1_000_000)));
    String step =
        "steps: [{collection: items, update: {n: !increment 1, note: "
            + "y".repeat(60_000)
            + "}%s}]";

    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        project.write("V1__step.yaml", step.formatted("")).emberway()::migrate,
        TestDatabase.counter(17),
        "at most 1 MiB");
    MigrationInfo applied =
        project
            .write("V1__step.yaml", step.formatted(", onError: skip"))
            .emberway()
            .migrate()
            .applied()
            .get(0);

    assertThat(applied.skipped())
        .extracting(SkippedDocument::path)
        .containsExactly(TestDatabase.counter(17));
    Map<String, Long> growth = db.growth();
    assertThat(growth.remove(TestDatabase.counter(17))).isZero();
    assertThat(growth.values()).containsOnly(1L);
  }

  @Test
  void aStormOfOverloadLowersThePaceWhichThenRecovers() {
    db.loadCounters(600);
    AtomicInteger storm = new AtomicInteger(3);
    proxy.onBatch(
        (request, forward) -> {
          if (storm.getAndDecrement() > 0) {
            throw FaultProxy.error(Status.RESOURCE_EXHAUSTED, "Quota exceeded.");
          }
          return forward.get();
        });

    project.configure(proxy).concurrency(1).load().migrate();

    // A batch is at most one second's allowance, so its size shows the pace.
    List<Integer> sizes =
        proxy.requests(CommitRequest.class).stream()
            .map(commit -> FaultProxy.dataPaths(commit).size())
            .filter(size -> size > 0)
            .toList();
    assertThat(sizes.get(3)).isLessThanOrEqualTo(50);
    assertThat(sizes.subList(4, sizes.size())).anyMatch(size -> size > 100);
    db.assertEachGrewByOne(600);
  }

  @Test
  void ridesOutPassingErrors() {
    db.loadCounters(300);
    Queue<Status> errors =
        new ConcurrentLinkedQueue<>(
            List.of(
                Status.UNAVAILABLE,
                Status.ABORTED,
                Status.INTERNAL,
                Status.RESOURCE_EXHAUSTED,
                Status.DEADLINE_EXCEEDED));
    AtomicInteger calls = new AtomicInteger();
    proxy.beforeEveryCall(
        request -> {
          if (calls.incrementAndGet() % 3 == 0 && !errors.isEmpty()) {
            throw FaultProxy.error(errors.remove(), "for now");
          }
        });

    project.configure(proxy).load().migrate();

    assertThat(errors).isEmpty();
    db.assertEachGrewByOne(300);
  }

  @Test
  void aBadDocumentStopsTheRunAndTheNextOneCarriesOn() {
    db.loadCounters(1_000);
    db.put(TestDatabase.counter(650), Map.of("n", "a secret"));
    Emberway emberway = project.configure().concurrency(1).load();

    EmberwayException failure =
        Project.fails(
            ErrorCode.DOCUMENT_FAILED,
            emberway::migrate,
            "V1__step.yaml:1:41: cannot derive n for items/item_00650",
            "n is a string",
            "600 documents are done and stay done",
            "run migrate again");

    assertThat(failure).hasNoCause().message().doesNotContain("secret");
    MigrationInfo info = emberway.info().migrations().get(0);
    assertThat(info.state()).isEqualTo(MigrationState.FAILED);
    assertThat(info.progress().orElseThrow()).startsWith("step 1: 600");
    db.put(TestDatabase.counter(650), Map.of("n", 650));
    assertThat(emberway.migrate().applied().get(0).documentsWritten()).isEqualTo(1_000);
    db.assertEachGrewByOne(1_000);
  }

  @Test
  void aFailedAssertLooksAtEveryDocumentAgain() {
    project
        .write("V1__step.yaml", "steps: [{collection: p, batchSize: 1, assert: doc.ok}]")
        .given("{p/a: {ok: true}, p/b: {ok: false}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "p/b");

    project.given("{p/a: {ok: false}, p/b: {ok: true}}");

    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "p/a");
  }

  @Test
  void nowIsTheSameAfterAResume() {
    project
        .write(
            "V1__step.yaml",
            "steps: [{collection: p, batchSize: 1, derive: {at: now, n: doc.n + 1}}]")
        .given("{p/a: {n: 1}, p/b: {}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "p/b");
    project.given("{p/b: {n: 1}}");

    Instant started = project.emberway().migrate().applied().get(0).startedAt().orElseThrow();

    assertThat(db.contents().values())
        .extracting(fields -> fields.get("at"))
        .containsExactly(Values.of(started), Values.of(started));
  }

  private static boolean readsItems(RunQueryRequest query) {
    return query.getStructuredQuery().getFrom(0).getCollectionId().equals("items");
  }
}
