package io.github.emberway.endtoend.indexes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.emberway.ErrorCode;
import io.github.emberway.InspectResult;
import io.github.emberway.MigrateResult;
import io.github.emberway.MigrationState;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.testing.AdminDatabase;
import io.github.emberway.testing.AdminServer;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps about indexes, against an Admin API and a database that needs them. */
class IndexStepsTest {
  static final String ORDERS =
      "{collectionGroup: orders, fields: [{fieldPath: status, order: ASCENDING}, {fieldPath: at,"
          + " order: DESCENDING}]}";
  static final String ORDERS_LISTED = "orders: status ASC, at DESC, __name__ DESC";
  static final String ORDERS_BY_HAND =
      ORDERS.replace("collectionGroup: orders", "queryScope: COLLECTION");
  static final String TTL = "{collectionGroup: sessions, fieldPath: expires, ttl: true}";
  static final String USERS =
      "{collectionGroup: users, fields: [{fieldPath: tags, arrayConfig: CONTAINS}, {fieldPath: age,"
          + " order: ASCENDING}]}";

  private final ModelServer server = new ModelServer(DatabaseInfo.STANDARD);
  private final AdminDatabase indexes = server.admin().database();
  @RegisterExtension final Project project = Project.on(server);

  @Test
  void createsWhatIsMissingOneAtATimeAndWaits() {
    indexes.byHand("POST", "orders/indexes", null, ORDERS_BY_HAND);
    String vector =
        "{collectionGroup: docs, fields: [{fieldPath: v, vectorConfig: {flat: {}, dimension: 3}}]}";

    migrate(
        "indexes: [%s, %s, %s, %s]"
            .formatted(
                ORDERS,
                USERS,
                vector,
                ORDERS.replace(
                    "DESCENDING}]", "DESCENDING}, {fieldPath: __name__, order: DESCENDING}]")));

    assertThat(indexes.summary())
        .containsExactly(
            "docs: __name__ ASC, v VECTOR",
            ORDERS_LISTED,
            "users: tags CONTAINS, age ASC, __name__ ASC");
    assertThat(project.emberway().inspect().indexes())
        .hasSize(3)
        .allMatch(index -> index.state() == InspectResult.IndexStatus.READY);
  }

  @Test
  void withAllInPlaceItSendsNoChangeAndNeedsNoRole() {
    indexes.byHand("POST", "orders/indexes", null, ORDERS_BY_HAND);
    indexes.byHand("PATCH", "sessions/fields/expires", "ttlConfig", "{ttlConfig: {}}");

    migrate("indexes: [%s], fieldOverrides: [%s], dropIndexes: [%s]".formatted(ORDERS, TTL, USERS));

    assertThat(server.admin().calls()).isNotEmpty().noneMatch(AdminServer.Call::changes);
  }

  @Test
  void aDropThatMissesItsIndexByADirectionIsWarnedOf() {
    indexes.byHand("POST", "orders/indexes", null, ORDERS_BY_HAND);

    MigrateResult result =
        migrate(
            "dropIndexes: [%s, %s]".formatted(ORDERS.replace("DESCENDING", "ASCENDING"), USERS));

    assertThat(result.warnings()).singleElement().asString().contains("another on the same fields");
    assertThat(indexes.summary()).containsExactly(ORDERS_LISTED);
  }

  @Test
  void anIndexOfOneFieldJoinsThatFieldsOverride() {
    String one =
        "{collectionGroup: posts, queryScope: %s, fields: [{fieldPath: %s, order: ASCENDING}]}";
    migrate(
        "indexes: [%s, %s]"
            .formatted(one.formatted("COLLECTION_GROUP", "a"), one.formatted("COLLECTION", "b")));
    assertThat(indexes.summary()).containsExactly("posts.a: [ASC, ASC group, CONTAINS, DESC]");

    MigrateResult result =
        migrate(
            "dropIndexes: [%s, %s]"
                .formatted(
                    one.formatted("COLLECTION_GROUP", "a"), one.formatted("COLLECTION", "b")));

    assertThat(result.warnings()).singleElement().asString().contains("posts (b)", "automatic");
    assertThat(indexes.summary()).containsExactly("posts.a: [ASC, CONTAINS, DESC]");
  }

  @Test
  void ttlAndIndexesLeaveEachOtherAlone() {
    server.exempt("sessions", "expires");
    migrate("fieldOverrides: [" + TTL + "]");
    assertThat(indexes.summary())
        .containsExactly("sessions.expires: TTL ACTIVE", "sessions.expires: []");

    migrate(
        "fieldOverrides: [{collectionGroup: sessions, fieldPath: expires, indexes: [{order:"
            + " DESCENDING}]}]");
    assertThat(indexes.summary())
        .containsExactly("sessions.expires: TTL ACTIVE", "sessions.expires: [DESC]");

    migrate("fieldOverrides: [" + TTL.replace("true", "false") + "]");
    assertThat(indexes.summary()).containsExactly("sessions.expires: [DESC]");
  }

  @Test
  void aSecondPolicyIsRefusedUnlessTheFirstGoes() {
    indexes.byHand("PATCH", "sessions/fields/old", "ttlConfig", "{ttlConfig: {}}");
    Project.fails(
        ErrorCode.INDEX_FAILED,
        () -> migrate("fieldOverrides: [" + TTL + "]"),
        "sessions (old)",
        "ttl: false");
    assertThat(project.db().everything()).isEmpty();

    migrate(
        "fieldOverrides: [" + TTL + ", {collectionGroup: sessions, fieldPath: old, ttl: false}]");

    assertThat(indexes.summary()).containsExactly("sessions.expires: TTL ACTIVE");
  }

  @Test
  void theHistoryGetsNoPolicy() {
    Project.fails(
        ErrorCode.INDEX_FAILED,
        () ->
            migrate(
                "fieldOverrides: [{collectionGroup: _migrations, fieldPath: startedAt, ttl:"
                    + " true}]"),
        "history");
    assertThat(indexes.summary()).isEmpty();
  }

  @Test
  void withWaitFalseItGoesOnAndALaterStepWaitsForTheSameBuild() {
    indexes.holdBuilds();
    migrate("indexes: [" + ORDERS + "], wait: false");
    assertThat(project.emberway().inspect().toText()).contains("building");

    CompletableFuture<MigrateResult> second =
        CompletableFuture.supplyAsync(() -> migrate("indexes: [" + ORDERS + "]"));
    assertThat(catchThrowable(() -> second.get(1, TimeUnit.SECONDS)))
        .isInstanceOf(TimeoutException.class);
    indexes.endBuilds(null);

    assertThat(second.join().applied()).hasSize(1);
    assertThat(creations()).isEqualTo(1);
  }

  @Test
  void anIndexIsDroppedOnlyOnceItsSuccessorIsReady() {
    indexes.byHand("POST", "orders/indexes", null, ORDERS_BY_HAND);
    List<String> atDrop = new ArrayList<>();
    server
        .admin()
        .onCall(
            (call, forward) -> {
              if (call.method().equals("DELETE") && call.path().contains("/id")) {
                atDrop.addAll(indexes.summary());
              }
              return forward.get();
            });

    migrate("dropIndexes: [%s], indexes: [%s]".formatted(ORDERS, USERS));

    assertThat(atDrop).hasSize(2).noneMatch(line -> line.contains("CREATING"));
    assertThat(indexes.summary()).singleElement().asString().startsWith("users");
  }

  @Test
  void anIndexThatWasJustDroppedCanComeBack() {
    indexes.byHand("POST", "orders/indexes", null, ORDERS_BY_HAND);

    migrate("dropIndexes: [%1$s]}, {indexes: [%1$s]".formatted(ORDERS));

    assertThat(indexes.summary()).containsExactly(ORDERS_LISTED);
    assertThat(creations()).as("the first meets ALREADY_EXISTS").isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"429, false", "503, false", "0, false", "0, true", "500, true"})
  void everyCallSurvivesAFailureBeforeOrAfterItsEffect(int status, boolean afterEffect) {
    Set<String> struck = ConcurrentHashMap.newKeySet();
    server
        .admin()
        .onCall(
            (call, forward) -> {
              if (call.path().isEmpty() || !struck.add(call.method() + call.path() + call.body())) {
                return forward.get();
              }
              if (afterEffect) {
                forward.get();
              }
              throw new AdminServer.Refusal(status, "", "try later");
            });

    migrate("indexes: [%s], fieldOverrides: [%s]".formatted(ORDERS, TTL));
    assertThat(indexes.summary()).containsExactly(ORDERS_LISTED, "sessions.expires: TTL ACTIVE");

    project.emberway().undo();
    assertThat(indexes.summary()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"indexes: [" + ORDERS + "]", "fieldOverrides: [" + TTL + "]"})
  void aFailedBuildFailsTheStepWithItsReasonAndTheNextRunBuildsAnew(String step) {
    server
        .admin()
        .onCall(
            (call, forward) -> {
              Object answer = forward.get();
              if (call.changes() && call.body().size() > 0) {
                indexes.endBuilds("too many index entries for orders/big");
              }
              return answer;
            });
    Project.fails(ErrorCode.INDEX_FAILED, () -> migrate(step), "V1__a.yaml:2", "orders/big");
    assertThat(project.emberway().inspect().toText()).contains("failed");

    server.admin().onCall((call, forward) -> forward.get());
    project.emberway().migrate();

    assertThat(indexes.summary())
        .singleElement()
        .asString()
        .doesNotContain("NEEDS_REPAIR", "CREATING");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "indexes: [" + USERS + "]",
        "dropIndexes: [" + ORDERS + "]",
        "fieldOverrides: [" + TTL + "]"
      })
  void aMissingRoleIsNamedBeforeTheFirstWrite(String step) {
    indexes.byHand("POST", "orders/indexes", null, ORDERS_BY_HAND);
    server
        .admin()
        .onCall(
            (call, forward) -> {
              if (call.changes()) {
                throw new AdminServer.Refusal(
                    403, "PERMISSION_DENIED", "The caller does not have permission");
              }
              return forward.get();
            });

    Project.fails(
        ErrorCode.PERMISSION_DENIED,
        () -> migrate("documents: {a/b: {n: 1}}}, {" + step),
        "roles/datastore.indexAdmin");

    assertThat(project.db().everything()).isEmpty();
    assertThat(project.emberway().plan().isSuccess()).isTrue();
  }

  @Test
  void onEnterpriseAnIndexOnTheNameLetsALargeStepRun() throws Exception {
    ModelServer enterprise = new ModelServer(DatabaseInfo.ENTERPRISE);
    try (Project other = Project.on(enterprise)) {
      other.db().loadCounters(10_000);
      other.write(
          "V1__a.yaml",
          "steps: [{indexes: [{collectionGroup: items, fields: [{fieldPath: __name__, order:"
              + " ASCENDING}]}], fieldOverrides: ["
              + TTL.replace("}", ", indexes: []}")
              + "]}, {collection: items, derive: {n: doc.n + 1}}]");

      Project.fails(ErrorCode.INVALID_SETTING, other.emberway()::plan, "Plan with sample");
      assertThat(other.configure().sample(5).load().plan().isSuccess()).isTrue();
      assertThat(other.emberway().migrate().warnings()).isEmpty();

      other.db().assertEachGrewByOne(10_000);
      assertThat(enterprise.admin().database().summary())
          .containsExactly("items: __name__ ASC", "sessions.expires: TTL ACTIVE");
      other.write(
          "V2__b.yaml",
          "steps: [{fieldOverrides: [{collectionGroup: a, fieldPath: b, indexes: [{order:"
              + " ASCENDING}]}]}]");
      Project.fails(ErrorCode.INDEX_FAILED, other.emberway()::migrate, "Enterprise");
    }
  }

  @Test
  void onAnEmulatorTheStepIsRecordedAndSaysThatItDidNothing() throws Exception {
    try (Project other = new Project()) {
      assumeTrue(other.db().rpc().admin().info().isEmpty(), "this server has an Admin API");
      other.write("V1__a.yaml", "reversible: true\nsteps: [{indexes: [" + ORDERS + "]}]");

      assertThat(other.emberway().plan().toText())
          .contains("create the index orders", "no Admin API");
      assertThat(other.emberway().migrate().warnings())
          .singleElement()
          .asString()
          .contains("did nothing");
      assertThat(other.states()).containsExactly(MigrationState.APPLIED);
      assertThat(other.emberway().inspect().indexes())
          .extracting(InspectResult.IndexInfo::state)
          .containsExactly(InspectResult.IndexStatus.UNKNOWN);
      assertThat(other.emberway().undo().undone()).hasSize(1);
    }
  }

  /** As the next version, or in place of one that has not begun. */
  private MigrateResult migrate(String step) {
    long applied =
        project.db().everything().keySet().stream()
            .filter(path -> path.matches("_migrations/V\\d+"))
            .count();
    return project
        .write("V" + (applied + 1) + "__a.yaml", "reversible: true\nsteps: [{" + step + "}]")
        .emberway()
        .migrate();
  }

  private long creations() {
    return server.admin().calls().stream()
        .filter(call -> call.method().equals("POST") && call.body().size() > 0)
        .count();
  }
}
