package io.github.emberway.beam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Lists;
import io.github.emberway.Emberway;
import io.github.emberway.MigrateResult;
import io.github.emberway.MigrationInfo;
import io.github.emberway.internal.cluster.Cluster;
import io.github.emberway.internal.command.Migrate;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SteeredJobTest {
  private static final int COUNT = 1_000;

  @RegisterExtension
  final Project project = new Project().write("V1__add_one.yaml", Project.ADD_ONE);

  private final TestDatabase db = project.db();
  private final FaultProxy proxy = db.proxy();
  private final Emberway operator = project.emberway();

  @Test
  void aCommitThatIsOnItsWayAtAPauseNeverLandsAndTheSamePipelineGoesOn() throws Exception {
    db.loadCounters(COUNT);
    AtomicInteger batches = new AtomicInteger();
    CountDownLatch sent = new CountDownLatch(1);
    CountDownLatch arrives = new CountDownLatch(1);
    proxy.onBatch(
        (request, forward) -> {
          if (batches.incrementAndGet() == 2) {
            sent.countDown();
            arrives.await();
          }
          return forward.get();
        });
    AtomicInteger pipelines = new AtomicInteger();
    Pipelines beam =
        new Pipelines(
            PipelineOptionsFactory.fromArgs("--runner=DirectRunner").create(),
            ranges -> ranges,
            result -> pipelines.incrementAndGet());
    CompletableFuture<MigrateResult> run = start(beam, 10);
    sent.await();

    operator.pause();
    Map<String, Long> atThePause = db.growth();
    arrives.countDown();
    await().during(Duration.ofSeconds(2)).until(() -> db.growth().equals(atThePause));
    operator.throttle(2_000);
    operator.resume();

    await().atMost(Duration.ofSeconds(60)).until(run::isDone);
    assertThat(run.join().applied()).hasSize(1);
    assertThat(pipelines).hasValue(1);
    db.assertEachGrewByOne(COUNT);
  }

  @Test
  void threeWorkerProcessesShareOneRateAndOneOfThemIsKilled(@TempDir Path folder) {
    int rate = 100;
    int count = 2 * COUNT;
    db.loadCounters(count);
    List<List<Integer>> exitCodes = new CopyOnWriteArrayList<>();
    Cluster processes =
        (assignment, ranges) -> {
          boolean first = exitCodes.isEmpty();
          List<List<String>> shares = Lists.partition(ranges, (ranges.size() + 2) / 3);
          List<Process> workers =
              shares.stream().map(share -> WorkerProcess.start(folder, assignment, share)).toList();
          if (first) {
            await()
                .atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofMillis(300))
                .until(() -> shares.stream().allMatch(this::hasBegun));
            workers.get(0).destroyForcibly();
          }
          exitCodes.add(
              workers.stream().map(worker -> worker.onExit().join().exitValue()).toList());
        };

    MigrationInfo applied = start(processes, rate).join().applied().get(0);

    assertThat(exitCodes).hasSize(2).first().isEqualTo(List.of(137, 0, 0));
    db.assertEachGrewByOne(count);
    assertThat(applied.documentsWritten()).isEqualTo(count);
    // By the server's own commit times. Each process may have bought up to a second ahead.
    List<Instant> times =
        db.everything().values().stream()
            .filter(document -> document.getName().contains("/items/"))
            .map(document -> Values.instant(document.getUpdateTime()))
            .sorted()
            .toList();
    for (int done = 0; done < count; done++) {
      assertThat(done)
          .isLessThanOrEqualTo(
              (int)
                  (rate * (3 + Duration.between(times.get(0), times.get(done)).toMillis() / 1e3)));
    }
  }

  private boolean hasBegun(List<String> ranges) {
    return ranges.stream()
        .anyMatch(range -> Checkpoint.from(db.rpc().get(range).last()).counts().written() > 0);
  }

  private CompletableFuture<MigrateResult> start(Cluster cluster, int rate) {
    Settings settings =
        Settings.NONE
            .withAll(
                Map.of(
                    "projectId",
                    db.projectId(),
                    "emulatorHost",
                    proxy.host(),
                    "locations",
                    "filesystem:" + project.folder(),
                    "batchSize",
                    "25",
                    "concurrency",
                    "4",
                    "maxWritesPerSecond",
                    String.valueOf(rate)))
            .complete(Map.of());
    return CompletableFuture.supplyAsync(
        () -> new Migrate(settings).runOn(cluster), task -> new Thread(task).start());
  }
}
