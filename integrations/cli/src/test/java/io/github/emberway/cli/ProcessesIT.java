package io.github.emberway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryResponse;
import com.google.gson.JsonObject;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The guarantee, with real processes and real signals. */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class ProcessesIT {
  private static final int COUNT = 2_000;

  @RegisterExtension
  final Project project = new Project().write("V1__add_one.yaml", Project.ADD_ONE);

  private final TestDatabase db = project.db();
  private final FaultProxy proxy = db.proxy();
  private final CompletableFuture<Command> victim = new CompletableFuture<>();

  @BeforeEach
  void load() {
    db.loadCounters(COUNT);
  }

  @Test
  void killedThreeTimesAndRestarted() {
    for (int kill = 1; kill <= 3; kill++) {
      CompletableFuture<Command> running = new CompletableFuture<>();
      AtomicInteger batches = new AtomicInteger();
      proxy.onBatch(
          (request, forward) -> {
            if (batches.incrementAndGet() == 4) {
              running.get().process().destroyForcibly().waitFor();
            }
            return forward.get();
          });
      running.complete(migrate(proxy.host()));
      running.join().exits(137);
      assertThat(db.growth().values()).contains(0L, 1L);
    }

    JsonObject applied =
        Command.on(project, db.host(), "migrate", "--json")
            .exits(0)
            .json()
            .getAsJsonArray("applied")
            .get(0)
            .getAsJsonObject();

    db.assertEachGrewByOne(COUNT);
    assertThat(applied.get("documentsWritten").getAsInt()).isEqualTo(COUNT);
  }

  @Test
  void fourProcessesStartAtOnce() {
    // No run may take the lock until all four have seen the migration pending.
    CountDownLatch allThere = new CountDownLatch(4);
    proxy.onCommit(
        (request, forward) -> {
          allThere.countDown();
          allThere.await();
          return forward.get();
        });

    List<Command> runs =
        Stream.generate(() -> Command.on(project, proxy.host(), "migrate")).limit(4).toList();

    assertThat(runs.stream().map(run -> run.exits(0).out()))
        .filteredOn(out -> out.contains("Applied 1 migration"))
        .hasSize(1);
    db.assertEachGrewByOne(COUNT);
  }

  @Test
  void aPausedHolderWakesAfterATakeoverAndCommitsNothing() throws Exception {
    CountDownLatch paused = new CountDownLatch(1);
    AtomicInteger pages = new AtomicInteger();
    proxy.onQuery(
        (request, forward) -> {
          Stream<RunQueryResponse> page = forward.get();
          if (request.getStructuredQuery().getLimit().getValue() == 50
              && pages.incrementAndGet() == 5) {
            victim.get().signal("STOP");
            paused.countDown();
          }
          return page;
        });
    victim.complete(migrate(proxy.host()));
    paused.await();
    migrate(db.host()).exits(0);
    Map<String, Document> afterTakeover = db.everything();

    victim.get().signal("CONT");

    assertThat(victim.get().exits(1).err()).contains("Another runner took over");
    assertThat(db.everything()).isEqualTo(afterTakeover);
    db.assertEachGrewByOne(COUNT);
  }

  @Test
  void sigtermFinishesTheCommitUnderWayAndFreesTheLease() {
    proxy.onBatch(
        (request, forward) -> {
          victim.get().signal("TERM");
          await().until(() -> victim.get().err().contains("Shutting down"));
          return forward.get();
        });
    victim.complete(Command.on(project, proxy.host(), "migrate"));
    victim.join().exits(143);

    assertThat(db.data("_migrations/V1"))
        .containsEntry("state", "INTERRUPTED")
        .containsEntry("documentsWritten", 500L);
    assertThat(Command.on(project, db.host(), "migrate", "--lock-wait", "0s").exits(0).err())
        .contains("Resuming V1__add_one.yaml at step 1: 500");
    db.assertEachGrewByOne(COUNT);
  }

  @Test
  void pausedKilledRestartedThrottledAndResumedEachFromAnotherProcess() {
    String[] slowly = {"migrate", "--lease", "2s", "--max-writes-per-second", "5"};
    Command first = Command.on(project, db.host(), slowly);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> db.data(TestDatabase.counter(0)).get("n").equals(1L));

    assertThat(Command.on(project, db.host(), "pause").exits(0).out())
        .contains("has stopped writing");
    Map<String, Long> atThePause = db.growth();
    first.process().destroyForcibly();
    Command second = Command.on(project, db.host(), slowly);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> second.err().contains("because migrations were paused by"));
    Command.on(project, db.host(), "throttle", "--max-writes-per-second", "2000").exits(0);
    assertThat(db.growth()).isEqualTo(atThePause);

    Command.on(project, db.host(), "resume").exits(0);

    await().atMost(Duration.ofMinutes(1)).until(() -> !second.process().isAlive());
    assertThat(second.exits(0).err()).contains("throttled to 2,000 writes a second");
    db.assertEachGrewByOne(COUNT);
  }

  private Command migrate(String host) {
    return Command.on(project, host, "migrate", "--lease", "2s", "--batch-size", "50");
  }
}
