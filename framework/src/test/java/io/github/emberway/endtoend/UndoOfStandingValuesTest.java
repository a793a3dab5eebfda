package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.FieldValue;
import io.github.emberway.Emberway;
import io.github.emberway.scripted.V1__Scripted;
import io.github.emberway.testing.Project;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A document already held what the step would write, and the application then changes that. */
class UndoOfStandingValuesTest {
  @RegisterExtension final Project project = new Project();

  /** Each row has a step, a document, the application's write, the result, and what is listed. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          do: [{derive: {c: doc.p * 100}}, {remove: [p]}] | {p: 1, c: 100} | {c: 150} | {p: 1, c: 150} | c
          do: [{derive: {c: doc.p * 100}}, {remove: [p]}] | {p: 1, c: 100} | {k: 1} | {p: 1, k: 1} | c
          do: [{derive: {c: doc.p * 100}}, {remove: [p]}] | {p: 1, c: 100} | {c: 100, k: 1} | {p: 1, c: 100, k: 1} |
          derive: {c: doc.p * 100, d: doc.p * 10} | {p: 1, c: 100} | {p: 1, c: 150, d: 10} | {p: 1, c: 150} | c
          derive: {p: doc.p * 100, q: doc.q * 100} | {p: 0, q: 1} | {p: 700, q: 100} | {p: 700, q: 1} | p
          rename: {a: b} | {a: 1, b: 1} | {b: 2} | {a: 1, b: 2} | b
          rename: {a: m.b} | {a: {x: 1}, m: {b: {x: 1}}} | {m: {b: {x: 2}}} | {a: {x: 1}, m: {b: {x: 2}}} | m.b
          derive: {m: "{'x': doc.a, 'y': doc.b}"} | {a: 1, b: 2, m: {x: 1}} | {a: 1, b: 2, m: {x: 5, y: 2}} | {a: 1, b: 2, m: {x: 5}} | m
          each: {field: m, derive: {p: item.p * 100}} | {m: {x: {p: 0}, y: {p: 1}}} | {m: {x: {p: 7}, y: {p: 100}}} | {m: {x: {p: 7}, y: {p: 1}}} | m
          """)
  void theDocumentIsListed(String step, String stored, String written, String end, String field) {
    project
        .write("V1__a.yaml", "{reversible: true, steps: [{collection: p, " + step + "}]}")
        .given("{p/a: " + stored + ", p/b: " + stored + "}");
    project.emberway().migrate();
    project.applicationWrites("{p/a: " + written + "}");

    assertThat(project.emberway().undo().undone().get(0).skipped())
        .hasSize(field == null ? 0 : 1)
        .allSatisfy(
            listed -> {
              assertThat(listed.path()).isEqualTo("p/a");
              assertThat(listed.reason()).contains("which stays, in: " + field + ".");
            });
    project.assertContents("{p/a: " + end + ", p/b: " + stored + "}");
  }

  @Test
  void soIsOneThatAJavaFunctionComputes() {
    Emberway emberway =
        V1__Scripted.reversibly(
                project,
                c ->
                    c.collection("p")
                        .updateWithDerivedData(
                            p -> Map.of("c", p.getLong("p") * 100, "p", FieldValue.delete())))
            .load();
    project.given("{p/a: {p: 1, c: 100}, p/b: {p: 1, c: 100}}");
    emberway.migrate();
    project.applicationWrites("{p/a: {c: 150}, p/b: {c: 100, k: 1}}");

    assertThat(emberway.undo().toText()).contains("p/a", "in: c.").doesNotContain("p/b");
  }

  @Test
  void soIsOneThatWasMovedOntoItsEqual() {
    project
        .write("V1__a.yaml", "{reversible: true, steps: [{collection: p, moveTo: \"'q/' + id\"}]}")
        .given("{p/a: {n: 1}, q/a: {n: 1}, p/b: {n: 1}, q/b: {n: 1}}");
    project.emberway().migrate();
    project.applicationWrites("{q/a: {n: 2}}");

    assertThat(project.emberway().undo().toText())
        .contains("p/a", "so the two differ")
        .doesNotContain("p/b");
    project.assertContents("{p/a: {n: 1}, q/a: {n: 2}, p/b: {n: 1}, q/b: {n: 1}}");
  }
}
