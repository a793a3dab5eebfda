package io.github.emberway.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationState;
import io.github.emberway.testing.Project;
import java.nio.charset.Charset;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files as people save them. */
class SavedFilesTest {
  private static final String SPEC =
      "steps:\n  - collection: users\n    update:\n      note: |\n        Zoë\n        😀\n";

  @RegisterExtension final Project project = new Project();

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false, V1__a.YAML",
    "UTF-8, true, v1__a.yml",
    "UTF-16LE, true, V1__a.Yml",
    "UTF-16BE, true, V1__a.yaml"
  })
  void encodingsAndLineEndsGiveOneResultAndOneChecksum(String charset, boolean mark, String name) {
    project
        .write(
            name,
            ((mark ? "\ufeff" : "") + SPEC.replace("\n", "\r\n"))
                .getBytes(Charset.forName(charset)))
        .given("{users/a: {}}");
    project.emberway().migrate();
    project.delete(name);

    project.write("moved/V1__plain.yaml", SPEC);

    assertThat(project.db().data("users/a")).containsEntry("note", "Zoë\n😀\n");
    assertThat(project.states()).containsExactly(MigrationState.APPLIED);
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252, V1__a.yaml:5:11, not valid UTF-8",
    "UTF-16LE, V1__a.yaml:1:2, byte-order mark",
    "X-UTF-32LE-BOM, V1__a.yaml:1:1, UTF-32"
  })
  void anotherEncodingIsNotGuessed(String charset, String where, String cause) {
    project.write("V1__a.yaml", SPEC.getBytes(Charset.forName(charset)));

    project.refuses(
        ErrorCode.INVALID_MIGRATION,
        project.emberway()::migrate,
        where,
        cause,
        "Save the file as UTF-8");
  }

  @Test
  void emojiSurviveAtEveryOffset() {
    String text = "a" + "😀".repeat(3_000);

    project
        .write("V1__a.yaml", "steps: [{documents: {a/b: {x: " + text + ", y: b" + text + "}}}]")
        .emberway()
        .migrate();

    assertThat(project.db().data("a/b")).isEqualTo(Map.of("x", text, "y", "b" + text));
  }

  @Test
  void eachLimitIsNamed() {
    project
        .write("V1__large.yaml", "#".repeat((1 << 20) + 1))
        .write("V2__deep.yaml", "steps: " + "[".repeat(100_000))
        .write(
            "V3__long.yaml", "steps: [{collection: a, derive: {n: 1" + " + 1".repeat(3_000) + "}}]")
        .write(
            "V4__nested.yaml",
            "steps: [{collection: a, derive: {n: "
                + "(".repeat(2_000)
                + "1"
                + ")".repeat(2_000)
                + "}}]")
        .write("V5__control.yaml", "\nsteps: \u001b[31m");

    project.refuses(
        ErrorCode.INVALID_MIGRATION,
        project.emberway()::migrate,
        "limit of 1 MiB",
        "limit of 50 levels",
        "limit of 10,000 characters",
        "recursion limit",
        "V5__control.yaml:2:8: the character U+001B");
  }
}
