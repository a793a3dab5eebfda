package io.github.emberway.endtoend.campaign;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.emberway.EmberwayBuilder;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationState;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Rival runners migrate and undo beside a live application while everything fails, on the sandbox
 * under each edition's model in turn. {@code -Dseeds=N} runs more seeds, and {@code -DfirstSeed=N}
 * starts at another. A seed fixes the faults' dice, not the threads' timing, so a failure may need
 * a few tries to repeat.
 */
@Tag("slow")
@Isolated("It fills both cores by itself, and each run has a deadline.")
class FaultCampaignTest {
  private static final int RUNNERS = 3;
  private static final int FAULTS_PER_RUNNER = 10;

  private static final String WIDER =
      """
      reversible: true
      steps:
        - {collection: shelves, moveTo: "'racks/' + id", recursive: true}
        - collection: carts
          lookup: {all: {from: "'carts'", get: count}}
          do:
            - {if: has(doc.lines), each: {field: lines, update: {qty: !increment 1}}}
            - write: {forEach: doc.lines, path: "'carts/c' + id + '-' + string(key)", data: {qty: item.qty, carts: all}}
        - {file: towns.csv, write: {path: "'towns/' + row.id", data: {at: key}}}
        - {document: towns/0, derive: {at: doc.at + 1}}
        - {document: towns/0, derive: {at: doc.at - 1}}
      """;

  private final Set<String> faultsSeen = ConcurrentHashMap.newKeySet();

  @Test
  @Timeout(value = 3, unit = TimeUnit.HOURS)
  void theGuaranteeHolds() throws Exception {
    long first = Long.getLong("firstSeed", 1);
    int seeds = Integer.getInteger("seeds", 24);

    assertThat(failures(first, seeds, Faults.Sabotage.NONE)).isEmpty();

    assertThat(faultsSeen)
        .as("kinds of fault that struck")
        .hasSizeGreaterThanOrEqualTo(seeds < 24 ? 0 : 10);
  }

  @ParameterizedTest
  @CsvSource({
    "DOCUMENT_GUARD, the application's writes",
    "CHECKPOINT_CHECK, was migrated",
    "FENCE, a former owner committed"
  })
  void itNoticesWhenASafeguardIsTakenOut(Faults.Sabotage sabotage, String symptom)
      throws Exception {
    boolean caught = false;
    for (int first = 1; first < 60 && !caught; first += 4) {
      caught = failures(first, 4, sabotage).stream().anyMatch(failure -> failure.contains(symptom));
    }
    assertThat(caught).isTrue();
  }

  /** Several seeds run at once, since most of a seed's time is waiting. */
  private List<String> failures(long first, int seeds, Faults.Sabotage sabotage) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(6);
    Queue<String> failures = new ConcurrentLinkedQueue<>();
    LongStream.range(first, first + seeds)
        .forEach(
            seed ->
                pool.execute(
                    () -> {
                      try {
                        run(seed, sabotage);
                      } catch (Exception | AssertionError e) {
                        failures.add(
                            "seed " + seed + " (-DfirstSeed=" + seed + " -Dseeds=1): " + e);
                      }
                    }));
    Threads.finish(pool);
    return List.copyOf(failures);
  }

  private void run(long seed, Faults.Sabotage sabotage) throws Exception {
    try (Project project =
        Project.on(
            new ModelServer(seed % 2 == 0 ? DatabaseInfo.ENTERPRISE : DatabaseInfo.STANDARD))) {
      project
          .write("V1__add.yaml", "reversible: true\n" + Project.ADD_ONE)
          .write(
              "V2__append_and_move.yaml",
              "reversible: true\n"
                  + "steps: [{collection: items, derive: {log: \"doc.log + ['migrated']\"}},"
                  + " {collection: orders, moveTo: \"'moved/' + id\"}]");
      project
          .write("V3__trees_lists_and_rows.yaml", WIDER)
          .write(
              "towns.csv",
              IntStream.range(0, Application.ROWS)
                  .mapToObj(Integer::toString)
                  .collect(joining("\n", "id\n", "")));
      Witness witness = new Witness(sabotage, faultsSeen);
      Map<Faults, EmberwayBuilder> runners = new HashMap<>();
      for (int i = 0; i < RUNNERS; i++) {
        FaultProxy proxy = project.db().proxy().withAdmin();
        runners.put(
            new Faults(
                proxy,
                seed * RUNNERS + i,
                witness,
                () -> project.db().client().document("_migrations/_lock").update("leaseMillis", 0)),
            project
                .configure(proxy)
                .batchSize(4 + (int) ((seed + i) % 9))
                .concurrency(4)
                .lease(Duration.ofSeconds(2)));
      }
      Application application = new Application(project.db(), seed);
      try (application) {
        race(runners, settings -> settings.load().migrate());
      }
      if (sabotage != Faults.Sabotage.CHECKPOINT_CHECK) {
        witness.assertNoFormerOwnerCommitted();
      }
      application.assertMigrated();
      assertThat(project.emberway().info().migrations())
          .as("the counts in the history")
          .extracting(one -> List.of(one.state(), one.documentsRead(), one.documentsWritten()))
          .containsExactly(
              List.of(MigrationState.APPLIED, 70L, 70L),
              List.of(MigrationState.APPLIED, 95L, 95L),
              List.of(MigrationState.APPLIED, 46L, 46L));
      if (sabotage == Faults.Sabotage.NONE) {
        race(runners, settings -> settings.target("0").load().undo());
        witness.assertNoFormerOwnerCommitted();
        application.assertUndone();
        assertThat(project.states()).containsOnly(MigrationState.PENDING);
      }
    }
  }

  /** Each runner is started again until it succeeds. Only a crash or a takeover may stop it. */
  private static void race(Map<Faults, EmberwayBuilder> runners, Consumer<EmberwayBuilder> command)
      throws Exception {
    List<CompletableFuture<Void>> runs = new ArrayList<>();
    runners.forEach(
        (faults, settings) ->
            runs.add(
                CompletableFuture.runAsync(
                    () -> {
                      faults.arm(FAULTS_PER_RUNNER);
                      while (true) {
                        EmberwayException failure =
                            catchThrowableOfType(
                                EmberwayException.class, () -> command.accept(settings));
                        boolean crashed = faults.restart();
                        if (failure == null) {
                          return;
                        }
                        if (!crashed && failure.code() != ErrorCode.LEASE_LOST) {
                          throw failure;
                        }
                      }
                    },
                    task -> Threads.named("runner").newThread(task).start())));
    CompletableFuture.allOf(runs.toArray(CompletableFuture[]::new)).get(90, TimeUnit.SECONDS);
    runners.keySet().forEach(Faults::deliverLate);
  }
}
