package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A value that a plan hides stays hidden in the dry run of its undo. */
class MaskedUndoTest {
  @RegisterExtension final Project project = new Project();

  @Test
  void aCopyUnderAnotherNameIsHiddenAndSoIsAFieldInAnotherCase() {
    project
        .write(
            "V1__a.yaml",
            "reversible: true\n"
                + "steps: [{collection: u, do: [{write: {path: \"'logins/' + id\", data: {login:"
                + " doc.Email}}}, {remove: [Email, name]}]}]")
        .given("{u/a: {Email: secret, name: Ann}}");
    project.emberway().migrate();

    String masked = project.configure().dryRun(true).mask("email").load().undo().toJson();
    String open = project.configure().dryRun(true).load().undo().toJson();

    assertThat(masked).contains("Ann", "login").doesNotContain("secret");
    assertThat(open).contains("secret");
  }

  @Test
  void soIsOneInADocumentThatWasOverwritten() {
    project
        .write(
            "V1__a.yaml",
            "reversible: true\n"
                + "steps: [{collection: u, write: {path: \"'logins/' + id\", data: {login:"
                + " doc.email}}, onConflict: overwrite}]")
        .given("{u/a: {email: secret}, logins/a: {login: earlier}}");
    project.emberway().migrate();

    assertThat(project.configure().dryRun(true).mask("email").load().undo().toJson())
        .contains("earlier")
        .doesNotContain("secret");
  }
}
