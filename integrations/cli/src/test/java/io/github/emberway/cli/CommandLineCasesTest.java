package io.github.emberway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.Fixtures;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import io.github.emberway.testing.TestServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Runs the command lines of two files of cases, on Google's emulator where it is installed and on
 * the sandbox. A case has documents that are {@code given}, a {@code spec} or {@code files}, and
 * the documents {@code then}. It is {@code refused}, {@code fails}, {@code warns} or {@code
 * mayStop} with certain words, or is a {@code story} of several runs between which the {@code app}
 * writes.
 */
class CommandLineCasesTest {
  private static final Map<String, Integer> EXIT_CODES =
      Map.of("refused", 2, "fails", 1, "warns", 0);

  private record Output(int code, String text) {}

  @TestFactory
  Stream<DynamicTest> wrongResults() throws IOException {
    return cases("wrong-results.yaml");
  }

  @TestFactory
  Stream<DynamicTest> language() throws IOException {
    return cases("language.yaml");
  }

  private static Stream<DynamicTest> cases(String file) throws IOException {
    String text = Files.readString(Path.of("src/test/resources", file));
    List<Value> cases = Values.elements(Fixtures.read(text, ""));
    return Stream.of(TestServer.host(), TestServer.sandboxHost())
        .distinct()
        .flatMap(
            host ->
                IntStream.range(0, cases.size())
                    .mapToObj(
                        i ->
                            dynamicTest(
                                Values.fields(cases.get(i)).get("name").getStringValue()
                                    + ", at "
                                    + host,
                                () -> check(text, i, host))));
  }

  private static void check(String text, int index, String host) throws Exception {
    try (Project project = new Project(new TestDatabase(host))) {
      Map<String, Value> keys =
          Values.fields(Values.elements(Fixtures.read(text, project.db().rpc().root())).get(index));
      Map<String, Map<String, Value>> given = Fixtures.documents(keys.get("given"));
      Map<String, Map<String, Value>> then =
          Fixtures.documents(keys.getOrDefault("then", keys.get("given")));
      project.db().load(given);
      if (keys.containsKey("spec")) {
        project.write("V1__case.yaml", keys.get("spec").getStringValue());
      }
      if (keys.containsKey("story")) {
        writeFiles(project, keys);
        Values.elements(keys.get("story")).forEach(action -> tell(project, Values.fields(action)));
      } else {
        Output output = run(project, keys);
        if (keys.containsKey("mayStop") && output.code() != 0) {
          assertSays(output, keys.get("mayStop"));
          assertThat(project.db().contents()).isIn(given, then);
          return;
        }
        String outcome =
            EXIT_CODES.keySet().stream().filter(keys::containsKey).findAny().orElse("warns");
        assertThat(output.code()).as(output.text()).isEqualTo(EXIT_CODES.get(outcome));
        assertSays(output, keys.get(outcome));
      }
      assertThat(project.db().contents()).isEqualTo(then);
    }
  }

  private static void tell(Project project, Map<String, Value> action) {
    Output output = run(project, action);
    assertThat(output.code())
        .as(output.text())
        .isEqualTo(action.getOrDefault("exit", Values.NULL).getIntegerValue());
    assertSays(output, action.get("says"));
  }

  private static Output run(Project project, Map<String, Value> keys) {
    writeFiles(project, keys);
    project.applicationWrites(keys.getOrDefault("app", Values.NULL));
    List<String> arguments =
        new ArrayList<>(
            List.of(keys.getOrDefault("run", Values.of("migrate")).getStringValue().split(" ")));
    arguments.addAll(
        List.of(
            "--project-id",
            project.db().projectId(),
            "--emulator-host",
            project.db().host(),
            "--locations",
            "filesystem:" + project.folder()));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrintStream stream = new PrintStream(bytes, true, UTF_8);
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    try {
      return new Output(
          new Cli(stream, stream).run(arguments.toArray(String[]::new)), bytes.toString(UTF_8));
    } finally {
      Thread.currentThread().setContextClassLoader(loader);
    }
  }

  private static void writeFiles(Project project, Map<String, Value> keys) {
    Values.fields(keys.getOrDefault("files", Values.NULL))
        .forEach((name, file) -> project.write(name, file.getStringValue()));
  }

  private static void assertSays(Output output, Value words) {
    Values.elements(words == null ? Values.NULL : words)
        .forEach(word -> assertThat(output.text()).contains(word.getStringValue()));
  }
}
