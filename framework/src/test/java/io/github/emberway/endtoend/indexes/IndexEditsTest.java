package io.github.emberway.endtoend.indexes;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.testing.ModelServer;
import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A migration fails after a step about indexes, and that step is then edited. */
class IndexEditsTest {
  private static final String FAILING =
      "{documents: {s/a: {n: 1}}}, {collection: s, assert: doc.n == 2}";
  private static final String PASSING = FAILING.replace("== 2", "== 1");

  private final ModelServer server = new ModelServer(DatabaseInfo.STANDARD);
  @RegisterExtension final Project project = Project.on(server);

  @Test
  void theEditedStepRunsAgainAndBothCommandsSayWhatStays() {
    failAfter("fieldOverrides: [" + IndexStepsTest.TTL + "]");
    write("fieldOverrides: [" + IndexStepsTest.TTL.replace("sessions", "tokens") + "]", PASSING);

    String stays = "set a TTL policy on sessions (expires). That stays so";
    assertThat(project.emberway().repair().toString()).contains("Step 1 starts again", stays);
    assertThat(project.emberway().migrate().warnings()).anyMatch(one -> one.contains(stays));
    assertThat(server.knownIndexes().setting("tokens", "expires").ttl()).isNotNull();
  }

  @Test
  void aRestartSaysWhatStays() {
    failAfter("indexes: [" + IndexStepsTest.ORDERS + "]");

    assertThat(project.configure().restart(true).load().repair().toString())
        .contains("create the index orders", "That stays so");
  }

  @Test
  void aLaterStepAboutIndexesStillHasTheLastWord() {
    String drop = "}, {dropIndexes: [" + IndexStepsTest.ORDERS + "]";
    failAfter("indexes: [" + IndexStepsTest.ORDERS + "]" + drop);
    write("indexes: [" + IndexStepsTest.ORDERS + ", " + IndexStepsTest.USERS + "]" + drop, PASSING);

    project.emberway().repair();

    assertThat(project.emberway().migrate().warnings()).isEmpty();
    assertThat(server.admin().database().summary()).singleElement().asString().startsWith("users");
  }

  @Test
  void aFieldKeepsItsOverrideWhenOneOfItsIndexesIsDropped() {
    String group =
        "[{collectionGroup: s, queryScope: COLLECTION_GROUP, fields: [{fieldPath: a, order:"
            + " ASCENDING}]}]";
    write(
        "indexes: " + group + "}, {dropIndexes: " + group,
        "{fieldOverrides: [{collectionGroup: s, fieldPath: '*', indexes: []}]}");

    project.emberway().migrate();

    assertThat(server.knownIndexes().singleFieldIndexes("s", "a")).hasSize(3);
  }

  private void failAfter(String step) {
    write(step, FAILING);
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
  }

  private void write(String step, String others) {
    project.write("V1__a.yaml", "steps: [{" + step + "}, " + others + "]");
  }
}
