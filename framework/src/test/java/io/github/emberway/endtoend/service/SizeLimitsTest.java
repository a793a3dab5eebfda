package io.github.emberway.endtoend.service;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.PlanResult;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The service's limits on commits and documents: kept to by a run, and predicted by a plan. */
@Tag("slow")
class SizeLimitsTest {
  private final ModelServer server = new ModelServer(DatabaseInfo.STANDARD);
  @RegisterExtension final Project project = Project.on(server);

  @ParameterizedTest
  @ValueSource(strings = {"prune", "undo"})
  void everyCommitShrinksToOneDelete(String verb) {
    project.db().loadCounters(40);
    project.write(
        "V1__a.yaml", "reversible: true\nsteps: [{collection: items, moveTo: \"'items/x' + id\"}]");
    FaultProxy proxy = project.db().proxy();
    proxy.onCommit(
        (request, forward) -> {
          if (request.getWritesList().stream().filter(Write::hasDelete).count() > 1) {
            throw FaultProxy.error(
                Status.INVALID_ARGUMENT, "Transaction too big. Decrease transaction size.");
          }
          return forward.get();
        });
    Emberway emberway = project.configure(proxy).load();

    emberway.migrate();
    (verb.equals("prune") ? (Runnable) emberway::prune : (Runnable) emberway::undo).run();

    assertThat(project.db().contents())
        .hasSize(40)
        .containsKey(verb.equals("prune") ? "items/xitem_00007" : "items/item_00007");
    assertThat(project.db().everything().keySet())
        .noneMatch(path -> path.matches(".*\\.(undo|made|range)\\..*"));
  }

  @Test
  void commitsAreSizedSoThatTheServiceRefusesNone() {
    Random random = new Random(1);
    for (int i = 0; i < 14; i++) {
      byte[] noise = new byte[850_000];
      random.nextBytes(noise);
      project.db().load(Map.of("files/" + i, Map.of("data", Values.bytes(noise))));
    }
    for (int i = 0; i < 40; i++) {
      project.db().load(Map.of("lists/" + i, Map.of("all", numbers(2_000))));
    }
    project.write(
        "V1__a.yaml",
        "reversible: true\n"
            + "steps: [{collection: files, delete: true}, {collection: lists, moveTo: \"'moved/' +"
            + " id\"}]");
    FaultProxy proxy = project.db().proxy();
    List<Exception> refused = new CopyOnWriteArrayList<>();
    proxy.onCommit(
        (request, forward) -> {
          try {
            return forward.get();
          } catch (StatusRuntimeException e) {
            refused.add(e);
            throw e;
          }
        });

    project.configure(proxy).load().migrate();
    project.configure(proxy).load().prune();

    assertThat(refused).isEmpty();
    assertThat(project.db().contents().keySet())
        .hasSize(40)
        .allMatch(path -> path.startsWith("moved/"));
  }

  static Stream<Arguments> pastALimit() {
    String times =
        IntStream.range(0, 501)
            .mapToObj(i -> "f" + i + ": !serverTimestamp ")
            .collect(joining(", "));
    String longId = "x".repeat(1_400);
    return Stream.of(
        Arguments.of("derive: {again: doc.all}", "40,000 index entries"),
        Arguments.of("copyTo: \"'b/" + "x".repeat(400) + "' + id\"", "8 MiB together"),
        Arguments.of("moveTo: \"'b/" + "x".repeat(243) + "' + id\"", "at most 10 MiB"),
        Arguments.of("update: {" + times + "}", "500 transforms"),
        Arguments.of("copyTo: \"'" + ("c/" + longId + "/").repeat(5) + "c/' + id\"", "6 KiB"),
        Arguments.of("copyTo: \"'" + "c/d/".repeat(100) + "c/' + id\"", "100 levels"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("pastALimit")
  void aPlanNamesTheDocumentThatTheRunWouldStopAt(String operation, String limit) {
    project
        .db()
        .load(
            Map.of(
                "items/big",
                Map.of("all", numbers(25_000)),
                "items/small",
                Map.of("all", numbers(0))));
    project.write(
        "V1__a.yaml", "steps: [{collection: items, where: size(doc.all) > 0, " + operation + "}]");

    PlanResult plan = project.emberway().plan();

    assertThat(plan.isSuccess()).isFalse();
    assertThat(plan.documentsFailed()).isEqualTo(1);
    assertThat(plan.toText()).contains("such as items/big\n", limit);
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate, "items/big", limit);
  }

  @Test
  void aFieldThatIsExemptHasNoEntries() {
    project.db().load(Map.of("items/big", Map.of("all", numbers(25_000))));
    project.write("V1__a.yaml", "steps: [{collection: items, derive: {again: doc.all}}]");
    server.exempt("items", "again");

    assertThat(project.emberway().plan().isSuccess()).isTrue();
  }

  @Test
  void aStoredDocumentPastTheLimitShowsThatItIsExempt() {
    server.exempt("items", "all");
    project.db().load(Map.of("items/big", Map.of("n", Values.of(0), "all", numbers(45_000))));
    project.write("V1__a.yaml", Project.ADD_ONE);

    assertThat(project.configure(project.db().proxy()).load().plan().isSuccess()).isTrue();
  }

  private static Value numbers(int count) {
    return Values.array(IntStream.range(0, count).mapToObj(i -> Values.of(i)).toList());
  }
}
