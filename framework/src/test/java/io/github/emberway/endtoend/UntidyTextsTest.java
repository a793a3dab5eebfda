package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A space or a capital that a person would overlook, in a param or in a text that is split. */
class UntidyTextsTest {
  private static final String NEAR = "differs only in its case or in spaces";
  private static final String SPACE = "meets a space after its separator";

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          doc.org in params.p.split(',') | acme, beta | true | true
          doc.org in params.p.split(',') | acme, other | false | true
          doc.org in params.p.split(',') | acme,beta | false | false
          doc.org in params.p.split(',').map(o, o.trim()) | acme, beta | false | false
          doc.org != params.p | Acme | true | false
          params.p != doc.org | ~acme ~ | true | false
          params.p.lower() == doc.org | Acme | false | false
          !(params.p in [doc.org]) | ACME | true | false
          doc.org == params.p | acme | false | false
          """)
  void inAParam(String where, String param, boolean isNear, boolean keepsASpace) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, where: \"" + where + "\", update: {k: 1}}]")
        .given("{u/a: {org: acme}, u/b: {org: beta}}");

    String said =
        String.join(
            "\n", project.configure().params(Map.of("p", param)).load().migrate().warnings());

    assertThat(said.contains(NEAR)).as(said).isEqualTo(isNear);
    assertThat(said.contains(SPACE)).as(said).isEqualTo(keepsASpace);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          doc.tags.split(',') | true
          doc.tags.split(',')[1] | true
          doc.tags.split(',')[0] | false
          doc.tags.split(',')[1].trim() | false
          doc.tags.split(', ') | false
          size(doc.tags.split(',')) | false
          doc.tags.split(',').join(';') | false
          doc.tags.split('') | false
          """)
  void inAStoredTextThatIsSplit(String expression, boolean warns) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, derive: {k: \"" + expression + "\"}}]")
        .given("{u/a: {tags: 'red,blue'}, u/b: {tags: 'red, blue'}}");

    project.assertWarnsOnce(warns ? SPACE : null);
  }

  @ParameterizedTest
  @CsvSource({"',', 1", "', *', 0"})
  void inATextThatAJavaFunctionSplits(String by, int warnings) {
    project.given("{u/a: {tags: 'red,blue'}, u/b: {tags: 'red, blue'}}");

    assertThat(
            V1__Scripted.doing(
                    project,
                    c ->
                        c.collection("u")
                            .updateWithDerivedData(
                                u -> Map.of("tags", List.of(u.getString("tags").split(by)))))
                .load()
                .migrate()
                .warnings())
        .hasSize(warnings)
        .allMatch(one -> one.contains("a space at its start in tags, such as in u/b"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          doc.t.split(' ')[0] | ' Ann Lee' | an empty part where one is taken
          doc.t.split(' ')[1] | 'Ann  Lee' | an empty part where one is taken
          doc.t.split(' ')[0] | 'Ann  Lee' |
          doc.t.split(' ')[0] | '' |
          doc.t.trim().split(' ')[0] | ' Ann Lee' |
          doc.t.split('/')[2] | 'https://a/b' |
          doc.t.split(';') | '' | gives an empty part, as
          doc.t.split(';').map(p, p.trim()) | 'a;b;' | gives an empty part, as
          doc.t.split(';').filter(p, p != '') | 'a;b;' |
          doc.t <= '2024-12-31' | '2024-12-31T15:00:00Z' | within that very day
          '2024-12' < doc.t | '2024-12-31' | within that very day
          doc.t < '2024-12-31' | '2024-12-31T15:00:00Z' |
          doc.t >= '2024-12-31' | '2024-12-31T15:00:00Z' |
          doc.t <= '2024-12-31' | '2024-12-31' |
          """)
  void atTheEdgeOfAText(String expression, String stored, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, derive: {k: \"" + expression + "\"}}]")
        .given("{u/a: {t: " + stored + "}}");

    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource({"1704067200000, gives seconds for a timestamp", "1704067200,"})
  void aTimestampAmongNumbers(long number, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, derive: {k: int(doc.t)}}]")
        .given("{u/a: {t: " + number + "}, u/b: {t: !timestamp '2024-01-01T00:00:00Z'}}");

    project.assertWarnsOnce(warning);
  }
}
