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

/** The run after an undo names what went back only in part, and now passes for done. */
class HalfUndoneTest {
  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          do: [{derive: {n: doc.n * 11}}, {update: {unit: NOK, v: 2}}] | n: 120, unit: NOK, v: 2 | passes over 1 document, such as p/a, that the undo has listed
          derive: {v: doc.n + 1, w: doc.n + 2} | n: 10, unit: USD, v: 9, w: 12 | passes over 1 document, such as p/a
          do: [{derive: {n: doc.n * 11}}, {update: {v: 2}}] | n: 120, unit: USD, v: 2 |
          derive: {v: doc.n + 1, w: doc.n + 2} | |
          """)
  void aDocumentThatItPassesOver(String operation, String edit, String warning) {
    project
        .write(
            "V1__a.yaml",
            "reversible: true\nsteps: [{collection: p, where: '!has(doc.v)', " + operation + "}]")
        .given("{p/a: {n: 10, unit: USD}, p/b: {n: 10, unit: USD}}");
    project.emberway().migrate();
    if (edit != null) {
      project.applicationWrites("{p/a: {" + edit + "}}");
    }
    project.emberway().undo();

    project.assertWarnsOnce(warning);
  }

  @Test
  void aCopyThatKeepLeavesAsItWas() {
    project
        .write(
            "V1__a.yaml",
            "reversible: true\nsteps: [{collection: c, copyTo: \"'d/' + id\", onConflict: keep}]")
        .given("{c/a: {n: 1}, c/b: {n: 1}}");
    project.emberway().migrate();
    project.applicationWrites("{d/a: {n: 1, k: 1}}");
    project.emberway().undo();
    project.applicationWrites("{c/a: {n: 9}}");

    project.assertWarnsOnce("such as c/a, whose target is d/a. The undo has left that target");
  }

  @Test
  void undoListsAConstantThatStoodAndWasChanged() {
    project.write(
        "V1__a.yaml",
        """
        reversible: true
        steps: [{collection: u, where: doc.isAdmin, do: [{update: {role: admin}}, {remove: [isAdmin]}]}]
        """);

    assertListsTheRevokedAdmin(project.emberway());
  }

  @Test
  void soItDoesInJava() {
    assertListsTheRevokedAdmin(
        V1__Scripted.reversibly(
                project,
                context ->
                    context
                        .collection("u")
                        .update(Map.of("role", "admin", "isAdmin", FieldValue.delete())))
            .load());
  }

  private void assertListsTheRevokedAdmin(Emberway emberway) {
    project.given("{u/a: {isAdmin: true, role: admin}, u/b: {isAdmin: true, role: admin}}");
    emberway.migrate();
    project.applicationWrites("{u/a: {role: user}}");

    assertThat(emberway.undo().warnings()).singleElement().asString().contains("In 1 document");
  }
}
