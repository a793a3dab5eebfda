package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.migration.ListenerCalls;
import io.github.emberway.internal.migration.PendingMigrations;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import io.github.emberway.traverse.Migrator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Warnings that come from how a run is started, and not from its steps. */
class RunWarningsTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource({
    "tenant, '', is empty",
    "tennant, beta, misspelt",
    "tenant, acme limit=5, another param",
    "tenant, acme;zone=eu, another param",
    "tenant, acme?a=1, cut short"
  })
  void aDoubtfulParam(String name, String value, String words) {
    project
        .write(
            "V1__a.yaml", "steps: [{collection: u, derive: {a: params.tenant, b: params.?limit}}]")
        .given("{u/a: {}}");
    Map<String, String> params = new HashMap<>(Map.of("tenant", "acme", "region", ""));
    params.put(name, value);

    assertThat(project.configure().params(params).load().migrate().warnings())
        .singleElement()
        .asString()
        .contains(words)
        .doesNotContain("acme");
  }

  @ParameterizedTest
  @CsvSource({"R__keys.yaml, true", "V2__keys.yaml, true", "R__keys.yaml, false"})
  void aMigrationResumesAfterAnotherHasRun(String file, boolean overtaken) {
    project
        .write(
            file,
            "steps: [{collection: u, derive: {k: doc.name}}, {collection: t, derive: {k:"
                + " doc.name}}]")
        .given("{u/a: {name: 'Ann '}, t/a: {}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{t/a: {name: x}}");
    if (overtaken) {
      project.write("V1__trim.yaml", "steps: [{collection: u, derive: {name: doc.name.trim()}}]");
    }
    Emberway emberway = project.configure().outOfOrder(true).load();

    for (List<String> warnings :
        List.of(emberway.plan().warnings(), emberway.migrate().warnings())) {
      assertThat(warnings)
          .filteredOn(one -> one.contains("resumes where it stopped"))
          .hasSize(overtaken ? 1 : 0);
    }
  }

  @ParameterizedTest
  @CsvSource({"V1__a.yaml", "V3__a.yaml"})
  void aMigrationThatWasGivenAnotherVersion(String name) {
    String spec = "steps: [{collection: users, derive: {n: doc.n * 100}}]";
    project.write("V2__a.yaml", spec).given("{users/a: {n: 1}}");
    project.emberway().migrate();
    project.delete("V2__a.yaml");
    project.write(name, spec);
    String sentence = name + " has the content of V2__a.yaml";

    assertThatThrownBy(project.emberway()::migrate).hasMessageContaining(sentence);
    assertThat(project.configure().outOfOrder(true).ignoreMissing(true).load().plan().warnings())
        .anyMatch(one -> one.startsWith(sentence));
  }

  @ParameterizedTest
  @CsvSource({"V1__a.yaml", "V3__a.yaml"})
  void aPartDoneOneIsRefusedUnderAnotherVersion(String name) {
    String spec =
        "steps: [{collection: u, derive: {n: doc.n * 100}}, {collection: t, assert: has(doc.n)}]";
    project.write("V2__a.yaml", spec).given("{u/a: {n: 1}, t/a: {}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{t/a: {n: 1}}");
    project.delete("V2__a.yaml");
    project.write(name, spec);

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        project.configure().outOfOrder(true).ignoreMissing(true).load()::migrate,
        "give it its old version back");
  }

  @Test
  void pruneNamesTheJournalThatItKeeps() {
    project
        .write(
            "V1__a.yaml",
            "reversible: true\n"
                + "steps: [{collection: u, update: {n: 1}}, {collection: u, assert: 'false'}]")
        .given("{u/a: {}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);

    assertThat(project.emberway().prune().warnings())
        .containsExactly("V1__a.yaml is part-done, so it keeps its journal.");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aJavaMigrationDropsWhatWithPredicateReturns(boolean drops) {
    project.given("{u/a: {}}");
    Emberway emberway =
        V1__Scripted.doing(
                project,
                context -> {
                  Migrator all = context.collection("u");
                  Migrator some = all.withPredicate(user -> true);
                  all.update(Map.of("n", 1));
                  if (!drops) {
                    some.withBatchSize(5).update(Map.of("n", 2));
                  }
                })
            .load();

    for (List<String> warnings :
        List.of(emberway.plan().warnings(), emberway.migrate().warnings())) {
      assertThat(warnings)
          .filteredOn(one -> one.contains("drops the result"))
          .hasSize(drops ? 1 : 0);
    }
  }

  @Test
  void aStepThatFailsStillTellsWhatItHasLost() {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: u, batchSize: 1, concurrency: 1, do: [{derive: {k: doc.n + 1}},"
                + " {update: {m: {b: 1}}}]}]")
        .given("{u/a: {n: 1, m: {a: 1}}, u/b: {}}");
    Settings settings =
        Settings.NONE
            .withClient(project.db().client())
            .with(Setting.LOCATIONS, "filesystem:" + project.folder())
            .complete(Map.of());
    PendingMigrations run = new PendingMigrations(settings, new ListenerCalls(settings), false);

    Project.fails(
        ErrorCode.DOCUMENT_FAILED,
        () -> Session.run(settings, session -> run.apply(session, session.history().read())));

    assertThat(run.warnings())
        .singleElement()
        .asString()
        .contains("replaces the whole map m", "u/a");
  }

  @ParameterizedTest
  @CsvSource({"acme, 1", "beta, 0"})
  void aFirstRunBesideAnotherHistory(String tenant, int expected) {
    project
        .write("V1__a.yaml", "steps: [{collection: 't/${tenant}/u', derive: {n: doc.n * 2}}]")
        .given("{t/acme/u/a: {n: 1}, t/beta/u/a: {n: 1}}");
    project.configure().params(Map.of("tenant", "acme")).load().migrate();
    Emberway other =
        project.configure().params(Map.of("tenant", tenant)).historyCollection("_other").load();

    for (List<String> warnings : List.of(other.plan().warnings(), other.migrate().warnings())) {
      assertThat(warnings)
          .filteredOn(
              one -> one.contains("has already run according to the history in _migrations"))
          .hasSize(expected);
    }
  }
}
