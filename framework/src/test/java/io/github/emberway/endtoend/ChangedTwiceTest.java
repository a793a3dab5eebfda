package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import io.github.emberway.traverse.Migrator;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two cases of which the first leads into the second are warned of, and a pipeline is not. */
class ChangedTwiceTest {
  private static final String GIVEN =
      """
      u/a: {plan: basic, level: 1, rate: 0.234, price: '19.99', name: ' Ann', l: [{plan: basic}, {plan: pro}]}
      u/b: {plan: pro, level: 2, price: 20, name: ann, l: []}
      """;

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          doc.plan == 'basic' | update: {plan: pro} | doc.plan == 'pro' | update: {plan: top} | plan
          doc.plan == 'pro' | update: {plan: top} | doc.plan == 'basic' | update: {plan: pro} |
          doc.plan == 'basic' | update: {plan: pro} | doc.plan != 'basic' | update: {plan: top} | plan
          doc.plan == 'basic' | update: {plan: pro} | doc.plan == 'pro' | update: {seats: 5} |
          true | each: {field: l, where: item.plan == 'basic', update: {plan: pro}} | true | each: {field: l, where: item.plan == 'pro', update: {plan: top}} | a value in l
          true | each: {field: l, where: item.plan == 'pro', update: {plan: top}} | true | each: {field: l, where: item.plan == 'basic', update: {plan: pro}} |
          true | derive: {level: "doc.level == 1 ? 2 : doc.level"} | true | derive: {level: "doc.level == 2 ? 3 : doc.level"} | level
          doc.level == 1 | update: {level: 2} | doc.level >= 2 | update: {level: 3} | level
          doc.level == 1 | update: {level: 2} | doc.level >= 1 | derive: {level: doc.level * 10} |
          has(doc.level) | derive: {level: doc.level * 10} | doc.level > 5 | update: {level: 5} |
          type(doc.price) == string | derive: {price: round(double(doc.price) * 100)} | type(doc.price) == int | derive: {price: doc.price * 100} | price
          type(doc.price) == string | derive: {price: double(doc.price)} | type(doc.price) != string | derive: {price: round(doc.price * 100)} |
          doc.level == 1 | derive: {cents: doc.level * 100} | has(doc.cents) | derive: {cents: doc.cents * 100} | cents
          true | derive: {level: doc.level * 1000} | doc.plan == 'pro' | derive: {level: doc.level * 1000} | level
          true | derive: {level: doc.level * 1000} | true | derive: {level: doc.level * 100} |
          has(doc.rate) | derive: {rate: round(doc.rate * 100)} | has(doc.rate) | derive: {rate: doc.rate * 100} | rate
          true | derive: {level: doc.level + 7} | true | derive: {level: doc.level * 100} |
          doc.name.startsWith(' ') | derive: {name: doc.name.trim().lower()} | doc.name == 'ann' | update: {name: Anna} |
          """)
  void inOneStepOrTwo(String first, String does, String second, String then, String field)
      throws Exception {
    String warning = field == null ? null : "has just set " + field + ", so those";
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: u, do: [{if: %s, %s}, {if: %s, %s}]}]"
                .formatted(first, does, second, then))
        .given(GIVEN);
    project.assertWarnsOnce(warning);

    try (Project other = new Project()) {
      other
          .write(
              "V1__a.yaml",
              "steps: [{collection: u, where: %s, %s}, {collection: u, where: %s, %s}]"
                  .formatted(first, does, second, then))
          .given(GIVEN);
      other.assertWarnsOnce(warning);
    }
  }

  @Test
  void withinElements() {
    project
        .write(
            "V1__a.yaml",
            """
            steps:
              - collection: u
                each:
                  field: l
                  do:
                    - {if: item.plan == 'basic', update: {plan: pro}}
                    - {if: item.plan == 'pro', update: {plan: top}}
            """)
        .given(GIVEN);

    project.assertWarnsOnce("so those documents change twice, such as u/a");
  }

  @Test
  void twoFunctionsThatScaleOneValue() {
    project.given("{u/a: {p: '5'}, u/b: {p: 5}}");

    assertThat(
            V1__Scripted.doing(
                    project,
                    c -> {
                      c.collection("u")
                          .withPredicate(u -> u.get("p") instanceof String)
                          .updateWithDerivedData(
                              u -> Map.of("p", Long.parseLong(u.getString("p")) * 100));
                      c.collection("u")
                          .withPredicate(u -> u.get("p") instanceof Long)
                          .updateWithDerivedData(u -> Map.of("p", u.getLong("p") * 100));
                    })
                .load()
                .migrate()
                .warnings())
        .singleElement()
        .asString()
        .contains("has just set p, so those change twice, such as u/a");
  }

  @Test
  void theQueriesOfAClass() {
    project.given(GIVEN);

    assertThat(
            V1__Scripted.doing(
                    project,
                    context -> {
                      for (String[] move : new String[][] {{"basic", "pro"}, {"pro", "top"}}) {
                        Migrator chosen =
                            context.query(
                                context.firestore().collection("u").whereEqualTo("plan", move[0]));
                        chosen.update(Map.of("plan", move[1]));
                      }
                    })
                .load()
                .migrate()
                .warnings())
        .singleElement()
        .asString()
        .contains("so those change twice, such as u/a");
  }

  @Test
  void aLaterMigrationMayBuildOnAnEarlierOne() {
    project
        .write("V1__a.yaml", "steps: [{collection: u, where: doc.level == 1, update: {level: 2}}]")
        .write("V2__b.yaml", "steps: [{collection: u, where: doc.level == 2, update: {level: 3}}]")
        .given(GIVEN);

    project.assertWarnsOnce(null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          10 | derive: {n: doc.n * 100} | derive: {n: doc.n * 100} | true
          10, kind: book | where: doc.kind == 'book', derive: {n: doc.n * 100} | derive: {n: doc.n * 100} | true
          10, kind: pen | where: doc.kind == 'book', derive: {n: doc.n * 100} | derive: {n: doc.n * 100} | false
          "19.99" | where: type(doc.n) == string, derive: {n: round(double(doc.n) * 100)} | derive: {n: doc.n * 100} | true
          1 | where: doc.n == 1, update: {n: 2} | where: doc.n == 2, update: {n: 3} | true
          1 | query: [{field: n, eq: 1}], update: {n: 2} | query: [{field: n, eq: 2}], update: {n: 3} | true
          2 | where: doc.n == 1, update: {n: 2} | where: doc.n == 2, update: {n: 3} | false
          "10" | derive: {n: int(doc.n)} | derive: {n: doc.n * 100} | false
          10 | derive: {n: doc.n + 7} | derive: {n: doc.n * 100} | false
          """)
  void whenARunStopsBetweenTheTwo(String stored, String first, String second, boolean warns) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: u, %s}, {collection: q, assert: has(doc.ok)}, {collection: u, %s}]"
                .formatted(first, second))
        .given("{u/a: {n: " + stored + "}, q/a: {}}");
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{q/a: {ok: true}}");

    assertThat(project.emberway().migrate().warnings())
        .filteredOn(one -> one.contains("so those change twice, such as u/a"))
        .hasSize(warns ? 1 : 0);
  }
}
