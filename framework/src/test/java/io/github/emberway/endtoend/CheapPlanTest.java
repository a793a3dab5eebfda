package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.MigrationInfo;
import io.github.emberway.internal.planreport.PlanFindings;
import io.github.emberway.internal.planreport.PlanReport;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.testing.TestServer;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class CheapPlanTest {
  private static final int COUNT = 2_000;
  private static final String ADD_ONE = "{collection: items, derive: {n: doc.n + 1}}";

  @RegisterExtension
  final Project project = new Project(new TestDatabase(TestServer.sandboxHost()));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ADD, ADD, ADD, ADD, ADD",
        "{collection: items, assert: doc.n >= 0}, {collection: items, where: doc.n % 2 == 0,"
            + " delete: true}, ADD, {collection: items, moveTo: \"'other/' + id\"}",
        "{collection: items, query: [{field: kind, eq: 0}], update: {kind: 1}}, ADD, {collection:"
            + " items, query: [{field: kind, eq: 1}], delete: true}",
        "{collection: items, query: [{field: kind, in: [0, 1]}], update: {a: 1}}, {collection:"
            + " items, query: [{field: kind, in: [1, 2]}], update: {kind: 0}}",
        "{collectionGroup: items, update: {a: 1}}, {collection: items, lookup: {first:"
            + " \"'items/item_00000'\"}, derive: {b: first.a}}"
      })
  void eachDocumentIsReadOnceAndTheCountsAreThoseOfTheRealRun(String steps) {
    TestDatabase db = project.db();
    db.load(
        IntStream.range(0, COUNT)
            .boxed()
            .collect(
                Collectors.toMap(
                    TestDatabase::counter,
                    i -> Map.of("n", Values.of((long) i), "kind", Values.of(i % 3L)))));
    project.write("V1__steps.yaml", "steps: [" + steps.replace("ADD", ADD_ONE) + "]");
    FaultProxy proxy = db.proxy();
    AtomicLong reads = proxy.countItemReads();

    PlanFindings plan = ((PlanReport) project.configure(proxy).batchSize(100).load().plan()).plan();
    MigrationInfo real = project.emberway().migrate().applied().get(0);

    assertThat(reads.get()).isBetween((long) COUNT, COUNT * 11L / 10);
    assertThat(plan.ownBill().reads()).isGreaterThan(reads.get());
    assertThat(plan.documents().read()).isEqualTo(real.documentsRead());
    assertThat(plan.documents().changed() + plan.documents().deleted())
        .isEqualTo(real.documentsWritten());
    assertThat(plan.billed().reads()).isGreaterThanOrEqualTo(real.documentsRead());
  }
}
