package io.github.emberway.endtoend.indexes;

import static io.github.emberway.endtoend.indexes.IndexStepsTest.ORDERS;
import static io.github.emberway.endtoend.indexes.IndexStepsTest.ORDERS_BY_HAND;
import static io.github.emberway.endtoend.indexes.IndexStepsTest.ORDERS_LISTED;
import static io.github.emberway.endtoend.indexes.IndexStepsTest.TTL;
import static io.github.emberway.endtoend.indexes.IndexStepsTest.USERS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.emberway.Emberway;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.MigrationState;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.testing.AdminDatabase;
import io.github.emberway.testing.AdminServer;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import io.grpc.Status;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class IndexUndoTest {
  private static final String REVERSIBLE = "reversible: true\nsteps: ";

  private final ModelServer server = new ModelServer(DatabaseInfo.STANDARD);
  private final AdminDatabase indexes = server.admin().database();
  @RegisterExtension final Project project = Project.on(server);

  @Test
  void restoresWhatWasDroppedOrReplacedThroughACrashAtEachChange() {
    indexes.byHand("POST", "orders/indexes", null, ORDERS_BY_HAND);
    indexes.byHand(
        "PATCH",
        "sessions/fields/old",
        null,
        "{indexConfig: {}, ttlConfig: {expirationOffset: '60s'}}");
    server.index("posts", true, "a");
    List<String> before = indexes.summary();
    project.write(
        "V1__a.yaml",
        REVERSIBLE
            + "[{dropIndexes: [%s], indexes: [%s], fieldOverrides: [%s, {collectionGroup: sessions, fieldPath: old, ttl: false}]}, {fieldOverrides: [{collectionGroup: posts, fieldPath: a, indexes: []}]}]"
                .formatted(ORDERS, USERS, TTL));

    assertThat(throughCrashes(Emberway::migrate)).isGreaterThanOrEqualTo(5);
    assertThat(indexes.summary())
        .containsExactly(
            "posts.a: []",
            "sessions.expires: TTL ACTIVE",
            "sessions.old: []",
            "users: tags CONTAINS, age ASC, __name__ ASC");
    assertThat(throughCrashes(Emberway::undo)).isGreaterThanOrEqualTo(5);

    assertThat(indexes.summary()).isEqualTo(before);
    assertThat(indexes.fields().toString()).contains("60s");
    assertThat(project.db().everything()).isEmpty();
  }

  @Test
  void leavesWhatItFoundAndWhatHasChangedSince() {
    indexes.byHand("POST", "orders/indexes", null, ORDERS_BY_HAND);
    project
        .write(
            "V1__a.yaml",
            REVERSIBLE
                + "[{indexes: ["
                + ORDERS
                + "], fieldOverrides: [{collectionGroup: posts, fieldPath: a, indexes: []}]}]")
        .emberway()
        .migrate();
    server.index("posts", true, "a");

    assertThat(project.emberway().undo().warnings())
        .singleElement()
        .asString()
        .contains("posts (a)", "changed after");

    assertThat(indexes.summary()).containsExactly(ORDERS_LISTED, "posts.a: [ASC group]");
  }

  @Test
  void leavesAnIndexThatWasMadeByHandAfterARefusal() {
    project.write("V1__a.yaml", REVERSIBLE + "[{indexes: [" + ORDERS + "]}]");
    server
        .admin()
        .onCall(
            (call, forward) -> {
              if (call.changes()) {
                throw new AdminServer.Refusal(400, "FAILED_PRECONDITION", "too many indexes");
              }
              return forward.get();
            });
    Project.fails(ErrorCode.INDEX_FAILED, project.emberway()::migrate, "too many indexes");
    indexes.byHand("POST", "orders/indexes", null, ORDERS_BY_HAND);
    project.emberway().migrate();

    project.emberway().undo();

    assertThat(indexes.summary()).containsExactly(ORDERS_LISTED);
  }

  @Test
  void namesAMissingRoleBeforeItsFirstWrite() {
    project
        .write(
            "V1__a.yaml", REVERSIBLE + "[{indexes: [" + ORDERS + "]}, {documents: {a/b: {n: 1}}}]")
        .emberway()
        .migrate();
    server
        .admin()
        .onCall(
            (call, forward) -> {
              if (call.changes()) {
                throw new AdminServer.Refusal(403, "PERMISSION_DENIED", "no");
              }
              return forward.get();
            });

    Project.fails(ErrorCode.PERMISSION_DENIED, project.emberway()::undo, "indexAdmin");

    assertThat(project.states()).containsExactly(MigrationState.APPLIED);
    project.assertContents("{a/b: {n: 1}}");
  }

  @Test
  void remembersAStepThatRepairHasTakenOut() {
    project.given("{a/b: {n: 1}}");
    project.write(
        "V1__a.yaml",
        REVERSIBLE + "[{indexes: [" + ORDERS + "]}, {collection: a, assert: 'false'}]");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    Project.fails(
        ErrorCode.PROGRESS_MISMATCH, project.configure().restart(true).load()::repair, "indexes");
    project.write("V1__a.yaml", REVERSIBLE + "[{indexes: [" + USERS + "]}]").emberway().repair();
    project.emberway().migrate();
    assertThat(indexes.summary()).hasSize(2);

    project.emberway().undo();

    assertThat(indexes.summary()).isEmpty();
  }

  @Test
  void aJavaMigrationHasTheSameSteps() {
    Emberway emberway = project.configure().migrations(new V1__Indexes()).load();
    assertThat(emberway.plan().toText()).contains("create the index orders");

    emberway.migrate();

    assertThat(indexes.summary()).containsExactly(ORDERS_LISTED, "sessions.expires: TTL ACTIVE");
    assertThat(emberway.inspect().indexes())
        .hasSize(2)
        .allMatch(index -> index.declaredBy().orElseThrow().endsWith("V1__Indexes"));
    emberway.undo();
    assertThat(indexes.summary()).isEmpty();
  }

  @Test
  void badTextFailsAJavaMigrationEvenIfItIsCaught() {
    Project.fails(
        ErrorCode.INDEX_FAILED,
        project.configure().migrations(new V1__Careless()).load()::migrate,
        "IndexUndoTest.java:",
        "needs `fields`");
  }

  /**
   * The database is gone for good right after each change that the Admin API takes. Returns how
   * often.
   */
  private int throughCrashes(Consumer<Emberway> command) {
    for (int crashes = 0; ; crashes++) {
      FaultProxy proxy = project.db().proxy().withAdmin();
      server
          .admin()
          .onCall(
              (call, forward) -> {
                Object answer = forward.get();
                if (call.changes()) {
                  proxy.beforeEveryCall(
                      request -> {
                        throw FaultProxy.error(Status.DATA_LOSS, "crashed");
                      });
                }
                return answer;
              });
      if (catchThrowableOfType(
              EmberwayException.class, () -> command.accept(project.configure(proxy).load()))
          == null) {
        return crashes;
      }
      assertThat(crashes).isLessThan(10);
      project.expireLock();
    }
  }

  static final class V1__Indexes implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context.indexes(
          """
          indexFile: firestore.indexes.json
          fieldOverrides:
            - {collectionGroup: sessions, fieldPath: expires, ttl: true}
          """);
    }

    @Override
    public boolean reversible() {
      return true;
    }
  }

  static final class V1__Careless implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      catchThrowableOfType(
          EmberwayException.class, () -> context.indexes("indexes: [{collectionGroup: a}]"));
    }
  }
}
