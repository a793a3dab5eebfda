package io.github.emberway.endtoend.looking;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.InfoResult;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationState;
import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class InfoOfBrokenFilesTest {
  @RegisterExtension final Project project = new Project();

  @Test
  void theyAreListedBesideTheRestAndStillRefusedByWhatRuns() {
    project.write("V1__fine.yaml", Project.ADD_ONE).emberway().migrate();
    project
        .write("V2__new.yaml", "description: new\nsteps:\n  # - collection: users\n")
        .write("V3__yaml.yaml", "steps: [")
        .write("V4__cel.yaml", "steps: [{collection: a, derive: {n: doc.n +}}]")
        .write("V5__next.yaml", Project.ADD_ONE)
        .write("V6_misnamed.yaml", Project.ADD_ONE);

    InfoResult info = project.emberway().info();

    assertThat(info.migrations())
        .extracting(MigrationInfo::state)
        .containsExactly(
            MigrationState.APPLIED,
            MigrationState.UNFINISHED,
            MigrationState.BROKEN,
            MigrationState.BROKEN,
            MigrationState.PENDING);
    assertThat(info.isSuccess()).isTrue();
    assertThat(info.toText())
        .contains(
            "V4__cel.yaml:1:", "V6_misnamed.yaml", "migrate refuses until 3 files are mended.");
    project.refuses(ErrorCode.INVALID_MIGRATION, project.emberway()::validate);
    project.refuses(ErrorCode.INVALID_MIGRATION, project.emberway()::migrate);
  }
}
