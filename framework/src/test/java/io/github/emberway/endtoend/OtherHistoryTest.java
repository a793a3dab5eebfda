package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.ListCollectionIdsRequest;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A history that is empty only because a setting is missing does not make the migrations run again.
 */
class OtherHistoryTest {
  @RegisterExtension final Project project = new Project().write("V1__a.yaml", Project.ADD_ONE);

  @BeforeEach
  void migrateUnderAnotherHistory() {
    project.given("{items/a: {n: 1}, releases/V1: {name: not a record}}");
    project.configure().historyCollection("schemaHistory").load().migrate();
  }

  @Test
  void aRunThatForgetsTheSettingIsRefused() {
    Project.fails(
        ErrorCode.VALIDATION_FAILED, project.emberway()::validate, "history in schemaHistory");
    Project.fails(
        ErrorCode.VALIDATION_FAILED, project.emberway()::migrate, "history in schemaHistory");

    assertThat(project.db().data("items/a")).containsEntry("n", 2L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"_migrations", "third"})
  void oneThatNamesAnotherHistoryIsWarned(String history) {
    assertThat(project.configure().historyCollection(history).load().migrate().warnings())
        .singleElement()
        .asString()
        .contains("according to the history in schemaHistory");
    assertThat(project.db().data("items/a")).containsEntry("n", 3L);
  }

  @Test
  void anotherModulesFirstMigrationRuns() {
    project.write("V1__a.yaml", "steps: [{collection: items, update: {k: 1}}]");

    assertThat(project.emberway().migrate().warnings()).isEmpty();
  }

  @Test
  void aBaselineAtLatestIsRefusedAndNotTakenForVersionOne() {
    project.refuses(
        ErrorCode.INVALID_SETTING,
        project.configure().target("latest").load()::baseline,
        "Set baselineVersion");
  }

  @Test
  void onlyAFirstRunLooksForAnotherHistory() {
    project.write("V2__b.yaml", Project.ADD_ONE);
    FaultProxy proxy = project.db().proxy();

    project.configure(proxy).historyCollection("schemaHistory").load().migrate();

    assertThat(proxy.requests()).isNotEmpty().noneMatch(ListCollectionIdsRequest.class::isInstance);
  }
}
