package io.github.emberway.internal.planreport;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.emberway.PlanResult;
import io.github.emberway.testing.Project;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
  private static final String DROP = "steps: [{collection: p, remove: [old]}]";

  @RegisterExtension final Project project = new Project();

  @Test
  void theReportsStartWithWhatFailsWhatIsLostAndTheWayBack() {
    project.given("{p/a: {old: 1, n: x}}");
    project
        .write("V1__drop.yaml", DROP)
        .write(
            "V2__fail.yaml",
            "{reversible: true, steps: [{collection: p, derive: {n: doc.n * 2}}]}");

    PlanResult plan = project.emberway().plan();

    assertThat(List.of(plan.toHtml(), plan.toMarkdown()))
        .allSatisfy(
            report ->
                assertThat(report)
                    .containsSubsequence(
                        "Would the run pass?",
                        "No, it would fail",
                        "for good?",
                        "Yes.",
                        "drops the value of old",
                        "Can it be undone?",
                        "Only in part",
                        "V1__drop.yaml is not reversible",
                        "Read"));
  }

  @ParameterizedTest
  @CsvSource({"V2__b.yaml, true, false", "V2__b.yaml, false, true", "R__b.yaml, false, false"})
  void whatAReversibleMigrationDropsIsLostOnlyIfUndoCannotReachIt(
      String later, boolean reversible, boolean lost) {
    project.given("{p/a: {old: 1}}");
    project
        .write("V1__drop.yaml", "reversible: true\n" + DROP)
        .write(later, "{reversible: " + reversible + ", steps: [{collection: p, update: {x: 1}}]}");

    JsonObject json = JsonParser.parseString(project.emberway().plan().toJson()).getAsJsonObject();

    assertThat(json.getAsJsonArray("lostForGood")).hasSize(lost ? 1 : 0);
    assertThat(json.get("canBeUndone").getAsBoolean()).isEqualTo(reversible);
  }

  @Test
  void eachStepHasItsOwnYamlAndSaysWhyDocumentsStayAsTheyAre() {
    project.given(
        "{p/a: {plan: trial}, p/b: {plan: STORED}, p/c: {}, p/d: {plan: trial, paid: false}}");
    project.write(
        "V1__a.yaml",
        """
        steps:
          # Trials have not paid.
          - collection: p
            where: doc.plan == 'trial'
            update: {paid: false}

          # The key of the service.
          - documents:
              config/mail:
                apiKey: |
                  SECRET
                keys:
                  apiKey:
                  - SECRET
                host: example.com
        description: After the steps
        """);

    PlanReport plan = (PlanReport) project.configure().mask("apiKey").load().plan();

    assertThat(plan.plan().steps().map(StepEffect::yaml))
        .satisfiesExactly(
            first ->
                assertThat(first)
                    .isEqualTo(
                        "# Trials have not paid.\n"
                            + "- collection: p\n"
                            + "  where: doc.plan == 'trial'\n"
                            + "  update: {paid: false}"),
            second ->
                assertThat(second)
                    .startsWith("# The key")
                    .contains("apiKey: (masked)")
                    .endsWith("host: example.com"));
    assertThat(plan.toText())
        .contains(
            "1 not matched, since the condition is false, like p/b (plan: \"STORED\")",
            "1 not matched, for lack of plan, like p/c",
            "1 matched, with nothing to change, like p/d");
    assertThat(plan.toMarkdown())
        .contains("```yaml\n# Trials", "p/b (plan: (string))")
        .doesNotContain("STORED");
    assertThat(List.of(plan.toJson(), plan.toHtml(), plan.toMarkdown()))
        .allSatisfy(
            report -> assertThat(report).contains("Trials have not paid").doesNotContain("SECRET"));
  }

  @Test
  void theFieldsThatANewDocumentIsMadeFromDoNotPassForItsOwn() {
    project.given("{p/a: {at: 1}}");
    project.write(
        "V1__a.yaml",
        "steps: [{collection: p, write: {path: \"'q/' + id\", data: {since: doc.at}}}]");

    PlanResult plan = project.emberway().plan();

    assertThat(List.of(plan.toText(), plan.toMarkdown(), plan.toHtml()))
        .allSatisfy(report -> assertThat(report).contains("from p/a, at"));
  }
}
