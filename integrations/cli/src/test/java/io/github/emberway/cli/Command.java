package io.github.emberway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One run of emberway.jar, in a process of its own. */
final class Command {
  private static final Path JAR = Path.of("target/emberway.jar").toAbsolutePath();

  private final Process process;
  private final Path out;
  private final Path err;

  Command(Path folder, Map<String, String> environment, List<String> arguments) {
    try {
      Path logs = Files.createDirectories(JAR.resolveSibling("command-logs"));
      out = Files.createTempFile(logs, "out", ".txt");
      err = Files.createTempFile(logs, "err", ".txt");
      ProcessBuilder builder =
          new ProcessBuilder(
              TestServer.java(),
              "-XX:TieredStopAtLevel=1",
              "-XX:+UseSerialGC",
              "-Xmx256m",
              "-jar",
              JAR.toString());
      if (Runtime.version().feature() >= 24) {
        builder.command().add(1, "--sun-misc-unsafe-memory-access=allow");
      }
      builder.command().addAll(arguments);
      builder
          .environment()
          .keySet()
          .removeIf(name -> name.startsWith("EMBERWAY_") || name.startsWith("FIRESTORE_"));
      builder.environment().putAll(environment);
      process =
          builder
              .directory(folder.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile())
              .start();
      Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs on a project's folder and database, which it reaches at {@code host}. */
  static Command on(Project project, String host, String... arguments) {
    Map<String, String> environment =
        Map.of(
            "FIRESTORE_EMULATOR_HOST",
            host,
            "EMBERWAY_PROJECT_ID",
            project.db().projectId(),
            "EMBERWAY_LOCATIONS",
            "filesystem:.");
    return new Command(project.folder(), environment, List.of(arguments));
  }

  Process process() {
    return process;
  }

  Command exits(int code) {
    assertThat(process.onExit().join().exitValue()).as(out() + err()).isEqualTo(code);
    assertThat(err()).as("no stack trace").doesNotContain("\tat ");
    return this;
  }

  void signal(String name) throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor())
        .isZero();
  }

  String out() {
    return org.assertj.core.util.Files.contentOf(out.toFile(), UTF_8);
  }

  String err() {
    return org.assertj.core.util.Files.contentOf(err.toFile(), UTF_8);
  }

  JsonObject json() {
    return JsonParser.parseString(out()).getAsJsonObject();
  }
}
