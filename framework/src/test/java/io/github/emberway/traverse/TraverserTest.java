package io.github.emberway.traverse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.cloud.firestore.CollectionReference;
import com.google.cloud.firestore.Query;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.grpc.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraverserTest {
  @RegisterExtension final TestDatabase db = new TestDatabase();
  private final FaultProxy proxy = db.proxy();
  private final CollectionReference items = db.through(proxy).collection("items");
  private final Traverser traverser = Traverser.of(items).withBatchSize(10);

  @BeforeEach
  void load() {
    db.load(
        IntStream.range(0, 95)
            .boxed()
            .collect(
                Collectors.toMap(
                    TestDatabase::counter,
                    i ->
                        Map.of(
                            "n",
                            Values.of((long) i),
                            "mod",
                            Values.of(i % 7),
                            "self",
                            Values.reference(db.rpc().name(TestDatabase.counter(i)))))));
  }

  @Test
  void goesInOrderOnTheCallingThreadAndWritesNothing() {
    List<Object> seen = new ArrayList<>();

    TraversalResult result =
        traverser.traverse(
            (docs, index) -> seen.add(List.of(index, docs.size(), Thread.currentThread())));

    assertThat(seen)
        .isEqualTo(
            IntStream.range(0, 10)
                .mapToObj(i -> List.of(i, i < 9 ? 10 : 5, Thread.currentThread()))
                .toList());
    assertThat(
            List.of(
                result.batchCount(),
                result.docCount(),
                result.firstDoc().orElseThrow().get("n"),
                result.lastDoc().orElseThrow().get("n")))
        .containsExactly(10, 95L, 0L, 94L);
    assertThat(result.firstDoc().orElseThrow().get("self")).isEqualTo(items.document("item_00000"));
    assertThat(proxy.requests()).hasSize(10).hasOnlyElementsOfType(RunQueryRequest.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void givesWhatTheSdkGivesForAnyQuery(boolean cutInMidStream) {
    List<Query> queries =
        List.of(
            items.limit(23),
            items.offset(12).limit(25),
            items.orderBy("mod", Query.Direction.DESCENDING),
            items.orderBy("mod").select("n"),
            items.select(new String[0]),
            items.whereGreaterThan("mod", 2).select("self"),
            items.orderBy("mod").startAfter(1).endAt(4).offset(3),
            items.whereIn("mod", List.of(1, 3)),
            items.orderBy("mod").limitToLast(33),
            items.orderBy("n").endBefore(50).limitToLast(15).offset(2),
            items.whereEqualTo("n", -1),
            items.whereEqualTo("n", -1).orderBy("mod").limitToLast(3),
            items.getFirestore().collectionGroup("items"));
    List<List<Object>> expected =
        queries.stream()
            .map(query -> plain(TestDatabase.get(query.get()).getDocuments().stream()))
            .toList();
    proxy.onQuery(
        (request, forward) -> {
          AtomicInteger sent = new AtomicInteger();
          return forward
              .get()
              .peek(
                  response -> {
                    if (cutInMidStream && response.hasDocument() && sent.incrementAndGet() > 4) {
                      throw FaultProxy.error(Status.UNAVAILABLE, "cut");
                    }
                  });
        });

    assertThat(
            queries.stream()
                .map(query -> plain(Traverser.of(query).withBatchSize(10).stream()))
                .toList())
        .isEqualTo(expected);
  }

  @Test
  void streamsAndPagesReadOnlyWhatIsConsumed() {
    Stream<QueryDocumentSnapshot> stream = traverser.stream();
    assertThat(proxy.requests()).isEmpty();
    assertThat(stream.limit(20).count()).isEqualTo(20);
    assertThat(proxy.requests()).hasSize(2);

    Pages pages = traverser.pages();
    Iterator<List<QueryDocumentSnapshot>> iterator = pages.iterator();
    assertThat(iterator.next()).hasSize(10);
    pages.close();

    assertThat(iterator.hasNext()).isFalse();
    assertThat(proxy.requests()).hasSize(3);
  }

  @Test
  void aCapAndAnExitEndTheWalk() {
    assertThat(traverser.withMaxDocCount(0).traverseEach(doc -> {}).docCount()).isZero();
    assertThat(traverser.withMaxDocCount(25).traverseEach(doc -> {}).docCount()).isEqualTo(25);
    assertThat(proxy.requests(RunQueryRequest.class))
        .extracting(query -> query.getStructuredQuery().getLimit().getValue())
        .containsExactly(10, 10, 5);
    assertThat(
            traverser
                .withExitEarly((docs, index) -> false)
                .withExitEarly((docs, index) -> index == 2)
                .traverseEach(doc -> {})
                .docCount())
        .isEqualTo(30);
    assertThat(traverser.unordered().withMaxDocCount(47).traverseEach(doc -> {}).docCount())
        .isEqualTo(47);
  }

  @Test
  void slowCallbacksRunSideBySideAndHoldTheReaderBack() throws Exception {
    CountDownLatch entered = new CountDownLatch(3);
    CountDownLatch release = new CountDownLatch(1);
    CompletableFuture<TraversalResult> walk =
        CompletableFuture.supplyAsync(
            () ->
                traverser
                    .withConcurrency(3)
                    .traverse(
                        (docs, index) -> {
                          entered.countDown();
                          release.await();
                        }),
            task -> new Thread(task).start());

    entered.await();
    await().during(Duration.ofMillis(300)).until(() -> proxy.requests().size() == 4);
    release.countDown();

    assertThat(walk.get().docCount()).isEqualTo(95);
  }

  @Test
  void unorderedReadsRangesAndMeetsEachDocumentOnce() {
    Queue<Object> seen = new ConcurrentLinkedQueue<>();

    TraversalResult result =
        traverser.withBatchSize(4).unordered().traverseEach(doc -> seen.add(doc.get("n")));

    assertThat(seen).hasSize(95).doesNotHaveDuplicates();
    assertThat(
            List.of(
                result.firstDoc().orElseThrow().get("n"), result.lastDoc().orElseThrow().get("n")))
        .containsExactly(0L, 94L);
    assertThat(proxy.requests(RunQueryRequest.class))
        .anyMatch(query -> query.getStructuredQuery().hasEndAt());
    assertThat(
            Traverser.of(items.whereLessThan("n", 30))
                .withBatchSize(4)
                .unordered()
                .traverseEach(doc -> {})
                .docCount())
        .isEqualTo(30);
  }

  @Test
  void aRetryRepeatsOnlyWhatFailed() {
    List<Object> calls = new ArrayList<>();
    Traverser patient =
        traverser
            .withMaxDocCount(3)
            .withRetries(
                2,
                retry -> {
                  calls.add("wait " + retry);
                  return Duration.ofMillis(1);
                });

    patient.traverseEach(
        doc -> {
          calls.add(doc.get("n"));
          if (doc.getLong("n") == 1 && calls.size() < 5) {
            throw new IOException("try again");
          }
        });

    assertThat(calls).containsExactly(0L, 1L, "wait 0", 1L, "wait 1", 1L, 2L);
  }

  @Test
  void aFailingCallbackStopsTheWalkAndNothingOutlivesIt() {
    for (Traverser mode :
        List.of(traverser, traverser.withConcurrency(4), traverser.withBatchSize(2).unordered())) {
      IOException cause = new IOException("mail server is down");
      Set<Thread> threads = ConcurrentHashMap.newKeySet();
      AtomicInteger attempts = new AtomicInteger();

      EmberwayException failure =
          Project.fails(
              ErrorCode.CALLBACK_FAILED,
              () ->
                  mode.withRetries(1, Duration.ZERO)
                      .traverse(
                          (docs, index) -> {
                            threads.add(Thread.currentThread());
                            if (index == 3) {
                              attempts.incrementAndGet();
                              throw cause;
                            }
                          }),
              "batch 3",
              "mail server is down");

      assertThat(failure.getCause()).isSameAs(cause);
      assertThat(attempts).hasValue(2);
      assertThat(threads).allMatch(thread -> thread == Thread.currentThread() || !thread.isAlive());
    }
  }

  @Test
  void aPauseHoldsTheWalkUntilAnInterruptEndsIt() {
    for (Traverser pausing :
        List.of(
            traverser.withPauseBetweenDocs(Duration.ofHours(1)),
            traverser.withBatchSize(1).withPauseBetweenBatches(Duration.ofHours(1)))) {
      Thread caller = Thread.currentThread();
      AtomicInteger seen = new AtomicInteger();

      Project.fails(
          ErrorCode.INTERRUPTED,
          () ->
              pausing.traverseEach(
                  doc -> {
                    seen.incrementAndGet();
                    CompletableFuture.delayedExecutor(300, TimeUnit.MILLISECONDS)
                        .execute(caller::interrupt);
                  }));

      assertThat(Thread.interrupted()).isTrue();
      assertThat(seen).hasValue(1);
    }
  }

  @Test
  void badSettingsAreRefusedWithTheValueAndTheRange() {
    assertThatThrownBy(() -> traverser.withBatchSize(0))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessage("batchSize is 0, and must be from 1 to 10,000");
    assertThatThrownBy(() -> traverser.withConcurrency(1001))
        .hasMessage("concurrency is 1001, and must be from 1 to 1,000");
    assertThatThrownBy(() -> traverser.withMaxDocCount(-1))
        .hasMessage("maxDocCount is -1, and must be 0 or more");
    assertThatThrownBy(() -> traverser.withRetries(1, Duration.ofSeconds(-1)))
        .hasMessage("delay is PT-1S, and must be from 0s to 24h");
  }

  private static List<Object> plain(Stream<QueryDocumentSnapshot> docs) {
    return docs.<Object>map(doc -> List.of(doc.getReference(), doc.getData())).toList();
  }
}
