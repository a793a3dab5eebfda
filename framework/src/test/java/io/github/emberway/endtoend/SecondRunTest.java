package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.Emberway;
import io.github.emberway.ErrorCode;
import io.github.emberway.Migration;
import io.github.emberway.MigrationContext;
import io.github.emberway.testing.Project;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The user is told when a change would be made twice, or not for the params that were given. */
class SecondRunTest {
  private static final String TIMES_100 = "steps: [{collection: users, derive: {n: doc.n * 100}}]";
  private static final String WITH_A_FALLBACK =
      "steps: [{collection: users, derive: {url: params.?host.orValue('localhost')}}]";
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

  @Test
  void anAppliedVersionDoesNotRunForAParamThatItLacked() {
    project.write("V1__a.yaml", WITH_A_FALLBACK).given("{users/a: {}}");
    project.emberway().migrate();

    assertThat(project.configure().params(Map.of("host", "b")).load().migrate().warnings())
        .singleElement()
        .asString()
        .startsWith("V1__a.yaml was applied with other params");
  }

  @Test
  void aRepeatableSaysWhenItRunsWithoutAParamThatItHad() {
    project.write("R__a.yaml", WITH_A_FALLBACK).given("{users/a: {}}");
    project.configure().params(Map.of("host", "b")).load().migrate();

    project.assertWarnsOnce("R__a.yaml last ran with the param \"host\"");
  }

  @ParameterizedTest
  @CsvSource({"20, 1", "2.0, 0", "0, 0"})
  void aBaselineThatNoFileHasIsWarnedOf(String version, int warnings) {
    project.write("V1__a.yaml", TIMES_100).write("V2__b.yaml", TIMES_100);

    assertThat(project.configure().baselineVersion(version).load().baseline().warnings())
        .hasSize(warnings)
        .allMatch(one -> one.startsWith("No migration has version 20"));
  }

  @Test
  void norThatItWasRenumberedAndEdited() {
    project.write("V1__cents.yaml", TIMES_100).given("{users/a: {n: 1}}");
    project.emberway().migrate();
    project.delete("V1__cents.yaml");
    project
        .write("V1__flag.yaml", "steps: [{collection: users, update: {k: 1}}]")
        .write("V2__cents.yaml", "reversible: true\n" + TIMES_100);

    project.refuses(
        ErrorCode.VALIDATION_FAILED,
        project.emberway()::repair,
        "V2__cents.yaml has the name of V1__cents.yaml");
  }

  @Test
  void aClassUnderAnotherVersionIsKnownByItsName() {
    project.configure().migrations(new V1__Cents()).load().migrate();

    assertThat(
            project
                .configure()
                .migrations(new V2__Cents())
                .ignoreMissing(true)
                .load()
                .plan()
                .warnings())
        .anyMatch(one -> one.contains("V2__Cents has the name of"));
  }

  private static class V1__Cents implements Migration {
    @Override
    public void migrate(MigrationContext context) {}
  }

  private static final class V2__Cents extends V1__Cents {}
}
