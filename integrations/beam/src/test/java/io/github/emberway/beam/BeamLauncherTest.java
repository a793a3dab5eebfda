package io.github.emberway.beam;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.FieldValue;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.Value;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.MigrationInfo;
import io.github.emberway.SkippedDocument;
import io.github.emberway.internal.command.Migrate;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.grpc.Context;
import io.grpc.Status;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.metrics.MetricNameFilter;
import org.apache.beam.sdk.metrics.MetricsFilter;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.util.SerializableUtils;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On the direct runner, with its checks of serialisation and immutability on. */
class BeamLauncherTest {
  private static final int COUNT = 1_000;

  @RegisterExtension
  final Project project =
      new Project().write("V1__add_one.yaml", "reversible: true\n" + Project.ADD_ONE);

  private final TestDatabase db = project.db();
  private final FaultProxy proxy = db.proxy();
  private final List<PipelineResult> results = new CopyOnWriteArrayList<>();
  private final Map<String, String> settings =
      new HashMap<>(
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
              "4"));

  @BeforeEach
  void load() {
    db.loadCounters(COUNT);
  }

  @Test
  @Tag("slow")
  void duplicatedAndFailingBundlesBesideALiveApplicationChangeEachDocumentOnce() {
    Map<String, Long> expected =
        new ConcurrentHashMap<>(Maps.transformValues(db.growth(), zero -> 1L));
    AtomicInteger batches = new AtomicInteger();
    proxy.onBatch(
        (request, forward) -> {
          int batch = batches.incrementAndGet();
          if (batch % 5 == 0 && batch < 40 && request.getTransaction().isEmpty()) {
            String path = FaultProxy.dataPaths(request).get(0);
            // Or a worker that hangs up would cancel this call, perhaps after it has landed.
            Context.ROOT.run(
                () ->
                    TestDatabase.get(
                        db.client().document(path).update("n", FieldValue.increment(100))));
            expected.merge(path, 100L, Long::sum);
          }
          if (batch == 7 || batch == 23) {
            throw FaultProxy.error(Status.DATA_LOSS, "fails the bundle");
          }
          return forward.get();
        });

    MigrationInfo applied =
        migrate(
                ranges ->
                    PCollectionList.of(List.of(ranges, ranges, ranges))
                        .apply(Flatten.pCollections()))
            .applied()
            .get(0);

    assertThat(db.growth()).isEqualTo(expected).containsValue(101L);
    assertThat(List.of(applied.documentsRead(), applied.documentsWritten()))
        .containsOnly((long) COUNT);
  }

  @Test
  @Tag("slow")
  void skewedIdsAreSharedOutAndMetricsSkipsAndJournalsWorkAsTheyDoLocally() {
    project.given("{items/A: {n: x}, items/zzz: {}}");
    project.write(
        "V1__add_one.yaml",
        "reversible: true\n" + Project.ADD_ONE.replace("derive", "onError: skip, derive"));
    Map<String, Map<String, Value>> original = db.contents();

    MigrationInfo applied = migrate(ranges -> ranges).applied().get(0);

    assertThat(applied.skipped())
        .extracting(SkippedDocument::path)
        .containsExactly("items/A", "items/zzz");
    assertThat(List.of(metric("documentsWritten"), metric("documentsSkipped")))
        .containsExactly((long) COUNT, 2L);
    assertThat(metric("rangesDone")).isBetween(16L, 64L);
    project.emberway().undo();
    assertThat(db.contents()).isEqualTo(original);
  }

  @Test
  void aRunPassesFromOneMachineToBeamAndBack() {
    db.put(TestDatabase.counter(100), Map.of());
    db.put(TestDatabase.counter(900), Map.of());
    Emberway local = project.configure().batchSize(25).concurrency(1).load();
    Project.fails(ErrorCode.DOCUMENT_FAILED, local::migrate, "100 documents are done");
    db.put(TestDatabase.counter(100), Map.of("n", 100));

    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        () -> migrate(ranges -> ranges),
        "V1__add_one.yaml:2:41: cannot derive n for items/item_00900",
        "run migrate again");
    assertThat(local.info().migrations().get(0).progress().orElseThrow())
        .endsWith("of 1,000 documents");
    db.put(TestDatabase.counter(900), Map.of("n", 900));

    assertThat(local.migrate().applied().get(0).documentsWritten()).isEqualTo(COUNT);
    db.assertEachGrewByOne(COUNT);
  }

  @Test
  void maxErrorsBoundsTheWholeJob() {
    Stream.of(10, 500, 990).forEach(number -> db.put(TestDatabase.counter(number), Map.of()));
    project.write(
        "V1__add_one.yaml",
        Project.ADD_ONE.replace("derive", "onError: skip, maxErrors: 2, derive"));

    Project.fails(ErrorCode.DOCUMENT_FAILED, () -> migrate(ranges -> ranges), "maxErrors");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "maxErrors");
  }

  @Test
  @Tag("slow")
  void theOldJobsWorkersAreFencedOutByTheNextLauncher() throws Exception {
    CountDownLatch held = new CountDownLatch(1);
    CountDownLatch wake = new CountDownLatch(1);
    AtomicInteger landed = new AtomicInteger();
    proxy.onBatch(
        (request, forward) -> {
          held.countDown();
          wake.await();
          CommitResponse response = forward.get();
          landed.incrementAndGet();
          return response;
        });
    CompletableFuture<EmberwayException> first =
        CompletableFuture.supplyAsync(
            () -> Project.fails(ErrorCode.LEASE_LOST, () -> migrate(ranges -> ranges)),
            task -> new Thread(task).start());
    held.await();
    project.expireLock();
    FaultProxy second = db.proxy();
    second.onBatch(
        (request, forward) -> {
          wake.countDown();
          first.join();
          return forward.get();
        });

    BeamLauncher.migrate(
        ImmutableMap.<String, String>builder()
            .putAll(settings)
            .put("emulatorHost", second.host())
            .buildKeepingLast(),
        options());

    assertThat(landed).hasValue(0);
    db.assertEachGrewByOne(COUNT);
  }

  /**
   * By the server's own commit times, and only from below, so that a slow machine cannot fail it.
   */
  @ParameterizedTest
  @CsvSource({"rampUp, true, 500", "maxWritesPerSecond, 250, 250"})
  @Tag("slow")
  void thePaceBoundsTheWholeJob(String key, String value, int rate) {
    settings.put(key, value);

    migrate(ranges -> ranges);

    List<Instant> times =
        db.everything().values().stream()
            .filter(document -> document.getName().contains("/items/"))
            .map(document -> Values.instant(document.getUpdateTime()))
            .sorted()
            .toList();
    assertThat(Duration.between(times.get(0), times.get(COUNT - 1)))
        .isGreaterThan(Duration.ofMillis(1000L * COUNT / rate - 750));
  }

  @Test
  void noKeyGoesIntoThePipelineAndJavaRunsInTheLauncher(@TempDir Path temp) throws IOException {
    Path key =
        Files.writeString(
            temp.resolve("secret-key.json"),
            "{\"type\": \"authorized_user\", \"client_id\": \"secret\", \"client_secret\":"
                + " \"secret\", \"refresh_token\": \"secret\"}");
    settings.put("credentials", key.toString());
    List<String> serialised = new ArrayList<>();
    Pipelines pipelines = new Pipelines(options(), ranges -> ranges, results::add);

    new Migrate(
            Settings.NONE
                .withAll(settings)
                .withMigrations(List.of(new V2__Java()))
                .complete(Map.of()))
        .runOn(
            (assignment, ranges) -> {
              serialised.add(
                  new String(
                      SerializableUtils.serializeToByteArray(new RangeFn(assignment)),
                      StandardCharsets.ISO_8859_1));
              pipelines.run(assignment, ranges);
            });

    assertThat(serialised)
        .singleElement()
        .asString()
        .contains(db.projectId())
        .doesNotContain("secret");
    assertThat(db.growth().values()).containsOnly(2L);
  }

  record V2__Java() implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context.collection("items").update(Map.of("n", FieldValue.increment(1)));
    }
  }

  @Test
  void workersMoveTreesWithoutTheDataFileOfAnotherStep() {
    project.delete("V1__add_one.yaml");
    project
        .write("a.csv", "id\nitem_00007\ngone\n")
        .write(
            "V1__trees.yaml",
            "steps: [{file: a.csv, write: {path: \"'items/' + row.id + '/sub/s'\", data: row}},"
                + " {collection: items, moveTo: \"'moved/' + id\", recursive: true}]");

    migrate(ranges -> ranges);

    assertThat(db.contents().keySet())
        .hasSize(COUNT + 2)
        .allMatch(path -> path.startsWith("moved/"));
  }

  private MigrateResult migrate(UnaryOperator<PCollection<String>> disturb) {
    return new Migrate(Settings.NONE.withAll(settings).complete(Map.of()))
        .runOn(new Pipelines(options(), disturb, results::add));
  }

  private static PipelineOptions options() {
    return PipelineOptionsFactory.fromArgs(
            "--runner=DirectRunner",
            "--enforceEncodability=true",
            "--enforceImmutability=true",
            "--targetParallelism=6")
        .create();
  }

  private long metric(String name) {
    return results
        .get(0)
        .metrics()
        .queryMetrics(
            MetricsFilter.builder().addNameFilter(MetricNameFilter.named("emberway", name)).build())
        .getCounters()
        .iterator()
        .next()
        .getAttempted();
  }
}
