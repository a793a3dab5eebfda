package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.cloud.firestore.FieldValue;
import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.Value;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.traverse.Migrator;
import io.github.emberway.traverse.MigratorResult;
import io.grpc.Status;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class JavaMigrationTest {
  @RegisterExtension final Project project = new Project();
  private final TestDatabase db = project.db();

  @BeforeEach
  void load() {
    db.loadCounters(30);
    project.given("{log/a: {n: 0}}");
  }

  @Test
  void finishedStepsAreSkippedOnResumeAndKeepTheirResults() {
    List<Object> seen = new ArrayList<>();
    Function<Long, Migration> failingAt =
        bad ->
            context -> {
              seen.add(
                  List.of(context.now(), addOne(context.collection("log")).migratedDocCount()));
              context
                  .query(
                      context.firestore().collection("items").whereNotEqualTo("n", context.now()))
                  .withBatchSize(10)
                  .withConcurrency(1)
                  .updateWithDerivedData(
                      item -> Map.of("n", item.getLong("n") + 1 + 0 / (item.getLong("n") - bad)));
            };

    EmberwayException failure =
        Project.fails(
            ErrorCode.DOCUMENT_FAILED,
            with(failingAt.apply(25L))::migrate,
            "JavaMigrationTest.java:",
            "items/item_00025",
            "ArithmeticException",
            "20 documents are done");
    with(failingAt.apply(-1L)).migrate();

    assertThat(failure).hasCauseInstanceOf(ArithmeticException.class);
    assertThat(seen).hasSize(2).containsOnly(seen.get(0));
    assertThat(db.data("log/a")).containsEntry("n", 1L);
    db.assertEachGrewByOne(30);
  }

  @Test
  void otherStepsOnResumeAreRefused() {
    Project.fails(
        ErrorCode.CALLBACK_FAILED,
        with(
                context -> {
                  addOne(context.collection("log"));
                  addOne(context.collection("items"));
                  throw new IOException("disk full");
                })
            ::migrate,
        "V1__Scripted.java:",
        "disk full");
    Map<String, Map<String, Value>> before = db.contents();

    Project.fails(
        ErrorCode.PROGRESS_MISMATCH,
        with(context -> addOne(context.collection("items")))::migrate,
        "step 1 is not the step",
        "restart");
    Project.fails(
        ErrorCode.PROGRESS_MISMATCH,
        with(context -> context.collection("log").deleteDocuments())::migrate,
        "step 1");
    Project.fails(
        ErrorCode.PROGRESS_MISMATCH,
        with(context -> addOne(context.collection("log")))::migrate,
        "asked for 1 step");

    assertThat(db.contents()).isEqualTo(before);
  }

  @Test
  void aNameTellsLikeStepsApart() {
    Project.fails(
        ErrorCode.CALLBACK_FAILED,
        with(
                context -> {
                  addOne(context.collection("log").withName("first"));
                  throw new IOException("disk full");
                })
            ::migrate);

    Project.fails(
        ErrorCode.PROGRESS_MISMATCH,
        with(context -> addOne(context.collection("log").withName("put before it")))::migrate,
        "its name differs");
  }

  @Test
  void noLateCommitLandsAfterAnEarlyExit() {
    FaultProxy proxy = db.proxy();
    db.loadCounters(1_500);
    AtomicReference<Supplier<CommitResponse>> late = new AtomicReference<>();
    AtomicReference<String> stuck = new AtomicReference<>();
    proxy.onBatch(
        (request, forward) -> {
          String range = Writes.name(request.getWrites(0));
          if (stuck.compareAndSet(null, range) || range.equals(stuck.get())) {
            late.set(forward);
            throw FaultProxy.error(Status.DEADLINE_EXCEEDED, "still on its way");
          }
          return forward.get();
        });

    // A limit makes two listed ranges, which are worked side by side.
    V1__Scripted.doing(
            project,
            context -> {
              long written =
                  addOne(
                          context
                              .collection("items")
                              .withMaxDocCount(1_500)
                              .withConcurrency(2)
                              .withExitEarly((docs, index) -> true))
                      .migratedDocCount();
              assertThatThrownBy(late.get()::get).hasMessageContaining("FAILED_PRECONDITION");
              assertThat(db.growth().values().stream().mapToLong(growth -> growth).sum())
                  .isEqualTo(written);
            })
        .firestore(db.through(proxy))
        .load()
        .migrate();
  }

  @Test
  void catchingAFailedStepDoesNotMarkTheMigrationApplied() {
    Emberway emberway =
        with(
            context -> {
              assertThatThrownBy(() -> context.collection("items").update(Map.of("n.inner", 1)))
                  .isInstanceOf(EmberwayException.class);
            });

    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate, "n is an integer");

    assertThat(db.data("_migrations/V1")).containsEntry("state", "FAILED");
  }

  @Test
  void aStepFromAnotherThreadIsRefused() {
    Project.fails(
        ErrorCode.CALLBACK_FAILED,
        with(
                context ->
                    CompletableFuture.runAsync(
                            () -> addOne(context.collection("log")),
                            task -> new Thread(task).start())
                        .join())
            ::migrate,
        "another thread");

    assertThat(db.data("log/a")).containsEntry("n", 0L);
  }

  @Test
  void onlyADeclaredChecksumIsChecked() {
    record Declaring(String checksum) implements Migration {
      @Override
      public void migrate(MigrationContext context) {}
    }
    with(new Declaring("one")).migrate();

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        with(new Declaring("two"))::migrate,
        "V1__Scripted has changed");
  }

  @Test
  void theContextGivesParamsAndThePlainClient() {
    V1__Scripted.doing(
            project,
            context -> context.firestore().document("config/app").set(context.params()).get())
        .params(Map.of("tenant", "acme"))
        .load()
        .migrate();

    assertThat(db.data("config/app")).isEqualTo(Map.of("tenant", "acme"));
  }

  private Emberway with(Migration migration) {
    return V1__Scripted.doing(project, migration).load();
  }

  private static MigratorResult addOne(Migrator migrator) {
    return migrator.update(Map.of("n", FieldValue.increment(1)));
  }
}
