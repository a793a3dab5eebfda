package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.firestore.v1.Value;
import io.github.emberway.BackgroundMigration;
import io.github.emberway.EmbeddedDatabase;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.MigrationState;
import io.github.emberway.RunInfo;
import io.github.emberway.UndoResult;
import io.github.emberway.internal.history.RunnerName;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Fields;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SteeringTest {
  private static final int COUNT = 400;

  @RegisterExtension
  final Project project =
      new Project().write("V1__add_one.yaml", "reversible: true\n" + Project.ADD_ONE);

  private final TestDatabase db = project.db();
  private final Emberway operator = project.emberway();

  @BeforeEach
  void load() {
    db.loadCounters(COUNT);
  }

  @Test
  void aPausedRunWritesNothingKeepsItsLockAndGoesOnUnderTheThrottle() {
    BackgroundMigration run =
        project
            .configure()
            .maxWritesPerSecond(5)
            .lease(Duration.ofSeconds(3))
            .load()
            .migrateInBackground();
    await().until(() -> run.documentsWritten() > 0);

    assertThat(operator.pause().toText()).contains("has stopped writing");
    Map<String, Long> atThePause = db.growth();
    RunInfo info = operator.info().run();
    assertThat(info.pausedBy()).contains(RunnerName.name());
    assertThat(info.documentsPerSecond()).hasValue(0);
    assertThat(info.timeLeft().orElseThrow()).isGreaterThan(Duration.ofSeconds(30));
    assertThat(operator.plan().warnings())
        .anyMatch(warning -> warning.contains("would wait for resume"));
    await().during(Duration.ofSeconds(4)).until(() -> db.growth().equals(atThePause));
    assertThat(project.states()).containsExactly(MigrationState.RUNNING);

    operator.throttle(2_000);
    assertThat(operator.info().toText())
        .contains("throttled to 2,000 writes", "paused by", "left.");
    operator.resume();
    await().until(run.result()::isDone);

    db.assertEachGrewByOne(COUNT);
    assertThat(operator.info().run().maxWritesPerSecond()).isEmpty();
  }

  @Test
  void pauseWaitsForTheCommitUnderWay() throws Exception {
    FaultProxy proxy = db.proxy();
    CountDownLatch sent = new CountDownLatch(1);
    CountDownLatch arrives = new CountDownLatch(1);
    proxy.onBatch(
        (request, forward) -> {
          sent.countDown();
          arrives.await();
          return forward.get();
        });
    BackgroundMigration run =
        project.configure(proxy).batchSize(10).concurrency(1).load().migrateInBackground();
    sent.await();

    Project.fails(
        ErrorCode.LOCK_TIMEOUT,
        project.configure().lockWait(Duration.ZERO).load()::pause,
        "has not stopped",
        "stays stored");
    arrives.countDown();
    operator.pause();

    assertThat(db.growth().values()).filteredOn(growth -> growth == 1).hasSize(10);
    run.stop();
    assertThat(project.states()).containsExactly(MigrationState.INTERRUPTED);
  }

  @Test
  void aRunnerThatStartsUnderAPauseWaitsAndOneWithNothingPendingMakesOneQuery() {
    assertThat(operator.pause().toText()).contains("No runner is running");
    Emberway hasty = project.configure().lockWait(Duration.ZERO).load();
    project.refuses(
        ErrorCode.LOCK_TIMEOUT, hasty::migrate, "paused by " + RunnerName.name(), "Run resume");

    BackgroundMigration patient = hasty.migrateInBackground();
    await().during(Duration.ofMillis(500)).until(() -> !patient.result().isDone());
    operator.resume();
    patient.result().join();
    db.assertEachGrewByOne(COUNT);

    operator.pause();
    FaultProxy proxy = db.proxy();
    project.configure(proxy).load().migrate();
    assertThat(proxy.requests()).hasSize(1);
    project.refuses(ErrorCode.LOCK_TIMEOUT, hasty::undo, "paused by");
  }

  @Test
  void anUndoIsSteeredToo() {
    operator.migrate();
    CompletableFuture<UndoResult> undo =
        CompletableFuture.supplyAsync(
            project.configure().maxWritesPerSecond(5).load()::undo,
            task -> new Thread(task).start());
    await().until(() -> db.growth().containsValue(0L));

    operator.pause();
    Map<String, Long> atThePause = db.growth();
    await().during(Duration.ofMillis(1_500)).until(() -> db.growth().equals(atThePause));
    operator.throttle(2_000);
    operator.resume();

    await().until(undo::isDone);
    assertThat(db.growth().values()).containsOnly(0L);
  }

  @Test
  void aThrottleOutlivesAStopAndIsNotKeptForARunThatHasNotBegun() {
    assertThat(operator.throttle(5).warnings())
        .singleElement()
        .asString()
        .contains("No run is under way");
    project.refuses(ErrorCode.INVALID_SETTING, operator::throttle, "needs maxWritesPerSecond");
    BackgroundMigration first =
        project.configure().maxWritesPerSecond(1).load().migrateInBackground();
    await().until(() -> first.documentsWritten() > 0);
    first.stop();

    operator.throttle(3);
    BackgroundMigration second = operator.migrateInBackground();
    await().until(() -> second.documentsWritten() > 0);
    second.stop();

    assertThat(second.documentsWritten()).isLessThan(COUNT / 4);
    assertThat(operator.info().run().maxWritesPerSecond()).hasValue(3);
  }

  record V2__Own_code(CountDownLatch entered, CountDownLatch leaves) implements Migration {
    @Override
    public void migrate(MigrationContext context) throws Exception {
      entered.countDown();
      leaves.await();
      context.firestore().document("log/before").set(Map.of("a", 1)).get();
      context.collection("items").update(Map.of("b", 1));
    }
  }

  @Test
  void aJavaMigrationsOwnCodeDoesNotCountAsStopped() throws Exception {
    V2__Own_code java = new V2__Own_code(new CountDownLatch(1), new CountDownLatch(1));
    BackgroundMigration run = project.configure().migrations(java).load().migrateInBackground();
    java.entered().await();

    Project.fails(
        ErrorCode.LOCK_TIMEOUT,
        project.configure().lockWait(Duration.ZERO).load()::pause,
        "own code");
    java.leaves().countDown();
    operator.pause();

    assertThat(db.data("log/before")).isNotNull();
    assertThat(db.data(TestDatabase.counter(0))).doesNotContainKey("b");
    operator.resume();
    assertThat(run.result().join().applied()).hasSize(2);
  }

  @Test
  void theRampsAreSavedForTheNextRun() {
    project.configure().rampUp(true).load().migrate();
    String control = "_migrations/_control/_emberway/control";
    List<Value> saved = Values.elements(db.everything().get(control).getFieldsOrThrow("ramps"));
    assertThat(saved)
        .extracting(ramp -> Values.fields(ramp).get("of").getStringValue())
        .containsExactly("all items", "writes items");
    project.write(
        "V2__many.yaml",
        "steps: ["
            + "{collection: items, derive: {n: doc.n + 1}}, ".repeat(3)
            + "{collection: items, copyTo: \"'other/' + id\"}]");

    // As if the first run had gone on for half an hour.
    db.rpc()
        .commitRepeatable(
            Writes.patch(
                db.rpc().name(control),
                Map.of(
                    "ramps",
                    Values.array(
                        saved.stream()
                            .map(
                                ramp ->
                                    Values.map(
                                        Fields.force(
                                            Values.fields(ramp),
                                            FieldName.of("rate"),
                                            Values.of(4_000))))
                            .toList()))));
    project.configure().rampUp(true).load().migrate();

    assertThat(Values.elements(db.everything().get(control).getFieldsOrThrow("ramps")))
        .extracting(
            ramp ->
                Values.fields(ramp).get("of").getStringValue()
                    + " "
                    + Values.fields(ramp).get("rate").getIntegerValue())
        .containsExactly(
            "all items 4000", "all other 500", "writes items 4000", "writes other 500");
  }

  @Test
  void anEmbeddedFileThatIsOpenElsewhereCannotBeSteered(@TempDir Path folder) {
    try (EmbeddedDatabase open = EmbeddedDatabase.open(folder.resolve("a.db"))) {
      Project.fails(
          ErrorCode.INVALID_SETTING,
          Emberway.configure().embedded(folder.resolve("a.db")).load()::pause,
          "only one process");
      assertThat(Emberway.configure().firestore(open.firestore()).load().pause().toJson())
          .contains("\"paused\": true");
    }
  }
}
