package io.github.emberway.endtoend.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.Firestore;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.DoctorResult;
import io.github.emberway.EmbeddedDatabase;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.doctor.Probe;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import io.grpc.Context;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What doctor says of servers that keep the engine's assumptions, and of some that break one. */
@Tag("slow")
class DoctorTest {
  @RegisterExtension final Project project = Project.on(new ModelServer(DatabaseInfo.STANDARD));

  @Test
  void aloneItOnlyReadsAndShowsNoData() {
    project.given("{_migrations/secret-id: {note: secret-text}}");
    FaultProxy proxy = project.db().proxy();

    DoctorResult result = project.configure(proxy).load().doctor();

    assertThat(proxy.requests()).hasOnlyElementsOfType(RunQueryRequest.class).hasSize(1);
    assertThat(named(result, DoctorResult.Status.PASSED)).containsExactly("target", "sdk", "read");
    assertThat(named(result, DoctorResult.Status.UNKNOWN))
        .containsExactly("identity", "edition", "concurrency");
    assertThat(result.isSuccess()).isTrue();
    assertThat(result.toText() + result.toJson())
        .containsPattern("google-cloud-firestore 3\\.")
        .doesNotContain("secret");
  }

  @ParameterizedTest
  @CsvSource({
    "false, Standard, Pessimistic, identity",
    "true, Enterprise, Optimistic, identity missing-index"
  })
  void theProbesPassUnderBothModels(boolean enterprise, String edition, String mode, String unknown)
      throws Exception {
    try (Project on =
        Project.on(new ModelServer(enterprise ? DatabaseInfo.ENTERPRISE : DatabaseInfo.STANDARD))) {
      FaultProxy proxy = on.db().proxy();
      on.configure(proxy).probe(true).load().doctor();
      DoctorResult result = on.configure().probe(true).load().doctor();

      assertThat(result.isSuccess()).as(result.toText()).isTrue();
      assertThat(result.toText()).contains(edition, mode, "under a cent");
      assertThat(named(result, DoctorResult.Status.UNKNOWN)).containsExactly(unknown.split(" "));
      assertThat(on.db().everything()).isEmpty();
      assertThat(proxy.requests(CommitRequest.class))
          .allMatch(commit -> FaultProxy.dataPaths(commit).isEmpty());
      assertThat(proxy.requests()).as("it says about 250").hasSizeBetween(150, 260);
    }
  }

  @Test
  void theProbesPassOnTheTestServerAndInAnEmbeddedDatabase() throws Exception {
    try (Project on = new Project();
        EmbeddedDatabase embedded = EmbeddedDatabase.inMemory()) {
      for (Firestore client : List.of(on.db().client(), embedded.firestore())) {
        DoctorResult result = on.configure().firestore(client).probe(true).load().doctor();

        assertThat(result.isSuccess()).as(result.toText()).isTrue();
        assertThat(named(result, DoctorResult.Status.PASSED))
            .contains("stale-guard", "bounds", "clean-up");
        assertThat(client.listCollections()).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Probe.class)
  void aProbeFailsOnAServerThatBreaksItsAssumption(Probe probe) throws IOException {
    FaultProxy proxy = project.db().proxy();
    BrokenServers.breakAssumption(probe, proxy);

    DoctorResult result = project.configure(proxy).probe(true).load().doctor();

    assertThat(result.isSuccess()).isFalse();
    assertThat(named(result, DoctorResult.Status.FAILED))
        .as(result.toText())
        .contains(probe.word())
        .doesNotContain("write", "clean-up");
    assertThat(result.toText()).contains("At risk is the guarantee that");
    assertThat(result.toJson()).contains("\"success\": false");
    assertThat(project.db().everything()).isEmpty();
    assertThat(Files.readString(Path.of(System.getProperty("repository"), "docs/guarantees.md")))
        .contains("| `" + probe.word() + "` |");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 60, 150})
  void theNextRunClearsUpAfterAKill(int calls) {
    FaultProxy proxy = project.db().proxy();
    proxy.beforeEveryCall(
        request -> {
          if (proxy.requests().size() > calls) {
            throw FaultProxy.error(Status.PERMISSION_DENIED, "killed");
          }
        });
    assertThat(project.configure(proxy).probe(true).load().doctor().isSuccess()).isFalse();
    assertThat(project.db().everything()).isNotEmpty();
    assertThat(project.emberway().info().migrations()).isEmpty();

    assertThat(project.configure().probe(true).load().doctor().isSuccess()).isTrue();

    assertThat(project.db().everything()).isEmpty();
  }

  @Test
  void aRunThatAnotherHasClearedAwaySaysSo() {
    FaultProxy proxy = project.db().proxy();
    AtomicInteger calls = new AtomicInteger();
    proxy.beforeEveryCall(
        request -> {
          if (calls.incrementAndGet() == 20) {
            Context.ROOT.run(project.configure().probe(true).load()::doctor);
          }
        });

    assertThat(project.configure(proxy).probe(true).load().doctor().toText())
        .contains("Another doctor");
    assertThat(project.db().everything()).isEmpty();
  }

  @Test
  void aMissingPermissionGetsItsRemedy() {
    FaultProxy proxy = project.db().proxy();
    proxy.onCommit(
        (request, forward) -> {
          throw FaultProxy.error(Status.PERMISSION_DENIED, "no");
        });
    Emberway emberway = project.configure(proxy).probe(true).load();
    assertThat(named(emberway.doctor(), DoctorResult.Status.FAILED)).containsExactly("write");

    proxy.beforeEveryCall(
        request -> {
          throw FaultProxy.error(Status.PERMISSION_DENIED, "no");
        });
    assertThat(emberway.doctor().toText())
        .containsPattern("FAILED +read .*roles/datastore")
        .endsWith("So the probes were not run.");
  }

  @Test
  void aKeyFileThatIsNotThereIsAFailedCheck() {
    DoctorResult result =
        Emberway.configure()
            .projectId("demo-doctor")
            .credentials(project.folder().resolve("gone.json"))
            .load()
            .doctor();

    assertThat(named(result, DoctorResult.Status.FAILED)).containsExactly("identity");
  }

  @Test
  void aDryRunHasNoProbes() {
    project.refuses(
        ErrorCode.INVALID_SETTING,
        project.configure().probe(true).dryRun(true).load()::doctor,
        "dryRun");
  }

  private static List<String> named(DoctorResult result, DoctorResult.Status status) {
    return result.checks().stream()
        .filter(check -> check.status() == status)
        .map(DoctorResult.Check::name)
        .toList();
  }
}
