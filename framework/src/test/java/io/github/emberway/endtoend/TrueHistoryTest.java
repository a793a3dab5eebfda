package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.FieldValue;
import com.google.common.base.Preconditions;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.grpc.Status;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The history says only what has happened. */
class TrueHistoryTest {
  private static final String FAILS_AT_B = "{collection: p, batchSize: 1, derive: {n: doc.n + 1}}";

  @RegisterExtension final Project project = new Project();

  @Test
  void anEditedRepeatableRunsAgainFromTheFirstStepThatDiffersAndCanBeUndone() {
    String given = "{c/a: {runs: 0}, p/a: {n: 1}, p/b: {n: x}}";
    String file =
        "reversible: true\nsteps: [{collection: c, update: {runs: !increment 1}},"
            + " {documents: {plans/pro: {seats: %d}}}, "
            + FAILS_AT_B
            + "]";
    project.given(given);
    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        project.write("R__a.yaml", file.formatted(10)).emberway()::migrate);
    project.write("R__a.yaml", file.formatted(20)).given("{p/b: {n: 5}}");

    assertThat(project.emberway().repair().toText())
        .contains("Step 2 starts again, also over the 1 document", "Step 3 starts again")
        .doesNotContain("Step 1");
    project.emberway().migrate();
    project.assertContents("{c/a: {runs: 1}, plans/pro: {seats: 20}, p/a: {n: 3}, p/b: {n: 6}}");

    project.emberway().undo();
    project.assertContents(given.replace("x", "5"));
  }

  @Test
  void anEditedRepeatableClassRunsAgainFromTheStart() {
    project.given("{p/a: {}}");
    Project.fails(ErrorCode.CALLBACK_FAILED, with(new R__Seats("10", true), "")::migrate);

    with(new R__Seats("20", false), "").repair();
    with(new R__Seats("20", false), "").migrate();

    project.assertContents("{p/a: {seats: '20', runs: 2}}");
  }

  @Test
  void reversibleThatComesAfterTheFirstWriteIsSaidToComeTooLate() {
    project.given("{p/a: {n: 1}, p/b: {n: x}}");
    project.write("V1__a.yaml", "steps: [" + FAILS_AT_B + "]");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project
        .write("V1__a.yaml", "reversible: true\nsteps: [" + FAILS_AT_B + "]")
        .given("{p/b: {n: 1}}");

    assertThat(project.emberway().repair().toText()).contains("cannot be undone");
    assertThat(project.emberway().migrate().warnings())
        .anyMatch(one -> one.contains("cannot be undone"));
    project.refuses(ErrorCode.VALIDATION_FAILED, project.emberway()::undo, "not reversible");
  }

  @Test
  void aClassThatBecomesReversibleBeforeItsFirstWriteCanBeUndone() {
    project.given("{p/a: {n: 1}}");
    Migration broken =
        context -> {
          throw new IllegalStateException();
        };
    Project.fails(ErrorCode.CALLBACK_FAILED, V1__Scripted.doing(project, broken).load()::migrate);

    with(new V1__Reversible.V1__Scripted(), "").migrate();
    project.assertContents("{}");
    project.emberway().undo();

    project.assertContents("{p/a: {n: 1}}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{collection: p, derive: {v: params.a}}",
        "{collection: p, derive: {v: \"params['a']\"}}",
        "{collection: p, update: {v: !param a}}",
        "{collection: p, update: {v: !ref 't/${a}'}}",
        "{documents: {'t/${a}': {}}}"
      })
  void aRepeatableRunsAgainForTheParamsThatItUsesAndForNoOthers(String step) {
    project.write("R__a.yaml", "steps: [" + step + "]").given("{p/a: {}}");

    assertThat(
            Stream.of("a=1", "a=1,b=1", "a=2,b=1", "b=2", "a=2").map(params -> runs(null, params)))
        .containsExactly(true, false, true, false, false);
  }

  @Test
  void aParamThatARepeatableCanDoWithoutChangesWhenItComesAndGoes() {
    project.write("R__a.yaml", "steps: [{collection: p, derive: {v: has(params.a)}}]");

    assertThat(Stream.of("", "b=1", "a=1", "", "").map(params -> runs(null, params)))
        .containsExactly(true, false, true, true, false);
  }

  @Test
  void aRunThatLeavesOutANeededParamLeavesTheRepeatableAloneWhateverElseChanges() {
    project.write("R__a.yaml", "steps: [{collection: p, derive: {v: params.a, w: params.?b}}]");

    assertThat(Stream.of("a=1,b=1", "", "b=2", "a=1").map(params -> runs(null, params)))
        .containsExactly(true, false, false, true);
  }

  @ParameterizedTest
  @ValueSource(strings = {"!param a", "!ref 't/${a}'"})
  void repairDoesNotKeepTheProgressOfAQueryWhoseParamHasChanged(String operand) {
    project.given("{p/a: {n: 1, o: z}, p/b: {n: x, o: z}}");
    project.write(
        "V1__a.yaml",
        "steps: ["
            + FAILS_AT_B.replace("batchSize", "query: [{field: o, ne: " + operand + "}], batchSize")
            + "]");
    Project.fails(ErrorCode.DOCUMENT_FAILED, with(null, "a=1")::migrate);

    project.refuses(
        ErrorCode.PROGRESS_MISMATCH, with(null, "a=2")::repair, "step 1 now has another query");
  }

  @Test
  void aRepeatableThatReadsAllParamsRunsAgainForANewOne() {
    project.write("R__a.yaml", "steps: [{collection: p, derive: {v: params}}]");

    assertThat(Stream.of("a=1", "a=1", "a=1,b=1").map(params -> runs(null, params)))
        .containsExactly(true, false, true);
  }

  @Test
  void aRepeatableClassRunsAgainForTheParamsThatItHasRead() {
    project.given("{p/a: {}}");

    assertThat(
            Stream.of("a=1", "a=1,b=1", "a=2")
                .map(params -> runs(new R__Seats("1", false), params)))
        .containsExactly(true, false, true);
  }

  @Test
  void aClassDoesNotResumeUnderOtherParamsEvenAfterAKill() {
    project.given("{p/a: {}, p/b: {}}");
    Migration tags =
        context ->
            context
                .collection("p")
                .withBatchSize(1)
                .withConcurrency(1)
                .updateWithDerivedData(doc -> Map.of("v", context.params().get("a")));
    FaultProxy proxy = project.db().proxy();
    AtomicBoolean dead = new AtomicBoolean();
    proxy.onCommit(
        (request, forward) -> {
          if (dead.getAndSet(dead.get() || !FaultProxy.dataPaths(request).isEmpty())) {
            throw FaultProxy.error(Status.PERMISSION_DENIED, "killed");
          }
          return forward.get();
        });
    Project.fails(
        ErrorCode.PERMISSION_DENIED,
        V1__Scripted.doing(project, tags)
                .firestore(project.db().through(proxy))
                .params(Map.of("a", "1"))
                .load()
            ::migrate);
    Emberway other = V1__Scripted.doing(project, tags).params(Map.of("a", "2")).load();
    project.refuses(ErrorCode.PROGRESS_MISMATCH, other::migrate, "running elsewhere", "wait");
    project.expireLock();

    project.refuses(ErrorCode.PROGRESS_MISMATCH, other::migrate, "other params");
    V1__Scripted.doing(project, tags).params(Map.of("a", "1", "b", "new")).load().validate();
    assertThat(other.repair().toText()).contains("accepted the new params");
    other.migrate();

    project.assertContents("{p/a: {v: '1'}, p/b: {v: '2'}}");
  }

  @Test
  void anotherClassDoesNotPassForTheOneThatRan() {
    V1__Scripted.doing(project, context -> {}).load().migrate();

    with(new V1__Reversible.V1__Scripted(), "").validate();
    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        with(new V1__Reversible(), "")::migrate,
        "V1__Scripted, which is another class");
    with(new V1__Reversible(), "").repair();
    assertThat(with(new V1__Reversible(), "").migrate().applied()).isEmpty();
  }

  @Test
  void aPlanThatFailedApprovesNothing(@TempDir Path folder) {
    project.write("V1__a.yaml", "steps: [" + FAILS_AT_B + "]").given("{p/a: {n: 1}, p/b: {n: x}}");
    String plan = folder.resolve("plan.json").toString();
    project.configure().settings(Map.of("reports", plan)).load().plan();

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        project.configure().settings(Map.of("approvedPlan", plan)).load()::migrate,
        "a plan that failed");
  }

  @Test
  void aParamThatTheLocaleHasGarbledIsRefused() {
    Project.fails(
        ErrorCode.INVALID_SETTING,
        () -> with(null, "city=K\ufffd\ufffdln").migrate(),
        "city",
        "UTF-8");
  }

  private boolean runs(Migration migration, String params) {
    return !with(migration, params).migrate().applied().isEmpty();
  }

  private Emberway with(Migration migration, String params) {
    return project
        .configure()
        .migrations(Stream.ofNullable(migration).toArray(Migration[]::new))
        .settings(params.isEmpty() ? Map.of() : Map.of("params", params))
        .load();
  }

  private record R__Seats(String checksum, boolean fails) implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      String seats = context.params().getOrDefault("a", checksum);
      context.collection("p").update(Map.of("seats", seats, "runs", FieldValue.increment(1)));
      Preconditions.checkState(!fails);
    }
  }

  private static class V1__Reversible implements Migration {
    @Override
    public void migrate(MigrationContext context) {
      context.collection("p").deleteDocuments();
    }

    @Override
    public boolean reversible() {
      return true;
    }

    /** The scripted class's name, in another place. */
    private static final class V1__Scripted extends V1__Reversible {}
  }
}
