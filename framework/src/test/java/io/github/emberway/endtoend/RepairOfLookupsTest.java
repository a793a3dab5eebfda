package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.EmberwayBuilder;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RepairOfLookupsTest {
  @RegisterExtension final Project project = new Project();

  @Test
  void repairSaysThatANewLookupIntoTheStepsOwnCollectionMayFail() {
    project
        .write("V1__a.yaml", "steps: [{collection: p, derive: {n: doc.n * 2}}]")
        .given("{p/a: {n: 1}, p/b: {}}");
    EmberwayBuilder settings = project.configure().batchSize(1).concurrency(1);
    Project.fails(ErrorCode.DOCUMENT_FAILED, settings.load()::migrate);
    project.write(
        "V1__a.yaml", "steps: [{collection: p, lookup: {a: \"'p/a'\"}, derive: {n: a.n * 2}}]");

    assertThat(settings.load().repair().toText()).contains("Step 1 has kept no old values");
    Project.fails(
        ErrorCode.DOCUMENT_FAILED, settings.load()::migrate, "the old value was not kept");
  }
}
