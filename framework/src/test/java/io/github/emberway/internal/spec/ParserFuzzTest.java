package io.github.emberway.internal.spec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.text.NearbyFiles;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.version.ScriptName;
import io.github.emberway.internal.version.Version;
import io.github.emberway.testing.Fixtures;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Whatever the bytes, the parsers accept them or refuse them cleanly. The test mutates the cases
 * with a seed; .ci/fuzz gives the same target to Jazzer.
 */
@Tag("slow")
public class ParserFuzzTest {
  private static final List<String> SPLICES =
      List.of(
          "!",
          "&a ",
          "*a",
          "<<: ",
          "{",
          "}",
          "[",
          "]",
          ": ",
          "- ",
          "\n",
          "\t",
          "'",
          "\"",
          "`",
          ".",
          "${",
          "/",
          "*",
          "?",
          "|",
          "\\",
          "#",
          "null",
          "!ref ",
          "!serverTimestamp",
          "😀",
          "0",
          "\"\\ud800\"",
          "%");

  /** The fuzz target. */
  public static void fuzzerTestOneInput(byte[] input) {
    Problems problems = new Problems();
    Environment environment =
        new Environment(
            "projects/demo-x/databases/d/documents",
            "_migrations",
            Map.of("tenant", "t"),
            Instant.EPOCH);
    Spec spec = Spec.read("V1__a.yaml", ByteBuffer.wrap(input), NearbyFiles.NONE, problems);
    spec.check(environment, true, problems);
    spec.review(environment.params().keySet())
        .forEach(review -> review.mistakes().forEach(problems::add));
    if (!problems.any()) {
      assertThat(spec.checksum()).hasSize(64);
      assertThat(spec.bind(environment, new Tuning(1, 1, false, 0, Duration.ZERO))).isNotEmpty();
    }
    String text = new String(input, UTF_8);
    for (String word :
        Stream.concat(Stream.of(text), Stream.of(text.split("\\s")).limit(20)).toList()) {
      Stream.of(word, "V" + word + "__a")
          .flatMap(name -> ScriptName.parse(name).stream())
          .map(ScriptName::version)
          .filter(Objects::nonNull)
          .forEach(
              version ->
                  assertThat(Version.parse(version.canonical()))
                      .isEqualTo(version)
                      .isLessThan(version.next()));
      try {
        FieldName field = FieldName.parse(word);
        assertThat(FieldName.parse(field.toString())).isEqualTo(field);
      } catch (InvalidDataException refused) {
        assertThat(refused).hasMessageMatching("[a-z].+");
      }
    }
  }

  /** Writes the cases' specs into a folder, as Jazzer's first corpus. */
  public static void main(String[] folder) throws IOException {
    for (String spec : specs()) {
      Files.writeString(
          Files.createDirectories(Path.of(folder[0])).resolve("case" + spec.hashCode()), spec);
    }
  }

  @Test
  void mutatedCasesAreAcceptedOrRefused() throws IOException {
    List<String> specs = specs();
    Random random = new Random(1);
    for (int i = 0; i < 6_000; i++) {
      StringBuilder text = new StringBuilder(specs.get(random.nextInt(specs.size())));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        text.replace(
            at,
            at + random.nextInt(4),
            random.nextInt(4) == 0 ? "" : SPLICES.get(random.nextInt(SPLICES.size())));
      }
      org.assertj.core.api.Assertions.assertThatCode(
              () -> fuzzerTestOneInput(text.toString().getBytes(UTF_8)))
          .as("%s", text)
          .doesNotThrowAnyException();
    }
  }

  private static List<String> specs() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/cases"))) {
      return files
          .sorted()
          .flatMap(
              file ->
                  Values.elements(
                      Fixtures.read(
                          org.assertj.core.util.Files.contentOf(file.toFile(), UTF_8), ""))
                      .stream())
          .map(one -> Values.fields(one).get("spec"))
          .filter(Objects::nonNull)
          .map(Value::getStringValue)
          .toList();
    }
  }
}
