package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.FieldValue;
import com.google.common.collect.Maps;
import com.google.firestore.v1.BatchGetDocumentsRequest;
import com.google.firestore.v1.CommitResponse;
import io.github.emberway.BatchInfo;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationListener;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each document is changed exactly once, and no write of the application is lost. */
class GuaranteeTest {
  private static final int COUNT = 2_000;

  @RegisterExtension
  final Project project = new Project().write("V1__add_one.yaml", Project.ADD_ONE);

  private final TestDatabase db = project.db();
  private final FaultProxy proxy = db.proxy();

  @Test
  void theApplicationWritesAndDeletesBetweenOurReadAndOurCommit() {
    db.loadCounters(COUNT);
    Map<String, Long> expected =
        new ConcurrentHashMap<>(Maps.transformValues(db.growth(), zero -> 1L));
    AtomicInteger batches = new AtomicInteger();
    proxy.onBatch(
        (request, forward) -> {
          List<String> paths = FaultProxy.dataPaths(request);
          int batch = batches.incrementAndGet();
          String path = paths.get(paths.size() / 2);
          if (batch <= 15 && request.getTransaction().isEmpty()) {
            if (batch % 3 == 0) {
              TestDatabase.get(db.client().document(path).delete());
              expected.remove(path);
            } else {
              TestDatabase.get(db.client().document(path).update("n", FieldValue.increment(100)));
              expected.merge(path, 100L, Long::sum);
            }
          }
          return forward.get();
        });

    MigrationInfo applied = project.configure(proxy).load().migrate().applied().get(0);

    assertThat(db.growth()).isEqualTo(expected).hasSizeLessThan(COUNT).containsValue(101L);
    assertThat(applied.documentsWritten()).isEqualTo(expected.size());
  }

  @Test
  void commitsLandAndTheirRepliesAreLost() {
    db.loadCounters(COUNT);
    proxy.onCommit(
        (request, forward) -> {
          forward.get();
          throw FaultProxy.error(Status.UNAVAILABLE, "the reply was lost");
        });
    AtomicLong heard = new AtomicLong();
    MigrationListener listener =
        new MigrationListener() {
          @Override
          public void afterBatch(BatchInfo batch) {
            heard.addAndGet(batch.documentsWritten());
          }
        };

    MigrationInfo applied =
        project.configure(proxy).listeners(listener).load().migrate().applied().get(0);

    db.assertEachGrewByOne(COUNT);
    assertThat(List.of(applied.documentsRead(), applied.documentsWritten(), heard.get()))
        .containsOnly((long) COUNT);
    assertThat(db.data("_migrations/_lock")).isNull();
  }

  @Test
  void aCommitLandsLateJustBeforeItsRetry() {
    db.loadCounters(COUNT);
    Map<String, Supplier<CommitResponse>> delayed = new ConcurrentHashMap<>();
    AtomicInteger landedLate = new AtomicInteger();
    proxy.onBatch(
        (request, forward) -> {
          String range = Writes.name(request.getWrites(0));
          Supplier<CommitResponse> late = delayed.remove(range);
          if (late == null) {
            delayed.put(range, forward);
            throw FaultProxy.error(Status.DEADLINE_EXCEEDED, "still on its way");
          }
          late.get();
          landedLate.incrementAndGet();
          return forward.get();
        });

    assertThat(project.configure(proxy).load().migrate().applied().get(0).documentsWritten())
        .isEqualTo(COUNT);

    db.assertEachGrewByOne(COUNT);
    assertThat(landedLate).hasPositiveValue();
  }

  @Test
  void aLateCommitDoesNotMakeItsOwnOutputLookLikeABadDocument() {
    project
        .write("V1__add_one.yaml", "steps: [{collection: items, derive: {n: string(doc.n + 1)}}]")
        .given("{items/a: {n: 1}}");
    AtomicReference<Supplier<CommitResponse>> late = new AtomicReference<>();
    proxy.onBatch(
        (request, forward) -> {
          late.set(forward);
          throw FaultProxy.error(Status.DEADLINE_EXCEEDED, "still on its way");
        });
    proxy.onQuery(
        (request, forward) -> {
          Optional.ofNullable(late.getAndSet(null)).ifPresent(Supplier::get);
          return forward.get();
        });

    project.configure(proxy).load().migrate();

    project.assertContents("{items/a: {n: '2'}}");
  }

  /** Every call of the first runner is held, from the commit with this number on. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 9})
  void aPausedHolderWakesAfterATakeoverAndCommitsNothing(int pauseAt) throws Exception {
    db.loadCounters(COUNT);
    CountDownLatch paused = new CountDownLatch(1);
    CountDownLatch wake = new CountDownLatch(1);
    AtomicInteger commits = new AtomicInteger();
    AtomicInteger landedAfterWaking = new AtomicInteger();
    proxy.onCommit(
        (request, forward) -> {
          if (commits.incrementAndGet() < pauseAt) {
            return forward.get();
          }
          paused.countDown();
          wake.await();
          CommitResponse response = forward.get();
          landedAfterWaking.incrementAndGet();
          return response;
        });
    Emberway sleeper = project.configure(proxy).lease(Duration.ofSeconds(1)).load();
    CompletableFuture<EmberwayException> outcome =
        CompletableFuture.supplyAsync(
            () -> Project.fails(ErrorCode.LEASE_LOST, sleeper::migrate),
            task -> new Thread(task).start());
    paused.await();

    // It wakes when the successor has read its first page and not yet committed: the worst moment.
    project
        .configure()
        .listeners(
            new MigrationListener() {
              @Override
              public void beforeBatch(BatchInfo batch) {
                wake.countDown();
                outcome.join();
              }
            })
        .load()
        .migrate();

    assertThat(outcome).isCompleted();
    assertThat(landedAfterWaking).hasValue(0);
    db.assertEachGrewByOne(COUNT);
    assertThat(project.emberway().info().migrations().get(0).documentsWritten()).isEqualTo(COUNT);
  }

  @Test
  void aDocumentThatIsWrittenBeforeEveryCommitCannotStarveItsRange() {
    db.loadCounters(50);
    String hot = TestDatabase.counter(20);
    AtomicLong writes = new AtomicLong();
    proxy.onBatch(
        (request, forward) -> {
          if (request.getTransaction().isEmpty()) {
            TestDatabase.get(db.client().document(hot).update("n", FieldValue.increment(100)));
            writes.incrementAndGet();
          }
          return forward.get();
        });

    project.configure(proxy).load().migrate();

    Map<String, Long> growth = db.growth();
    assertThat(growth.remove(hot)).isEqualTo(100 * writes.get() + 1);
    assertThat(growth.values()).hasSize(49).containsOnly(1L);
  }

  @Test
  void aMoveKeepsItsSourceIfTheTargetItReliedOnGoes() {
    project
        .write("V1__add_one.yaml", "steps: [{collection: src, moveTo: \"'dst/' + id\"}]")
        .given("{src/a: {n: 1}, dst/a: {n: 1}}");
    AtomicBoolean first = new AtomicBoolean(true);
    proxy.onBatch(
        (request, forward) -> {
          if (first.getAndSet(false)) {
            TestDatabase.get(db.client().document("dst/a").delete());
          }
          return forward.get();
        });

    project.configure(proxy).load().migrate();

    project.assertContents("{dst/a: {n: 1}}");
  }

  @Test
  void aMoveAlsoTakesWhatTheApplicationCreatesAheadOfIt() {
    project
        .write(
            "V1__add_one.yaml",
            "steps: [{collection: p, batchSize: 1, moveTo: \"'p/' + id + 'x'\"}]")
        .given("{p/a: {}}");
    AtomicBoolean first = new AtomicBoolean(true);
    proxy.onBatch(
        (request, forward) -> {
          if (first.getAndSet(false)) {
            db.put("p/b", Map.of());
          }
          return forward.get();
        });

    project.configure(proxy).load().migrate();

    project.assertContents("{p/ax: {}, p/bx: {}}");
  }

  /** As in the expand phase, when the application writes both places. */
  @ParameterizedTest
  @ValueSource(strings = {"overwrite", "fail"})
  void aCopyNeverUndoesWhatTheApplicationDidToBothPlaces(String onConflict) {
    project
        .write(
            "V1__add_one.yaml",
            "steps: [{collection: src, copyTo: \"'dst/' + id\", onConflict: " + onConflict + "}]")
        .given("{src/a: {n: 1}, src/b: {n: 1}}");
    AtomicBoolean first = new AtomicBoolean(true);
    proxy.beforeEveryCall(
        request -> {
          if (request instanceof BatchGetDocumentsRequest get
              && get.getDocuments(0).contains("/dst/")
              && first.getAndSet(false)) {
            project.given("{src/a: {n: 2}, dst/a: {n: 2}}");
            TestDatabase.get(db.client().document("src/b").delete());
          }
        });

    project.configure(proxy).load().migrate();

    project.assertContents("{src/a: {n: 2}, dst/a: {n: 2}}");
  }

  @Test
  void aHotTargetCannotStarveACopy() {
    project
        .write(
            "V1__add_one.yaml",
            "steps: [{collection: src, copyTo: \"'dst/' + id\", onConflict: overwrite}]")
        .given("{src/a: {n: 1}}");
    proxy.onBatch(
        (request, forward) -> {
          if (proxy.requests(BatchGetDocumentsRequest.class).stream()
              .noneMatch(get -> get.hasTransaction() && get.getDocuments(0).contains("/dst/"))) {
            db.put("dst/a", Map.of("n", UUID.randomUUID().toString()));
          }
          return forward.get();
        });

    project.configure(proxy).load().migrate();

    project.assertContents("{src/a: {n: 1}, dst/a: {n: 1}}");
  }

  @Test
  void queriesAreCutInMidStream() {
    db.loadCounters(600);
    proxy.onQuery(
        (request, forward) -> {
          AtomicInteger sent = new AtomicInteger();
          return forward
              .get()
              .peek(
                  response -> {
                    if (sent.incrementAndGet() > 37) {
                      throw FaultProxy.error(Status.UNAVAILABLE, "cut");
                    }
                  });
        });

    project.configure(proxy).load().migrate();

    db.assertEachGrewByOne(600);
  }
}
