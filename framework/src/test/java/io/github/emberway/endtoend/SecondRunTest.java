package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The user is told when a change would be made twice, or not for the params that were given. */
class SecondRunTest {
  private static final String TIMES_100 = "steps: [{collection: users, derive: {n: doc.n * 100}}]";
  @RegisterExtension final Project project = new Project();

  @Test
  void repairDoesNotHideThatAMigrationWasRenumbered() {
    project.write("V2__a.yaml", TIMES_100).given("{users/a: {n: 1}}");
    project.emberway().migrate();
    project.delete("V2__a.yaml");
    project
        .write("V2__b.yaml", "steps: [{collection: users, update: {k: 1}}]")
        .write("V3__a.yaml", TIMES_100);

    String sentence = "V3__a.yaml has the content of V2__a.yaml";
    project.refuses(ErrorCode.VALIDATION_FAILED, project.emberway()::migrate, sentence);
    project.refuses(ErrorCode.VALIDATION_FAILED, project.emberway()::repair, sentence);
  }

  @Test
  void baselineVersionAloneMakesNoBaseline() {
    project.write("V1__a.yaml", TIMES_100).given("{users/a: {n: 1}}");
    Emberway emberway = project.configure().baselineVersion("1").load();

    assertThat(List.of(emberway.plan(), emberway.migrate()))
        .allSatisfy(
            result -> assertThat(result.toText()).contains("only baseline reads that setting"));
  }

  @Test
  void anAppliedVersionDoesNotRunForOtherParams() {
    project.write("V1__a.yaml", "steps: [{documents: {'orgs/${org}': {n: 1}}}]");
    project.configure().params(Map.of("org", "a")).load().migrate();

    assertThat(project.configure().params(Map.of("org", "b")).load().migrate().warnings())
        .singleElement()
        .asString()
        .startsWith("V1__a.yaml was applied with other params");
    assertThat(
            project
                .configure()
                .params(Map.of("org", "a", "other", "b"))
                .load()
                .migrate()
                .warnings())
        .isEmpty();
    assertThat(project.emberway().migrate().warnings()).isEmpty();
  }
}
