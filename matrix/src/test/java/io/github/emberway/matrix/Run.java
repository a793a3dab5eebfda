package io.github.emberway.matrix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A process that has ended, with all that it printed. */
record Run(int exitCode, String output) {
  static Run of(Path folder, List<String> program, String... arguments) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(program.stream(), Stream.of(arguments)).toList());
    builder
        .environment()
        .putAll(
            Map.of(
                "NO_GCE_CHECK", "true", "MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"));
    builder.environment().remove("FIRESTORE_EMULATOR_HOST");
    Process process = builder.directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Run(process.onExit().join().exitValue(), output);
  }

  /** Returns the output. */
  String succeeded() {
    assertThat(exitCode).as(output).isZero();
    assertThat(output)
        .doesNotContain(
            "NoClassDefFoundError", "NoSuchMethodError", "LinkageError", "googleapis.com");
    return output;
  }
}
