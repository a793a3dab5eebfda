package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.testing.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The recipe that renames a field under live traffic, on users whose new field is null or empty.
 */
class RenameRecipeTest {
  private static final Path EXAMPLE =
      Path.of(
          System.getProperty("repository"), "migrations-example/src/main/resources/db/firestore");

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @ValueSource(strings = {"{mail: a}", "{mail: a, email: null}", "{mail: a, email: ''}"})
  void noAddressIsLost(String user) throws IOException {
    String others = ", users/b: {mail: old, email: new}, users/c: {mail: null}, users/d: {}}";
    project.given("{users/a: " + user + others);
    copy("V5_2__drop_mail.yaml");
    assertThat(project.emberway().plan().toText()).contains("the assert is false");
    copy("V5_1__backfill_email.yaml");

    assertThat(project.emberway().migrate().warnings()).isEmpty();

    project.assertContents(
        "{users/a: {email: a}, users/b: {email: new}, users/c: {email: null}, users/d: {}}");
  }

  private void copy(String file) throws IOException {
    project.write(file, Files.readString(EXAMPLE.resolve(file)));
  }
}
