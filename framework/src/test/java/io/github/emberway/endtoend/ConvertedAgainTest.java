package io.github.emberway.endtoend;

import io.github.emberway.ErrorCode;
import io.github.emberway.testing.Project;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A second conversion is noticed where it is of a map's keys, or goes through a lookup. */
class ConvertedAgainTest {
  private static final String KEYS =
      """
      derive: {m: "doc.m.transformMapEntry(k, v, {'usr_' + k: v})"}\
      """;
  private static final String REMAP =
      """
      lookup: {t: "'table/' + doc.c"}, derive: {c: t.to}\
      """;
  private static final String DATA =
      "{u/a: {m: {ann: 1}, c: x}, z/a: {}, table/x: {to: y}, table/y: {to: z}}";

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {KEYS + "| m of u/a", REMAP + "| c of u/a"})
  void afterARestart(String step, String warning) {
    project
        .write(
            "V1__a.yaml",
            "steps: [{collection: u, " + step + "}, {collection: z, assert: has(doc.ok)}]")
        .given(DATA);
    Project.fails(ErrorCode.DOCUMENT_FAILED, project.emberway()::migrate);
    project.applicationWrites("{z/a: {ok: true}}");
    project.configure().restart(true).load().repair();

    project.assertWarnsOnce("may have converted: " + warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        KEYS + "| true | m of u/n",
        KEYS + "| false | m of u/n",
        REMAP + "| false | c of u/n",
        "rename: {m.usr_bo: m.bo, m.ann: m.anne} | true |"
      })
  void afterAnUndo(String step, boolean beforeIt, String warning) {
    Runnable create = () -> project.applicationWrites("{u/n: {m: {usr_bo: 1}, c: y}}");
    project
        .write("V1__a.yaml", "reversible: true\nsteps: [{collection: u, " + step + "}]")
        .given(DATA);
    project.emberway().migrate();
    if (beforeIt) {
      create.run();
    }
    project.emberway().undo();
    if (!beforeIt) {
      create.run();
    }

    project.assertWarnsOnce(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          rename: {t: t.en} | Hi | {de: Hallo} | also wraps a map in 1 document, such as u/b
          derive: {t: "{'en': doc.t}"} | Hi | {de: Hallo} | also wraps a map
          derive: {t: "doc.t.transformMap(k, v, {'n': v})"} | {x: 1} | {x: {n: 2}} | also wraps a map
          rename: {t: t.old} | {x: 1} | {y: 2} |
          """)
  void aWrapOfWhatIsWrapped(String step, String one, String other, String warning) {
    project
        .write("V1__a.yaml", "steps: [{collection: u, " + step + "}]")
        .given("{u/a: {t: " + one + "}, u/b: {t: " + other + "}}");

    project.assertWarnsOnce(warning);
  }
}
