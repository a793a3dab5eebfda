package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.cloud.firestore.FieldValue;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.Value;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationState;
import io.github.emberway.PlanResult;
import io.github.emberway.SkippedDocument;
import io.github.emberway.UndoResult;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.grpc.Status;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UndoTest {
  @RegisterExtension final Project project = new Project();
  private final TestDatabase db = project.db();
  private final FaultProxy proxy = db.proxy();

  @Test
  void laterEditsOfTheApplicationAreLeftAloneAndListed() {
    project.given(
        "{p/a: {n: 1, old: x}, p/b: {n: 1, old: x}, p/c: {n: 1}, gone/a: {n: 1}, gone/b: {n: 1},"
            + " src/a: {n: 1}, src/b: {n: 1}}");
    reversible(
            "V1__a.yaml",
            "{collection: p, do: [{update: {n: 2}}, {rename: {old: new}}]}, {collection: gone,"
                + " delete: true}, {collection: src, moveTo: \"'dst/' + id\"}")
        .migrate();
    project.given(
        "{p/a: {n: 2, new: x, extra: 1}, p/b: {n: 7, new: x}, gone/b: {n: 7}, dst/b: {n: 7}}");
    TestDatabase.get(db.client().document("p/c").delete());

    assertThat(project.emberway().info().toText()).contains("Keeps a journal of 7 documents");
    UndoResult result = project.emberway().undo();

    project.assertContents(
        "{p/a: {n: 1, old: x, extra: 1}, p/b: {n: 7, old: x}, gone/a: {n: 1}, gone/b: {n: 7},"
            + " src/a: {n: 1}, src/b: {n: 1}, dst/b: {n: 7}}");
    assertThat(result.undone().get(0).skipped())
        .extracting(SkippedDocument::path)
        .containsExactly("dst/b", "gone/b", "p/b", "p/c");
    assertThat(result.toText()).contains("p/b: Changed after the migration, and left alone: n.");
    assertThat(project.states()).containsExactly(MigrationState.PENDING);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 200})
  void aMovedDocumentStaysWhenItsOldPathIsTaken(int batchSize) {
    project.given("{src/a: {n: 1}, src/b: {n: 2}}");
    reversible("V1__a.yaml", "{collection: src, moveTo: \"'dst/' + id\"}").migrate();
    project.given("{src/a: {lastSeen: today}}");

    UndoResult result = project.configure().batchSize(batchSize).load().undo();

    project.assertContents("{src/a: {lastSeen: today}, dst/a: {n: 1}, src/b: {n: 2}}");
    assertThat(result.toText()).contains("dst/a: The migration moved it here");
  }

  @Test
  void aFieldThatTheApplicationHasPutBackIsListed() {
    project.given("{p/a: {tier: free}}");
    reversible("V1__a.yaml", "{collection: p, update: {tier: basic}}").migrate();
    project.given("{p/a: {tier: free}}");

    assertThat(project.emberway().undo().toText()).contains("left alone: tier");
  }

  @Test
  void repeatingAnUndoThatFailedWhileClearingUpSparesTheMigrationBefore() {
    project.given("{p/a: {n: 0}}");
    reversible("V1__a.yaml", "{collection: p, update: {n: 1}}");
    reversible("V2__b.yaml", "{collection: p, update: {n: 2}}").migrate();
    proxy.onCommit(
        (request, forward) -> {
          if (request.getWritesList().stream()
              .anyMatch(write -> write.getDelete().contains("-undo.step."))) {
            throw FaultProxy.error(Status.PERMISSION_DENIED, "crashed");
          }
          return forward.get();
        });
    assertThat(catchThrowableOfType(EmberwayException.class, project.configure(proxy).load()::undo))
        .isNotNull();

    project.emberway().undo();

    project.assertContents("{p/a: {n: 1}}");
  }

  @Test
  void aRestartDoesNotDropAJournal() {
    project.given("{p/a: {n: 1}, p/b: {n: x}}");
    reversible("V1__a.yaml", "{collection: p, derive: {n: doc.n + 1}, batchSize: 1}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);

    Project.fails(
        ErrorCode.PROGRESS_MISMATCH,
        project.configure().restart(true).load()::repair,
        "Run undo instead");

    project.emberway().undo();
    project.assertContents("{p/a: {n: 1}, p/b: {n: x}}");
  }

  @Test
  void theJournalRidesInTheSameCommitAndAddsUnderTwoPercent() {
    db.loadCounters(2_000);
    reversible("V1__a.yaml", "{collection: items, derive: {n: doc.n + 1}}");

    project.configure(proxy).load().migrate();

    List<CommitRequest> batches =
        proxy.requests(CommitRequest.class).stream()
            .filter(commit -> !FaultProxy.dataPaths(commit).isEmpty())
            .toList();
    assertThat(batches)
        .hasSizeLessThan(40)
        .allSatisfy(
            commit ->
                assertThat(commit.getWritesList())
                    .filteredOn(write -> Writes.name(write).contains(".undo."))
                    .hasSize(1));
  }

  @Test
  void largeDocumentsComeBack() {
    Random random = new Random(1);
    Map<String, Map<String, Value>> original = new TreeMap<>();
    for (int i = 0; i < 4; i++) {
      byte[] noise = new byte[1_000_000];
      random.nextBytes(noise);
      original.put("files/" + i, Map.of("old", Values.bytes(noise)));
      db.load(Map.of("files/" + i, original.get("files/" + i)));
    }
    Emberway emberway =
        reversible(
            "V1__a.yaml",
            "{collection: files, rename: {old: new}}, {collection: files, moveTo: \"'moved/' +"
                + " id\"}");
    emberway.migrate();

    emberway.undo();

    assertThat(db.contents().equals(original)).isTrue();
  }

  @Test
  void aPartDoneMigrationIsUndoneThroughCrashes() {
    db.loadCounters(50);
    db.put("items/zzz", Map.of());
    Map<String, Map<String, Value>> original = db.contents();
    Emberway emberway =
        reversible(
            "V1__a.yaml",
            "{collection: items, batchSize: 20, update: {m: !increment 1}}, {collection: items,"
                + " batchSize: 20, concurrency: 1, derive: {n: doc.n + 1}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate);
    assertThat(((PlanResult) project.configure().dryRun(true).load().undo()).documentsChanged())
        .isEqualTo(91);
    project.delete("V1__a.yaml");

    // Run N dies after its Nth commit, whatever that is, until one gets through.
    AtomicInteger allowed = new AtomicInteger();
    proxy.onCommit(
        (request, forward) -> {
          if (allowed.getAndDecrement() <= 0) {
            throw FaultProxy.error(Status.PERMISSION_DENIED, "crashed");
          }
          return forward.get();
        });
    int run = 1;
    do {
      project.expireLock();
      allowed.set(++run);
    } while (catchThrowableOfType(EmberwayException.class, project.configure(proxy).load()::undo)
            != null
        && run < 30);

    assertThat(run).isBetween(5, 29);
    assertThat(db.contents()).isEqualTo(original);
    assertThat(db.data("_migrations/V1")).isNull();
  }

  @Test
  void migrateWaitsForAnUndoThatHasBegun() {
    db.loadCounters(3);
    Emberway emberway = reversible("V1__a.yaml", "{collection: items, derive: {n: doc.n + 1}}");
    emberway.migrate();
    proxy.onBatch(
        (request, forward) -> {
          throw FaultProxy.error(Status.PERMISSION_DENIED, "no");
        });
    Project.fails(ErrorCode.PERMISSION_DENIED, project.configure(proxy).load()::undo);

    assertThat(project.states()).containsExactly(MigrationState.UNDOING);
    project.refuses(ErrorCode.VALIDATION_FAILED, emberway::migrate, "partly undone");
    emberway.undo();
    emberway.migrate();
    db.assertEachGrewByOne(3);
  }

  @Test
  void manyCopiesOntoOneTargetAreUndoneInOrder() {
    project.given("{src/a: {n: 1}, src/b: {n: 2}, src/c: {n: 3}, dst/x: {n: 0}}");
    Emberway emberway =
        reversible("V1__a.yaml", "{collection: src, moveTo: \"'dst/x'\", onConflict: overwrite}");
    emberway.migrate();

    emberway.undo();

    project.assertContents("{src/a: {n: 1}, src/b: {n: 2}, src/c: {n: 3}, dst/x: {n: 0}}");
  }

  @Test
  void whatHasNoJournalIsRefusedByNameBeforeAnythingIsUndone() {
    db.loadCounters(3);
    reversible("V1__pruned.yaml", "{collection: items, derive: {n: doc.n + 1}}");
    project
        .write("V2__plain.yaml", Project.ADD_ONE)
        .write("R__seed.yaml", "steps: [{documents: {a/b: {}}}]");
    Emberway emberway = reversible("V3__fine.yaml", "{collection: items, derive: {n: doc.n + 1}}");
    emberway.migrate();

    assertThat(project.configure().target("2").load().prune().toText())
        .contains("V1__pruned.yaml")
        .doesNotContain("V3");
    assertThat(db.everything().keySet())
        .filteredOn(path -> path.contains(".undo."))
        .singleElement()
        .asString()
        .startsWith("_migrations/V3/");
    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        project.configure().target("0").load()::undo,
        "V1__pruned.yaml cannot be undone, because its journal was pruned",
        "V2__plain.yaml cannot be undone");
    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        project.configure().target("2.5").load()::undo,
        "no such version");
    assertThat(emberway.undo().undone())
        .extracting(MigrationInfo::script)
        .containsExactly("V3__fine.yaml");
  }

  @Test
  void aReversibleJavaMigrationReadsThroughThePlainClientAndCannotWrite() {
    project.given("{p/a: {n: 1}, config/a: {by: 5}}");
    Migration reads =
        context -> {
          long by =
              context
                  .firestore()
                  .runTransaction(
                      tx -> tx.get(context.firestore().document("config/a")).get().getLong("by"))
                  .get();
          context
              .collection("p")
              .update(Map.of("n", FieldValue.increment(by), "at", FieldValue.serverTimestamp()));
        };
    List<Migration> writers =
        List.of(
            context -> context.firestore().document("x/y").set(Map.of()),
            context ->
                context
                    .collection("p")
                    .withPredicate(doc -> doc.getReference().delete() == null)
                    .deleteDocuments());

    for (Migration writer : writers) {
      Emberway emberway = V1__Scripted.doing(project, new Reversible(writer)).load();
      Project.fails(
          ErrorCode.CALLBACK_FAILED, emberway::migrate, "is reversible, and tried to write");
      emberway.undo();
    }
    V1__Scripted.doing(project, new Reversible(reads)).load().migrate();
    assertThat(db.data("p/a")).containsEntry("n", 6L);
    project.emberway().undo();

    project.assertContents("{p/a: {n: 1}, config/a: {by: 5}}");
  }

  private record Reversible(Migration body) implements Migration {
    @Override
    public void migrate(MigrationContext context) throws Exception {
      body.migrate(context);
    }

    @Override
    public boolean reversible() {
      return true;
    }
  }

  private Emberway reversible(String file, String steps) {
    return project.write(file, "reversible: true\nsteps: [" + steps + "]").emberway();
  }
}
