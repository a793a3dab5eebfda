package io.github.emberway.endtoend.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.FieldValue;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.Value;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.model.ServiceModel;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.grpc.Status;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Overload, hot documents, and a service that is slow to start. */
class ContentionTest {
  private static final DatabaseInfo OPTIMISTIC = new DatabaseInfo(false, true, false);

  @RegisterExtension final Project project = Project.on(new ModelServer(OPTIMISTIC));

  @Test
  void overloadThatComesAsAbortedSlowsTheRunDown() throws Exception {
    ServiceModel.Capacity capacity =
        new ServiceModel.Capacity(
            Limits.MAX_COMMIT_BYTES, 600, Long.MAX_VALUE, Duration.ofSeconds(270));
    try (Project slow = Project.on(new ModelServer(DatabaseInfo.STANDARD, capacity))) {
      for (int from = 0; from < 2_000; from += 500) {
        Map<String, Map<String, Value>> some = new HashMap<>();
        IntStream.range(from, from + 500)
            .forEach(i -> some.put(TestDatabase.counter(i), Map.of("n", Values.of(i))));
        slow.db().load(some);
        Thread.sleep(850);
      }
      slow.write("V1__a.yaml", Project.ADD_ONE);
      FaultProxy proxy = slow.db().proxy();

      slow.configure(proxy).batchSize(50).load().migrate();

      slow.db().assertEachGrewByOne(2_000);
      assertThat(proxy.requests(CommitRequest.class)).as("40 would do").hasSizeLessThan(300);
    }
  }

  @Test
  void aHotDocumentIsChangedOnceThoughNothingLocksIt() {
    project.db().loadCounters(20);
    project.write("V1__a.yaml", Project.ADD_ONE);
    AtomicInteger writes = new AtomicInteger();
    FaultProxy proxy = beatenBy(() -> writes.get() < 12 && writes.incrementAndGet() > 0);

    project.configure(proxy).load().migrate();

    project.db().assertEachGrewByOne(20);
    assertThat(project.db().data(TestDatabase.counter(7))).containsEntry("visits", 12L);
    assertThat(proxy.requests(CommitRequest.class))
        .anyMatch(commit -> !commit.getTransaction().isEmpty());
  }

  @Test
  @Tag("slow") // It waits out the minute of retries.
  void aDocumentThatIsAlwaysWrittenFirstIsNamed() {
    project.db().loadCounters(20);
    project.write("V1__a.yaml", Project.ADD_ONE);

    Project.fails(
        ErrorCode.DATABASE_ERROR,
        project.configure(beatenBy(() -> true)).load()::migrate,
        TestDatabase.counter(7),
        "optimistic");
    project.emberway().migrate();

    project.db().assertEachGrewByOne(20);
  }

  @Test
  void anInvalidTransactionHasOnlyEnded() {
    project.db().loadCounters(1);
    project.write("V1__a.yaml", Project.ADD_ONE);
    FaultProxy proxy = project.db().proxy();
    Iterator<Status> faults =
        List.of(
                Status.FAILED_PRECONDITION,
                Status.INVALID_ARGUMENT.withDescription("Invalid transaction."))
            .iterator();
    proxy.onBatch(
        (request, forward) -> {
          if (faults.hasNext()) {
            throw faults.next().asRuntimeException();
          }
          return forward.get();
        });

    project.configure(proxy).load().migrate();

    project.db().assertEachGrewByOne(1);
  }

  @Test
  void aColdStartIsWaitedFor() {
    FaultProxy proxy = project.db().proxy();
    Emberway emberway = project.write("V1__a.yaml", Project.ADD_ONE).configure(proxy).load();
    AtomicBoolean cold = new AtomicBoolean(true);
    proxy.beforeEveryCall(
        request -> {
          if (cold.getAndSet(false)) {
            Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(3_200));
            throw FaultProxy.error(Status.UNAVAILABLE, "warming up");
          }
        });

    assertThat(emberway.info().migrations()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Firestore in Datastore Mode database projects/p-index/databases/(default)",
        "Cloud Datastore projects"
      })
  void datastoreModeGetsAPlainMessage(String words) {
    FaultProxy proxy = project.db().proxy();
    proxy.beforeEveryCall(
        request -> {
          throw FaultProxy.error(
              Status.FAILED_PRECONDITION,
              "The Cloud Firestore API is not available for " + words + ".");
        });

    Project.fails(
        ErrorCode.DATABASE_ERROR,
        project.write("V1__a.yaml", Project.ADD_ONE).configure(proxy).load()::migrate,
        "is in Datastore mode",
        "Native mode");
  }

  /**
   * While it is busy, the application writes one document just before each of our commits to it.
   */
  private FaultProxy beatenBy(BooleanSupplier busy) {
    FaultProxy proxy = project.db().proxy();
    proxy.onBatch(
        (request, forward) -> {
          if (FaultProxy.dataPaths(request).contains(TestDatabase.counter(7))
              && busy.getAsBoolean()) {
            TestDatabase.get(
                project
                    .db()
                    .client()
                    .document(TestDatabase.counter(7))
                    .update("visits", FieldValue.increment(1)));
          }
          return forward.get();
        });
    return proxy;
  }
}
