package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.Timestamp;
import com.google.cloud.firestore.BulkWriter;
import com.google.cloud.firestore.DocumentReference;
import com.google.cloud.firestore.FieldValue;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.Precondition;
import com.google.cloud.firestore.SetOptions;
import io.github.emberway.EmbeddedDatabase;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a class starts through the plain client, and does not wait for, is not lost in silence. */
class UnawaitedWritesTest {
  @RegisterExtension final Project project = new Project();
  @TempDir Path folder;

  @Test
  void transactionsEndBeforeTheMigrationDoes() throws Exception {
    List<String> warnings =
        migrate(
            context -> {
              Firestore db = context.firestore();
              for (int i = 0; i < 50; i++) {
                String path = "u/" + i;
                db.runTransaction(
                    one -> {
                      one.get(db.document(path)).get();
                      return one.set(db.document(path), Map.of("n", 1));
                    });
              }
            });

    assertThat(warnings).isEmpty();
    assertThat(count("u")).isEqualTo(50);
  }

  @Test
  void aStepSeesWhatWasStartedBeforeIt() {
    project.given("{old/a: {n: 1}, old/a/x/1: {}}");

    V1__Scripted.doing(
            project,
            context -> {
              Firestore db = context.firestore();
              BulkWriter writer = db.bulkWriter();
              writer.set(db.document("u/a"), Map.of("n", 1));
              db.recursiveDelete(db.collection("old"));
              context.collection("old").copyTo(one -> db.document("u/old"));
              context.collection("u").update(Map.of("x", 1));
            })
        .load()
        .migrate();

    project.assertContents("{u/a: {n: 1, x: 1}}");
  }

  @Test
  void aRefusedCreateOrPreconditionIsWarnedOf() {
    List<String> warnings =
        migrate(
            context -> {
              Firestore db = context.firestore();
              db.document("u/a").set(Map.of("n", 1)).get();
              db.document("u/a").create(Map.of("n", 2));
              db.document("u/a")
                  .update(Map.of("n", 3), Precondition.updatedAt(Timestamp.ofTimeMicroseconds(1)));
            });

    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("ALREADY_EXISTS", "FAILED_PRECONDITION");
  }

  @Test
  void aFailedTransactionIsWarnedOf() {
    assertThat(migrate(context -> context.firestore().runTransaction(one -> List.of().get(0))))
        .singleElement()
        .asString()
        .contains("never asked for its result");
  }

  @Test
  void unlessTheCodeHasSeenThat() {
    assertThat(
            migrate(
                context -> {
                  try {
                    context.firestore().runTransaction(one -> List.of().get(0)).get();
                  } catch (ExecutionException expected) {
                    context.firestore().document("u/a").set(Map.of()).get();
                  }
                }))
        .isEmpty();
  }

  @Test
  void aStepWithinATransactionIsRefusedAndDoesNotWaitForIt() {
    Project.fails(
        ErrorCode.CALLBACK_FAILED,
        () ->
            migrate(
                context ->
                    context
                        .firestore()
                        .runTransaction(one -> context.collection("u").deleteDocuments())
                        .get()),
        "another thread");
  }

  /** With a client of Emberway's own, which it closes at the end. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aResumedMigrationThatWritesThroughThePlainClientIsWarnedOf(boolean writes) {
    AtomicBoolean failsOnce = new AtomicBoolean(true);
    Migration migration =
        context -> {
          DocumentReference counter = context.firestore().document("u/a");
          (writes
                  ? counter.set(Map.of("n", FieldValue.increment(1)), SetOptions.merge())
                  : counter.get())
              .get();
          if (failsOnce.getAndSet(false)) {
            throw new IllegalStateException();
          }
        };
    Project.fails(ErrorCode.CALLBACK_FAILED, () -> migrate(migration));

    assertThat(migrate(migration))
        .hasSize(writes ? 1 : 0)
        .allMatch(one -> one.contains("It resumes, and writes through the plain client"));
  }

  private List<String> migrate(Migration migration) {
    return Emberway.configure()
        .embedded(folder.resolve("db"))
        .locations("filesystem:" + project.folder())
        .migrations(V1__Scripted.of(migration))
        .load()
        .migrate()
        .warnings();
  }

  private long count(String collection) throws Exception {
    try (EmbeddedDatabase db = EmbeddedDatabase.open(folder.resolve("db"))) {
      return db.firestore().collection(collection).count().get().get().getCount();
    }
  }
}
