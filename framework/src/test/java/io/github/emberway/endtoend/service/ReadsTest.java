package io.github.emberway.endtoend.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.FieldValue;
import com.google.firestore.v1.BatchGetDocumentsRequest;
import com.google.firestore.v1.RunQueryResponse;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.PlanResult;
import io.github.emberway.Result;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.model.ServiceModel;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.traverse.Migrator;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries and counts that an emulator answers, and the service refuses, cuts short or bills. */
class ReadsTest {
  private static final String BY_STATUS =
      "query: [{field: status, eq: old}], derive: {n: doc.n + 1}}]";

  private final ModelServer server =
      new ModelServer(
          DatabaseInfo.STANDARD,
          new ServiceModel.Capacity(Limits.MAX_COMMIT_BYTES, Long.MAX_VALUE, 50, Duration.ZERO));
  @RegisterExtension final Project project = Project.on(server);

  @Test
  void aWildcardPathWithNoGroupIndexIsTestedHere() {
    givenPosts();
    project.write("V1__a.yaml", "steps: [{collection: users/*/posts, " + BY_STATUS);

    PlanResult plan = project.emberway().plan();
    PlanResult sampled = project.configure().sample(1).load().plan();
    MigrateResult result = project.emberway().migrate();

    assertThat(List.of(plan, sampled, result))
        .allSatisfy(
            one ->
                assertThat(one.warnings())
                    .filteredOn(text -> text.contains("index"))
                    .singleElement()
                    .asString()
                    .contains("posts (status"));
    assertThat(List.of(plan, sampled)).allMatch(Result::isSuccess);
    project.assertContents(
        "{users/a/posts/1: {status: old, n: 1}, users/b/posts/2: {status: new, n: 0}}");
  }

  @Test
  void aWildcardPathUsesTheGroupIndexThatThereIs() {
    givenPosts();
    server.index("posts", true, "status");
    project.write("V1__a.yaml", "steps: [{collection: users/*/posts, " + BY_STATUS);

    MigrateResult result = project.emberway().migrate();

    assertThat(result.warnings()).isEmpty();
    assertThat(result.applied().get(0).documentsRead()).isEqualTo(1);
  }

  @Test
  void aCollectionGroupFailsWithTheIndexEvenIfTheServerNamesNone() {
    givenPosts();
    project.write("V1__a.yaml", "steps: [{collectionGroup: posts, " + BY_STATUS);
    FaultProxy silent = project.db().proxy();
    silent.onQuery(
        (request, forward) -> {
          if (request.getStructuredQuery().hasWhere()) {
            throw Status.FAILED_PRECONDITION.asRuntimeException();
          }
          return forward.get();
        });

    Project.fails(ErrorCode.MISSING_INDEX, project.emberway()::migrate, "posts (status");
    Project.fails(
        ErrorCode.MISSING_INDEX, project.configure(silent).load()::migrate, "posts (status");
    project.assertContents(
        "{users/a/posts/1: {status: old, n: 0}, users/b/posts/2: {status: new, n: 0}}");
  }

  @Test
  void aCountThatTimesOutCostsOnlyTheEstimate() {
    project.db().loadCounters(300);
    project.write(
        "V1__a.yaml",
        "steps: [{collection: items, query: [{field: n, gte: 0}], derive: {n: doc.n + 1}}]");

    PlanResult plan = project.configure().sample(10).load().plan();
    project.emberway().migrate();

    assertThat(plan.isSuccess()).isTrue();
    assertThat(plan.warnings()).anyMatch(warning -> warning.contains("could not be counted"));
    project.db().assertEachGrewByOne(300);
  }

  @Test
  void aListingNeedsNoTransactionAndSeesOneMoment() {
    project.db().loadCounters(2_100);
    FaultProxy proxy = project.db().proxy();
    proxy.onQuery(
        (request, forward) -> {
          if (request.getStructuredQuery().getStartAt().getValuesCount() == 2) {
            // A later page of the listing would meet the first document again.
            project.db().put(TestDatabase.counter(0), Map.of("n", 2_050));
          }
          return forward.get();
        });

    Migrator.of(project.db().through(proxy).collection("items").orderBy("n").limit(5_000))
        .update(Map.of("times", FieldValue.increment(1)));

    assertThat(project.db().contents().values())
        .hasSize(2_100)
        .allMatch(fields -> fields.get("times").getIntegerValue() == 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void largeDocumentsAreBilledOnce(boolean plan) {
    for (int i = 0; i < 120; i++) {
      project.db().load(Map.of("items/" + i, Map.of("text", Values.of("x".repeat(150_000)))));
    }
    project.write("V1__a.yaml", "steps: [{collection: items, derive: {n: size(doc.text)}}]");
    FaultProxy proxy = project.db().proxy();
    AtomicLong billed = new AtomicLong();
    proxy.onQuery(
        (request, forward) -> {
          List<RunQueryResponse> answer = forward.get().toList();
          if (request.getStructuredQuery().getFrom(0).getCollectionId().equals("items")) {
            // The server's own count would take in the reads that look for a pause meanwhile.
            billed.addAndGet(
                Math.max(
                    1,
                    answer.stream()
                        .mapToLong(one -> one.getSkippedResults() + (one.hasDocument() ? 1 : 0))
                        .sum()));
          }
          return answer.stream();
        });
    Emberway emberway = project.configure(proxy).concurrency(1).load();

    (plan ? (Runnable) emberway::plan : (Runnable) emberway::migrate).run();

    assertThat(billed).as("an empty answer is billed as one read").hasValueBetween(120, 121);
    assertThat(proxy.requests(BatchGetDocumentsRequest.class))
        .noneMatch(get -> get.toString().contains("/items/"));
  }

  private void givenPosts() {
    project.given("{users/a/posts/1: {status: old, n: 0}, users/b/posts/2: {status: new, n: 0}}");
  }
}
