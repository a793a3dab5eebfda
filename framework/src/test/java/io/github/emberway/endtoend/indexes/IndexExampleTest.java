package io.github.emberway.endtoend.indexes;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.MigrationState;
import io.github.emberway.PlanResult;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.testing.AdminDatabase;
import io.github.emberway.testing.AdminServer;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The manual's example, from its plan through a kill during the build to its undo. */
class IndexExampleTest {
  private static final String EXAMPLE =
      """
      reversible: true
      steps:
        - indexes:
            - collectionGroup: sessions
              queryScope: COLLECTION_GROUP
              fields:
                - {fieldPath: kind, order: ASCENDING}
                - {fieldPath: active, order: ASCENDING}
        - collectionGroup: sessions
          query: [{field: kind, eq: guest}, {field: active, eq: false}]
          derive: {expires: doc.lastSeen + duration('720h')}
        - fieldOverrides:
            - {collectionGroup: sessions, fieldPath: expires, ttl: true, indexes: []}
      """;
  private static final String BEFORE =
      """
      {users/a/sessions/1: {kind: guest, active: false, lastSeen: !timestamp 2020-01-01T00:00:00Z},
      users/a/sessions/2: {kind: guest, active: true, lastSeen: !timestamp 2020-01-01T00:00:00Z},
      users/b/sessions/3: {kind: guest, active: false, lastSeen: !timestamp 2999-01-01T00:00:00Z},
      users/b/sessions/4: {kind: staff, expires: !timestamp 2021-01-01T00:00:00Z},
      users/b/sessions/5: {kind: staff, expires: "2021-01-01"}}
      """;

  private final ModelServer server = new ModelServer(DatabaseInfo.STANDARD);
  private final AdminDatabase indexes = server.admin().database();
  @RegisterExtension final Project project = Project.on(server);

  @BeforeEach
  void write() {
    project.write("V1__expire_guests.yaml", EXAMPLE).given(BEFORE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void thePlanListsTheChangesSeesPastTheIndexAndCountsWhatHasExpired(boolean sampled) {
    PlanResult plan =
        (sampled ? project.configure().sample(100) : project.configure()).load().plan();

    assertThat(plan.isSuccess()).as(plan.toText()).isTrue();
    assertThat(plan.documentsChanged()).isEqualTo(2);
    assertThat(List.of(plan.toText(), plan.toMarkdown(), plan.toHtml(), plan.toJson()))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains(
                        "create the index sessions (kind, active, __name__)",
                        "set a TTL policy on sessions (expires)",
                        "2 documents have already expired"));
    assertThat(plan.toJson()).contains("\"expiredDocuments\": 2");
    assertThat(server.admin().calls()).noneMatch(AdminServer.Call::changes);
    assertThat(project.db().everything()).hasSize(5);
  }

  @Test
  void thePlanCountsAgainIfThePolicyComesFirst() {
    project.write("V0_5__policy.yaml", "steps: [{fieldOverrides: [" + IndexStepsTest.TTL + "]}]");

    assertThat(project.emberway().plan().toText())
        .contains("1 document has already expired")
        .containsPattern("Later steps .* 2 documents have already expired");
  }

  @Test
  void thePlanFailsAsTheRunDoesIfNothingWaitsForTheIndex() {
    project.write(
        "V1__expire_guests.yaml", EXAMPLE.replace("- indexes:", "- wait: false\n    indexes:"));
    indexes.holdBuilds();

    assertThat(project.emberway().plan().isSuccess()).isFalse();
    Project.fails(ErrorCode.MISSING_INDEX, project.emberway()::migrate, "requires an index");
  }

  @Test
  void thePlanFailsAsTheRunDoesIfAnEarlierStepDropsTheIndex() {
    server.index("sessions", true, "kind", "active");
    project.write("V1__expire_guests.yaml", EXAMPLE.replace("- indexes:", "- dropIndexes:"));

    assertThat(project.emberway().plan().toText())
        .contains("drop the index", "requires an index", "would fail");
    Project.fails(ErrorCode.MISSING_INDEX, project.emberway()::migrate, "requires an index");
  }

  @Test
  void itSurvivesAKillDuringTheBuildAndIsUndone() throws Exception {
    indexes.holdBuilds();
    Path log = project.folder().resolve("run.log");
    Process runner =
        new ProcessBuilder(
                TestServer.java(),
                "-XX:TieredStopAtLevel=1",
                "-Dorg.slf4j.simpleLogger.log.io.github.emberway=info",
                "-cp",
                System.getProperty("java.class.path"),
                Runner.class.getName(),
                project.db().projectId(),
                server.host(),
                project.folder().toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      awaitText(runner, log, "1,200 of about 5,000 documents");
      Thread.sleep(1_500);
      assertThat(project.states())
          .as("it has kept its lease of a second")
          .containsExactly(MigrationState.RUNNING);
    } finally {
      runner.destroyForcibly().waitFor();
    }
    project.assertContents(BEFORE);

    int callsBefore = server.admin().calls().size();
    CompletableFuture<MigrateResult> second =
        CompletableFuture.supplyAsync(project.emberway()::migrate);
    while (!second.isDone()
        && server.admin().calls().stream()
            .skip(callsBefore)
            .noneMatch(call -> call.path().startsWith("operations/"))) {
      Thread.sleep(20);
    }
    indexes.endBuilds(null);

    assertThat(second.join().applied().get(0).documentsWritten()).isEqualTo(2);
    assertThat(server.admin().calls()).filteredOn(call -> call.body().has("fields")).hasSize(1);
    assertThat(indexes.summary())
        .containsExactly(
            "sessions.expires: TTL ACTIVE",
            "sessions.expires: []",
            "sessions: kind ASC, active ASC, __name__ ASC group");
    assertUndone();
  }

  private void assertUndone() {
    List<String> applied = indexes.summary();
    assertThat(project.configure().dryRun(true).load().undo().toText())
        .containsSubsequence(
            "remove the TTL policy",
            "2 changed",
            "remove the override",
            "drop the index",
            "do not come back")
        .containsOnlyOnce("do not come back");
    assertThat(indexes.summary()).isEqualTo(applied);

    FaultProxy proxy = project.db().proxy().withAdmin();
    List<String> whileRestoring = new CopyOnWriteArrayList<>();
    proxy.onBatch(
        (request, forward) -> {
          whileRestoring.addAll(indexes.summary());
          return forward.get();
        });
    assertThat(project.configure(proxy).load().undo().warnings())
        .singleElement()
        .asString()
        .contains("do not come back");

    assertThat(whileRestoring).isNotEmpty().noneMatch(line -> line.contains("TTL"));
    assertThat(indexes.summary()).isEmpty();
    project.assertContents(BEFORE);
    project.db().assertTheHistoryHasOnlyNotesOfUndoneRuns(1);
  }

  private static void awaitText(Process process, Path log, String text) throws Exception {
    while (!Files.readString(log).contains(text)) {
      assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
      Thread.sleep(50);
    }
  }

  static final class Runner {
    private Runner() {}

    public static void main(String[] arguments) {
      Emberway.configure()
          .projectId(arguments[0])
          .emulatorHost(arguments[1])
          .locations("filesystem:" + arguments[2])
          .lease(Duration.ofSeconds(1))
          .load()
          .migrate();
    }
  }
}
