package io.github.emberway.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.Firestore;
import com.google.firestore.v1.CommitRequest;
import io.github.emberway.EmbeddedDatabase;
import io.github.emberway.Emberway;
import io.github.emberway.EmberwayBuilder;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationState;
import io.github.emberway.junit.emulator.GoogleEmulator;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each way of not reaching a database gives one clear message. */
class ConnectionTest {
  @RegisterExtension final Project project = new Project().write("V1__step.yaml", Project.ADD_ONE);
  @TempDir Path temp;

  @Test
  void anUnreachableDatabase() {
    String host = "127.0.0.1:" + GoogleEmulator.freePort();
    Project.fails(
        ErrorCode.UNREACHABLE,
        settings().projectId("demo-x").emulatorHost(host).load()::migrate,
        "Cannot reach project demo-x",
        host);
  }

  @Test
  void credentialsThatAreMissingOrNoKey() throws IOException {
    EmberwayBuilder settings = settings().projectId("demo-x").emulatorHost(project.db().host());
    Project.fails(
        ErrorCode.NO_CREDENTIALS,
        settings.credentials(temp.resolve("none.json")).load()::migrate,
        "none.json does not exist");

    Path key = Files.writeString(temp.resolve("key.json"), "{\"type\": \"top secret\"}");
    assertThat(
            Project.fails(
                ErrorCode.NO_CREDENTIALS,
                settings.credentials(key).load()::info,
                "not a Google key file"))
        .hasNoCause()
        .message()
        .doesNotContain("secret");
  }

  @Test
  void aDeniedWriteIsNotRetried() {
    FaultProxy proxy = project.db().proxy();
    proxy.onCommit(
        (request, forward) -> {
          throw FaultProxy.error(Status.PERMISSION_DENIED, "Missing or insufficient permissions.");
        });

    Project.fails(
        ErrorCode.PERMISSION_DENIED,
        project.configure(proxy).load()::migrate,
        "Permission denied",
        "roles/datastore.user");

    assertThat(proxy.requests(CommitRequest.class)).hasSize(1);
  }

  @Test
  void aMissingIndexComesWithItsLink() {
    String link = "https://console.example/indexes?create_exemption=abc";
    FaultProxy proxy = project.db().proxy();
    proxy.onQuery(
        (request, forward) -> {
          if (request.getStructuredQuery().hasWhere()) {
            throw FaultProxy.error(
                Status.FAILED_PRECONDITION,
                "The query requires a COLLECTION_GROUP_ASC index. You can create it here: " + link);
          }
          return forward.get();
        });
    project.write(
        "V1__step.yaml",
        "steps: [{collectionGroup: items, query: [{field: a, eq: 1}], delete: true}]");

    Project.fails(ErrorCode.MISSING_INDEX, project.configure(proxy).load()::migrate, link);

    assertThat(project.states()).containsExactly(MigrationState.FAILED);
  }

  @Test
  void theDatabaseIsNeverGuessed() {
    Project.fails(
        ErrorCode.INVALID_SETTING,
        settings().emulatorHost(project.db().host()).load()::migrate,
        "projectId is not set");
    Project.fails(
        ErrorCode.INVALID_SETTING,
        project.configure().projectId("demo-other").load()::migrate,
        "does not match the client");
    Project.fails(
        ErrorCode.INVALID_SETTING,
        settings().emulatorHost(project.db().host()).embedded(temp.resolve("a.db")).load()::migrate,
        "Both");
  }

  @Test
  void aNamedDatabaseAndACustomHistory() {
    TestDatabase db = project.db();
    Firestore named = db.connect(db.host(), "orders");
    TestDatabase.get(named.document("items/a").set(Map.of("n", 1)));

    settings()
        .projectId(db.projectId())
        .databaseId("orders")
        .emulatorHost(db.host())
        .historyCollection("ops/db/history")
        .load()
        .migrate();

    assertThat(TestDatabase.get(named.document("items/a").get()).get("n")).isEqualTo(2L);
    assertThat(TestDatabase.get(named.document("ops/db/history/V1").get()).get("state"))
        .isEqualTo("APPLIED");
    assertThat(db.everything()).isEmpty();
  }

  @Test
  void anEmbeddedFileKeepsItsDataAndIsOpenInOnePlaceAtATime() {
    Path file = temp.resolve("new/folder/a.db");
    Emberway emberway = settings().embedded(file).lockWait(Duration.ZERO).load();
    try (EmbeddedDatabase database = EmbeddedDatabase.open(file)) {
      TestDatabase.get(database.firestore().document("items/a").set(Map.of("n", 1)));
      Project.fails(ErrorCode.LOCK_TIMEOUT, emberway::migrate, "open elsewhere");
    }

    assertThat(emberway.migrate().applied()).hasSize(1);
    assertThat(emberway.migrate().applied()).isEmpty();

    try (EmbeddedDatabase database = EmbeddedDatabase.open(file)) {
      assertThat(TestDatabase.get(database.firestore().document("items/a").get()).get("n"))
          .isEqualTo(2L);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5_000})
  void aFileOfAnotherKindIsLeftAsItIs(int lines) throws IOException {
    Path notes = Files.writeString(temp.resolve("notes.txt"), "my notes\n".repeat(lines));

    Project.fails(
        ErrorCode.INVALID_SETTING, settings().embedded(notes).load()::migrate, "notes.txt");

    assertThat(notes).hasContent("my notes\n".repeat(lines));
  }

  private EmberwayBuilder settings() {
    return Emberway.configure().locations("filesystem:" + project.folder());
  }
}
