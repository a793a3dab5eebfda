package io.github.emberway.endtoend.language;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.Value;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrateResult;
import io.github.emberway.PlanResult;
import io.github.emberway.SkippedDocument;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.grpc.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Recursive steps over trees that take many commits. */
@Tag("slow")
class TreesTest {
  private static final String MOVE = "{collection: g, moveTo: \"'t/' + id\", recursive: true";

  private final ModelServer server = new ModelServer(DatabaseInfo.STANDARD);
  @RegisterExtension final Project project = Project.on(server);
  private final TestDatabase db = project.db();

  @ParameterizedTest
  @ValueSource(strings = {"", ", where: 'true'"})
  void manyTreesAreSharedOutAndPlannedAndUndone(String filter) {
    Map<String, Map<String, Value>> original = forest(120, 9);
    original.putAll(forest(1, 400));
    original.put("g/__id7__", Map.of());
    original.put("g/__id7__/p/1", Map.of());
    original.put("g/A", Map.of());
    db.load(original);
    project.write("V1__a.yaml", "reversible: true\nsteps: [" + MOVE + filter + "}]");
    FaultProxy proxy = db.proxy();
    Emberway emberway = project.configure(proxy).batchSize(25).concurrency(6).load();

    PlanResult plan = emberway.plan();
    MigrateResult result = emberway.migrate();

    assertThat(db.contents()).isEqualTo(moved(original));
    assertThat(result.warnings()).isEmpty();
    assertThat(
            List.of(
                plan.documentsCreated(),
                plan.documentsDeleted(),
                result.applied().get(0).documentsRead(),
                result.applied().get(0).documentsWritten()))
        .containsOnly((long) original.size());
    assertThat(
            proxy.requests(CommitRequest.class).stream()
                .map(commit -> Writes.name(commit.getWrites(0)))
                .filter(name -> name.contains(".range."))
                .distinct())
        .hasSizeGreaterThan(2);
    assertThat(emberway.undo().undone().get(0).skipped()).isEmpty();
    assertThat(db.contents()).isEqualTo(original);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "collection: g, moveTo",
        "collection: g, where: 'true', moveTo",
        "document: g/r0, moveTo",
        "document: g/r0, copyTo"
      })
  void oneLargeTreeIsSharedOutThroughCrashesAndItsRootStillGoesLast(String step) {
    Map<String, Map<String, Value>> original = forest(1, 500);
    db.load(original);
    project.write("V1__a.yaml", "steps: [{" + step + ": \"'t/' + id\", recursive: true}]");
    FaultProxy proxy = db.proxy();
    AtomicInteger batches = new AtomicInteger();
    List<String> landed = new CopyOnWriteArrayList<>();
    Set<String> ranges = ConcurrentHashMap.newKeySet();
    proxy.onBatch(
        (request, forward) -> {
          if (batches.incrementAndGet() % 20 == 0) {
            throw FaultProxy.error(Status.PERMISSION_DENIED, "crashed");
          }
          CommitResponse response = forward.get();
          landed.addAll(
              FaultProxy.dataPaths(request).stream()
                  .filter(path -> path.startsWith("t/"))
                  .toList());
          ranges.add(Writes.name(request.getWrites(0)));
          return response;
        });

    // With one worker, the range that waits for the others must not hold it.
    for (int concurrency : List.of(4, 1)) {
      Project.fails(
          ErrorCode.PERMISSION_DENIED,
          project.configure(proxy).batchSize(10).concurrency(concurrency).load()::migrate);
    }
    batches.set(1);
    MigrateResult result = project.configure(proxy).batchSize(100).concurrency(1).load().migrate();

    assertThat(ranges).hasSizeGreaterThan(1);
    assertThat(landed).hasSize(501).doesNotHaveDuplicates().endsWith("t/r0");
    assertThat(result.applied().get(0).documentsRead()).isEqualTo(501);
    assertThat(db.contents())
        .containsAllEntriesOf(moved(original))
        .hasSize(step.endsWith("copyTo") ? 1_002 : 501);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", where: 'true'"})
  void theRootGoesLastAndAChildWrittenBehindTheWalkGoesToo(String filter) {
    Map<String, Map<String, Value>> original = forest(1, 30);
    db.load(original);
    original.put("g/r0/a/late", Map.of("n", Values.of(-1)));

    migrate(
        MOVE + filter + "}",
        "{g/r0/a/late: {n: -1}}",
        () -> assertThat(db.contents()).containsKey("g/r0").doesNotContainKey("t/r0"));

    assertThat(db.contents()).isEqualTo(moved(original));
  }

  @ParameterizedTest
  @ValueSource(strings = {"overwrite", "keep"})
  void aChildThatIsMadeAgainAfterItsMoveLosesNeitherVersion(String onConflict) {
    db.load(forest(1, 30));

    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        () ->
            migrate(MOVE + ", onConflict: " + onConflict + "}", "{g/r0/p/0: {stub: 1}}", () -> {}),
        "g/r0/p/0",
        "made it again");

    assertThat(db.data("g/r0/p/0")).containsOnlyKeys("stub");
    assertThat(db.data("t/r0/p/0")).containsOnlyKeys("n");
  }

  @Test
  void aRootThatStopsMatchingHalfWayFailsAndGoesOnOnceItMatchesAgain() {
    Map<String, Map<String, Value>> original = forest(1, 30);
    db.load(original);

    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        () -> migrate(MOVE + ", query: [{field: n, eq: 0}]}", "{g/r0: {n: 1}}", () -> {}),
        "g/r0",
        "no longer goes the same way. Put back what was changed",
        "done already");
    project.applicationWrites("{g/r0: {n: 0}}");
    project.emberway().migrate();

    assertThat(db.contents()).isEqualTo(moved(original));
  }

  @Test
  void aSkippedChildIsListedOnce() {
    db.load(forest(1, 30));
    project.given("{t/r0/p/1: {other: 1}}");

    MigrateResult result = migrate(MOVE + ", onError: skip}", "{}", () -> {});

    assertThat(result.applied().get(0).skipped())
        .extracting(SkippedDocument::path)
        .containsExactly("g/r0/p/1");
    assertThat(db.contents().keySet())
        .filteredOn(path -> path.startsWith("g/"))
        .containsExactly("g/r0/p/1");
  }

  @Test
  void aStepThatChoosesFewTreesDoesNotPayForTheOthers() {
    db.load(forest(20, 100));
    project.write(
        "V1__a.yaml", "steps: [{collection: g, where: doc.n == 3, delete: true, recursive: true}]");
    server.takeBilledReads();

    project.emberway().migrate();

    assertThat(server.takeBilledReads()).isBetween(120L, 200L);
    assertThat(db.contents()).hasSize(19 * 101);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", where: 'true'"})
  void aPlanOfASampleEstimatesWholeTrees(String filter) {
    db.load(forest(30, 49));
    project.write("V1__a.yaml", "steps: [" + MOVE + filter + "}]");

    assertThat(project.configure().sample(10).load().plan().documentsDeleted())
        .isBetween(1_400L, 1_700L);
  }

  /** The application writes after the third batch of five, when {@code check} also runs. */
  private MigrateResult migrate(String step, String applicationWrites, Runnable check) {
    project.write("V1__a.yaml", "steps: [" + step + "]");
    FaultProxy proxy = db.proxy();
    AtomicInteger batches = new AtomicInteger();
    proxy.onBatch(
        (request, forward) -> {
          CommitResponse response = forward.get();
          if (batches.incrementAndGet() == 3) {
            check.run();
            project.applicationWrites(applicationWrites);
          }
          return response;
        });
    return project.configure(proxy).batchSize(5).concurrency(1).load().migrate();
  }

  private static Map<String, Map<String, Value>> forest(int roots, int children) {
    Map<String, Map<String, Value>> documents = new HashMap<>();
    for (int root = 0; root < roots; root++) {
      documents.put("g/r" + root, Map.of("n", Values.of(root)));
      for (int child = 0; child < children; child++) {
        documents.put(
            "g/r" + root + (child % 3 == 2 ? "/p/gone/q/" : "/p/") + child,
            Map.of("n", Values.of(child)));
      }
    }
    return documents;
  }

  private static Map<String, Map<String, Value>> moved(Map<String, Map<String, Value>> documents) {
    return documents.keySet().stream()
        .collect(Collectors.toMap(path -> "t" + path.substring(1), documents::get));
  }
}
