package io.github.emberway.traverse;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.CollectionReference;
import com.google.cloud.firestore.DocumentReference;
import com.google.cloud.firestore.FieldPath;
import com.google.cloud.firestore.FieldValue;
import com.google.cloud.firestore.Query;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.cloud.firestore.SetOptions;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.github.emberway.ErrorCode;
import io.github.emberway.SkippedDocument;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.grpc.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MigratorTest {
  private static final Map<String, Object> ADD_ONE = Map.of("n", FieldValue.increment(1));

  @RegisterExtension final Project project = new Project();
  private final TestDatabase db = project.db();
  private final CollectionReference items = db.client().collection("items");

  /** A POJO. */
  public static final class Address {
    public String city = "Oslo";

    @com.google.cloud.firestore.annotation.PropertyName("zip_code")
    public int zip = 150;
  }

  @Test
  void limitTenMigratesTenDocuments() {
    db.loadCounters(50);

    MigratorResult result =
        Migrator.of(items.orderBy("n", Query.Direction.DESCENDING).offset(5).limit(10))
            .withBatchSize(3)
            .update(Map.of("n", -1));

    assertThat(List.of(result.readDocCount(), result.migratedDocCount())).containsOnly(10L);
    assertThat(Maps.filterValues(db.growth(), growth -> growth != 0).keySet())
        .containsExactlyElementsOf(
            IntStream.range(35, 45).mapToObj(TestDatabase::counter).toList());
  }

  @Test
  void aLimitHoldsAcrossAResumeThoughTheFirstDocumentsNoLongerMatch() {
    db.loadCounters(50);
    Migrator firstTen =
        Migrator.of(items.whereGreaterThanOrEqualTo("n", 0))
            .withMaxDocCount(10)
            .withBatchSize(4)
            .withName("ten");

    Project.fails(
        ErrorCode.CALLBACK_FAILED,
        () -> firstTen.withAfterBatch(MigratorTest::fail).deleteDocuments());

    assertThat(firstTen.deleteDocuments().migratedDocCount()).isEqualTo(10);
    assertThat(db.growth()).hasSize(40);
  }

  @Test
  void priceTimes100WherePriceIsPositiveChangesEachOnce() {
    project.given(
        "{items/a: {price: 1}, items/b: {price: 2}, items/c: {price: 3}, items/d: {price: 0}}");

    Migrator.of(items.whereGreaterThan("price", 0))
        .withBatchSize(1)
        .updateWithDerivedData(item -> Map.of("price", item.getLong("price") * 100));

    project.assertContents(
        "{items/a: {price: 100}, items/b: {price: 200}, items/c: {price: 300}, items/d: {price:"
            + " 0}}");
    assertThat(db.everything()).as("a run with no name clears up").hasSize(4);
  }

  @Test
  void cursorsAndProjectionsAreHonoured() {
    project.given(
        "{items/a: {n: 1, old: x}, items/b: {n: 2, old: x}, items/c: {n: 3, old: x}, items/d: {old:"
            + " x}}");

    Migrator.of(items.orderBy("n").startAfter(1).endAt(2).select("n"))
        .withPredicate(item -> !item.contains("old"))
        .renameField("old", "new");

    project.assertContents(
        "{items/a: {n: 1, old: x}, items/b: {n: 2, new: x}, items/c: {n: 3, old: x}, items/d: {old:"
            + " x}}");
  }

  @Test
  void sentinelsPathsAndPojosWorkAsInTheSdk() {
    Map<String, Object> fields =
        Map.of(
            "n",
            FieldValue.increment(1.5),
            "gone",
            FieldValue.delete(),
            "tags",
            FieldValue.arrayUnion("b", new Date(5)),
            "m.x",
            FieldValue.arrayRemove(1),
            "home",
            new Address(),
            "v",
            FieldValue.vector(new double[] {1}),
            "at",
            com.google.cloud.Timestamp.ofTimeSecondsAndNanos(1, 123_456_789),
            "ref",
            items.document("x"));
    Map<String, Object> merged =
        Map.of(
            "m",
            Map.of("y", FieldValue.increment(1), "k", FieldValue.delete()),
            "a.b",
            1,
            "empty",
            Map.of());
    String data =
        "{n: 1, gone: 1, tags: [a], m: {x: [1, 2], k: 1}, home: {street: s}, empty: {a: 1}}";
    project.given("{items/a: %s, sdk/a: %s}".formatted(data, data));
    DocumentReference twin = db.client().document("sdk/a");
    Migrator migrator = Migrator.of(items);
    Map<Runnable, Supplier<Future<?>>> pairs =
        ImmutableMap.of(
            () -> migrator.update(fields), () -> twin.update(fields),
            () ->
                    migrator.updateWithDerivedData(
                        item -> Collections.singletonMap(FieldPath.of("x.y", "z"), null)),
                () -> twin.update(FieldPath.of("x.y", "z"), null),
            () -> migrator.set(merged, SetMode.MERGE), () -> twin.set(merged, SetOptions.merge()),
            () -> migrator.deleteFields(List.of(FieldPath.of("a.b"), "m.x")),
                () ->
                    twin.update(
                        FieldPath.of("a.b"), FieldValue.delete(), "m.x", FieldValue.delete()),
            () -> migrator.setWithDerivedData(item -> new Address(), SetMode.REPLACE),
                () -> twin.set(new Address()));

    pairs.forEach(
        (ours, theirs) -> {
          ours.run();
          TestDatabase.get(theirs.get());
          assertThat(db.contents().get("items/a")).isEqualTo(db.contents().get("sdk/a"));
        });
    migrator.update(Map.of("stamp.at", FieldValue.serverTimestamp()));
    assertThat(TestDatabase.get(items.document("a").get()).getTimestamp("stamp.at")).isNotNull();
  }

  @Test
  void predicatesCombineAndNoChangeIsNoWrite() {
    db.loadCounters(12);

    MigratorResult result =
        Migrator.of(items)
            .withPredicate(item -> item.getLong("n") % 2 == 0)
            .withPredicate(item -> item.getLong("n") > 2)
            .updateWithDerivedData(
                item ->
                    Map.of(4L, Map.of(), 6L, Map.of("n", 6), 8L, Map.of("n", 9))
                        .get(item.getLong("n")));

    assertThat(List.of(result.readDocCount(), result.matchedDocCount(), result.migratedDocCount()))
        .containsExactly(12L, 4L, 1L);
  }

  @Test
  void copiesMovesAndConflicts() {
    project.given("{items/a: {n: 1}, items/b: {n: 2}, old/a: {n: 9}}");
    Function<QueryDocumentSnapshot, DocumentReference> old =
        item -> db.client().document("old/" + item.getId());

    Migrator.of(items)
        .withBatchSize(1)
        .copyTo(item -> item.getId().equals("b") ? null : items.document(item.getId() + "x"));
    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        () -> Migrator.of(items).moveTo(old),
        "items/a",
        "old/a",
        "no name");
    Migrator.of(items).withOnConflict(OnConflict.OVERWRITE).moveTo(old);

    project.assertContents("{old/a: {n: 1}, old/ax: {n: 1}, old/b: {n: 2}}");
    assertThat(db.everything()).hasSize(3);
  }

  @Test
  void theTwoWaysToFail() {
    db.loadCounters(30);
    Function<QueryDocumentSnapshot, Map<?, ?>> addOne =
        item -> item.getLong("n") % 13 == 12 ? Map.of("n", new Object()) : ADD_ONE;
    Migrator migrator = Migrator.of(items).withBatchSize(10).withConcurrency(1).withName("add one");

    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        () -> migrator.updateWithDerivedData(addOne),
        "MigratorTest.java:",
        TestDatabase.counter(12),
        "10 documents are done",
        "same name");
    assertThat(db.growth().values().stream().filter(growth -> growth == 1))
        .as("its batch is atomic")
        .hasSize(10);
    MigratorResult result = migrator.withSkipOnError(2).updateWithDerivedData(addOne);

    assertThat(result.migratedDocCount()).isEqualTo(28);
    assertThat(result.skipped())
        .extracting(SkippedDocument::path)
        .containsExactly(TestDatabase.counter(12), TestDatabase.counter(25));
  }

  @Test
  void aNamedRunResumesAfterACrashAndThenStaysDone() {
    db.loadCounters(500);
    FaultProxy proxy = db.proxy();
    proxy.onBatch(
        (request, forward) -> {
          forward.get();
          proxy.beforeEveryCall(
              any -> {
                throw FaultProxy.error(Status.PERMISSION_DENIED, "crashed");
              });
          throw FaultProxy.error(Status.UNAVAILABLE, "crashed");
        });
    Project.fails(
        ErrorCode.PERMISSION_DENIED,
        () ->
            Migrator.of(db.through(proxy).collection("items"))
                .withName("once")
                .withLease(Duration.ofSeconds(1))
                .update(ADD_ONE));
    Migrator migrator = Migrator.of(items).withName("once");

    assertThat(migrator.update(ADD_ONE).migratedDocCount()).isEqualTo(500);
    assertThat(migrator.update(ADD_ONE).migratedDocCount()).isEqualTo(500);
    Project.fails(ErrorCode.PROGRESS_MISMATCH, migrator::deleteDocuments, "\"once\" is taken");

    db.assertEachGrewByOne(500);
    assertThat(project.emberway().info().migrations()).as("the history does not see it").isEmpty();
  }

  @Test
  void hooksThatThrowNeverCauseABatchToBeAppliedAgain() {
    db.loadCounters(30);
    Migrator migrator =
        Migrator.of(items)
            .withBatchSize(10)
            .withConcurrency(1)
            .withRetries(3, Duration.ZERO)
            .withName("hooks");
    List<Object> seen = new ArrayList<>();

    Project.fails(
        ErrorCode.CALLBACK_FAILED,
        () -> migrator.withBeforeBatch(MigratorTest::fail).update(ADD_ONE),
        "before batch 0");
    assertThat(db.growth().values()).containsOnly(0L);
    Project.fails(
        ErrorCode.CALLBACK_FAILED,
        () -> migrator.withAfterBatch(MigratorTest::fail).update(ADD_ONE),
        "after batch 0");
    migrator
        .withAfterBatch(
            (docs, index) -> seen.add(List.of(index, docs.get(0).get("n"), docs.size())))
        .update(ADD_ONE);

    assertThat(seen).containsExactly(List.of(0, 10L, 10), List.of(1, 20L, 10));
    db.assertEachGrewByOne(30);
  }

  @Test
  void retriesAndAnEarlyExit() {
    db.loadCounters(30);
    Set<String> tried = ConcurrentHashMap.newKeySet();

    MigratorResult result =
        Migrator.of(items)
            .withBatchSize(10)
            .withPauseBetweenBatches(Duration.ofMillis(1))
            .withRetries(1, Duration.ZERO)
            .withExitEarly((docs, index) -> index == 1)
            .updateWithDerivedData(
                item -> tried.add(item.getId()) ? Map.of(1, "not a field") : ADD_ONE);

    assertThat(result.migratedDocCount()).isEqualTo(20);
    assertThat(db.everything()).hasSize(30);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEarlyExitFollowsTheQuerysOrder(boolean limited) {
    db.loadCounters(30);
    Query newestFirst = items.orderBy("n", Query.Direction.DESCENDING);

    Migrator.of(limited ? newestFirst.limit(20) : newestFirst)
        .withBatchSize(3)
        .withConcurrency(8)
        .withExitEarly((docs, index) -> index == 1)
        .deleteDocuments();

    assertThat(db.contents().values())
        .extracting(fields -> fields.get("n").getIntegerValue())
        .containsExactlyInAnyOrderElementsOf(LongStream.range(0, 24).boxed().toList());
  }

  private static void fail(List<QueryDocumentSnapshot> docs, int index) throws IOException {
    throw new IOException("the hook failed");
  }
}
