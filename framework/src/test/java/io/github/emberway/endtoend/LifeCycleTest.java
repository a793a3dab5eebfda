package io.github.emberway.endtoend;

import static io.github.emberway.MigrationState.ABOVE_TARGET;
import static io.github.emberway.MigrationState.APPLIED;
import static io.github.emberway.MigrationState.BASELINE;
import static io.github.emberway.MigrationState.BELOW_BASELINE;
import static io.github.emberway.MigrationState.CHANGED;
import static io.github.emberway.MigrationState.FUTURE;
import static io.github.emberway.MigrationState.IGNORED;
import static io.github.emberway.MigrationState.MISSING;
import static io.github.emberway.MigrationState.OUTDATED;
import static io.github.emberway.MigrationState.OUT_OF_ORDER;
import static io.github.emberway.MigrationState.PENDING;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.RunQueryRequest;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.InfoResult;
import io.github.emberway.MigrateResult;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationListener;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LifeCycleTest {
  @RegisterExtension final Project project = new Project();
  private final TestDatabase db = project.db();

  @BeforeEach
  void start() {
    project.given("{log/a: {seen: ''}}");
  }

  @Test
  void theHistoryIsReadable() {
    append("V1_2__first_steps.yaml", "a").migrate();

    Map<String, Object> record = db.data("_migrations/V1.2");
    assertThat(record)
        .containsAllEntriesOf(
            Map.of(
                "format",
                1L,
                "version",
                "1.2",
                "description",
                "first steps",
                "type",
                "YAML",
                "script",
                "V1_2__first_steps.yaml",
                "state",
                "APPLIED",
                "rank",
                1L,
                "documentsRead",
                1L,
                "documentsWritten",
                1L,
                "documentsSkipped",
                0L));
    assertThat((String) record.get("checksum")).matches("[0-9a-f]{64}");
    assertThat((String) record.get("installedBy")).startsWith(System.getProperty("user.name"));
    assertThat((com.google.cloud.Timestamp) record.get("finishedAt"))
        .isGreaterThan((com.google.cloud.Timestamp) record.get("startedAt"));
    assertThat((Long) record.get("durationMillis")).isPositive();
  }

  @Test
  void withNothingPendingARunMakesOneQuery() {
    append("V1__a.yaml", "a");
    append("R__r.yaml", "r").migrate();
    FaultProxy proxy = db.proxy();

    assertThat(project.configure(proxy).load().migrate().toText())
        .isEqualTo("Nothing to migrate. The database is at version 1.");

    assertThat(proxy.requests()).singleElement().isInstanceOf(RunQueryRequest.class);
  }

  @Test
  void aFileThatIsUndoneWhileARunStartsIsAppliedAgain() {
    project.given("{items/a: {n: 0}}");
    project.write("V1__a.yaml", "reversible: true\n" + Project.ADD_ONE).emberway().migrate();
    project.write("V2__b.yaml", Project.ADD_ONE);
    MigrationListener undoing =
        new MigrationListener() {
          @Override
          public void beforeRun(List<MigrationInfo> pending) {
            project.emberway().undo();
          }
        };

    MigrateResult result = project.configure().listeners(undoing).load().migrate();

    assertThat(result.applied())
        .extracting(MigrationInfo::script)
        .containsExactly("V1__a.yaml", "V2__b.yaml");
    assertThat(db.data("items/a")).isEqualTo(Map.of("n", 2L));
  }

  @Test
  void anEditedMigrationStopsEverythingUntilItIsRepaired() {
    append("V1__a.yaml", "a").migrate();
    append("V1__a.yaml", "edited");
    Emberway emberway = append("V2__b.yaml", "b");

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        emberway::migrate,
        "V1__a.yaml has changed since it was applied",
        "repair");
    project.refuses(ErrorCode.VALIDATION_FAILED, emberway::validate, "V1__a.yaml");
    assertThat(project.states()).containsExactly(CHANGED, PENDING);
    assertThat(emberway.repair().changes())
        .singleElement()
        .asString()
        .contains("V1__a.yaml", "does not run again");
    assertThat(emberway.repair().changes()).isEmpty();
    emberway.migrate();
    assertSeen("ab");
  }

  @Test
  void aLateLowerVersionNeedsOutOfOrder() {
    append("V2__b.yaml", "b").migrate();

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        append("V1__a.yaml", "a")::migrate,
        "V1__a.yaml has not run",
        "outOfOrder");
    assertThat(project.states()).containsExactly(IGNORED, APPLIED);
    MigrateResult result = project.configure().outOfOrder(true).load().migrate();

    assertThat(result.version()).hasValue("2");
    assertThat(result.applied().get(0).rank()).hasValue(2);
    assertThat(project.states()).containsExactly(OUT_OF_ORDER, APPLIED);
    assertSeen("ba");
  }

  @Test
  void anOlderInstanceStartsAndLeavesRepeatablesAlone() {
    append("V1__a.yaml", "a");
    append("V2__b.yaml", "b");
    append("R__r.yaml", "N").migrate();
    project.delete("V2__b.yaml");

    MigrateResult result = append("R__r.yaml", "O").migrate();

    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("version 2", "rolling deploy", "Repeatable");
    assertThat(project.states()).containsExactly(APPLIED, FUTURE, OUTDATED);
    assertSeen("abN");
  }

  @Test
  void aMissingFileKeepsItsRecord() {
    append("V1__a.yaml", "a");
    append("V2__b.yaml", "b").migrate();
    project.delete("V1__a.yaml");

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        append("V3__c.yaml", "c")::migrate,
        "V1__a.yaml is in the history",
        "ignoreMissing");
    assertThat(project.configure().restart(true).load().repair().warnings())
        .singleElement()
        .asString()
        .contains("V1__a.yaml", "kept");
    project.configure().ignoreMissing(true).load().migrate();

    assertThat(project.states()).containsExactly(MISSING, APPLIED, APPLIED);
  }

  @Test
  void aRepeatableRunsAgainWhenItsMeaningChanges() {
    append("R__r.yaml", "1").migrate();
    project
        .write(
            "R__r.yaml",
            "# a comment\nsteps:\n- derive:\n    seen: doc.seen+\"1\"\n  collection: log")
        .emberway()
        .migrate();
    append("R__r.yaml", "2");
    assertThat(project.states()).containsExactly(OUTDATED);

    project.emberway().migrate();

    assertSeen("12");
    assertThat(db.everything().keySet()).filteredOn(path -> path.contains("_emberway")).hasSize(1);
  }

  @Test
  void targetStopsAtAVersionThatExists() {
    append("V1__a.yaml", "a");
    append("V2__b.yaml", "b");

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        project.configure().target("11").load()::migrate,
        "target is 11");
    project.configure().target("1.0").load().migrate();

    assertThat(Project.states(project.configure().target("1")))
        .containsExactly(APPLIED, ABOVE_TARGET);
    assertSeen("a");
  }

  @Test
  void baselineMarksADatabaseThatHasNoHistory() {
    Stream.of("1", "2", "3").forEach(version -> append("V" + version + "__v.yaml", version));
    Emberway atTwo = project.configure().baselineVersion("2").load();

    assertThat(atTwo.baseline().toText()).contains("now at version 2");
    assertThat(project.states()).containsExactly(BELOW_BASELINE, BASELINE, PENDING);
    atTwo.migrate();

    assertSeen("3");
    assertThat(atTwo.baseline().toText()).contains("already");
    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        project.configure().baselineVersion("3").load()::baseline,
        "already holds 2 records");
  }

  @Test
  void offlineValidationNeedsNoDatabaseAndNoParams() {
    Emberway offline =
        Emberway.configure().locations("filesystem:" + project.folder()).offline(true).load();
    project.write("V1__a.yaml", "steps: [{collection: 't/${tenant}/u', derive: {a: params.a}}]");
    assertThat(offline.validate().toText()).startsWith("Valid: 1 migration");

    project.write("V2__b.yaml", "steps: [{collection: u, derive: {a: doc.a +}}]");
    Project.fails(ErrorCode.INVALID_MIGRATION, offline::validate, "V2__b.yaml:1");
  }

  @Test
  void aNewerOrForeignHistoryIsRefusedByName() {
    Emberway emberway = append("V1__a.yaml", "a");
    db.put("_migrations/V7", Map.of("format", 2));
    project.refuses(
        ErrorCode.UNREADABLE_HISTORY, emberway::migrate, "_migrations/V7 has format 2", "Upgrade");
    db.put("_migrations/V7", Map.of("success", true));
    project.refuses(
        ErrorCode.UNREADABLE_HISTORY,
        emberway::migrate,
        "_migrations/V7 was not written by Emberway");
    db.put("_migrations/V7", Map.of("format", 1));
    project.refuses(ErrorCode.UNREADABLE_HISTORY, emberway::info, "_migrations/V7 is damaged");
  }

  @Test
  void skippedDocumentsAndMissingFieldsAreListed() {
    project.given(
        "{p/a: {n: x, go: true}, p/b: {n: 1, go: true}, p/c: {}, \"p/d\\e[31m\": {n: x, go:"
            + " true}}");

    MigrateResult result =
        project
            .write(
                "V1__a.yaml",
                "steps: [{collection: p, where: doc.go, onError: skip, derive: {n: doc.n + 1}}]")
            .emberway()
            .migrate();

    assertThat(result.warnings()).singleElement().asString().contains("skipped 2 documents");
    InfoResult info = project.emberway().info();
    assertThat(info.toText())
        .contains(
            "Skipped p/a: V1__a.yaml:1:",
            "n is a string",
            "1 document with no go",
            "p/d\\u001b[31m")
        .doesNotContain("\u001b");
    JsonObject json =
        JsonParser.parseString(info.toJson())
            .getAsJsonObject()
            .getAsJsonArray("migrations")
            .get(0)
            .getAsJsonObject();
    assertThat(json.getAsJsonArray("skipped").get(1).getAsJsonObject().get("path").getAsString())
        .isEqualTo("p/d\u001b[31m");
    assertThat(json.get("missingFields")).hasToString("{\"go\":1}");
  }

  @Test
  void aListenerHearsEverythingInOrderAndAFailureCarriesWhatWasApplied() {
    List<String> heard = new CopyOnWriteArrayList<>();
    MigrationListener listener =
        (MigrationListener)
            java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {MigrationListener.class},
                (self, method, arguments) -> {
                  heard.add(method.getName());
                  return null;
                });
    Emberway emberway = project.configure().listeners(listener).load();
    append("V1__a.yaml", "a");
    project.write("V2__b.yaml", "steps: [{collection: log, assert: has(doc.ok)}]");

    assertThat(Project.fails(ErrorCode.DOCUMENT_FAILED, emberway::migrate).applied())
        .extracting(MigrationInfo::script)
        .containsExactly("V1__a.yaml");
    assertThat(heard)
        .containsExactly(
            "beforeRun",
            "beforeMigration",
            "beforeBatch",
            "afterBatch",
            "afterMigration",
            "beforeMigration",
            "onError");

    project.given("{log/a: {ok: true}}");
    emberway.migrate();
    assertThat(heard).endsWith("afterMigration", "afterRun");
  }

  private Emberway append(String file, String text) {
    return project
        .write(file, "steps: [{collection: log, derive: {seen: \"doc.seen + '" + text + "'\"}}]")
        .emberway();
  }

  private void assertSeen(String text) {
    assertThat(db.data("log/a")).containsEntry("seen", text);
  }
}
