package io.github.emberway.beam;

import io.github.emberway.internal.cluster.StepAssignment;
import io.github.emberway.testing.TestServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.beam.sdk.util.SerializableUtils;

/**
 * Stands for a Beam worker: a JVM of its own that gets a serialised {@link RangeFn} and some
 * ranges.
 */
final class WorkerProcess {
  private WorkerProcess() {}

  static Process start(Path folder, StepAssignment assignment, List<String> ranges) {
    try {
      Path function =
          Files.write(
              Files.createTempFile(folder, "fn", ".ser"),
              SerializableUtils.serializeToByteArray(new RangeFn(assignment)));
      ProcessBuilder builder =
          new ProcessBuilder(
              TestServer.java(),
              "-XX:TieredStopAtLevel=1",
              "-XX:+UseSerialGC",
              "-Xmx256m",
              WorkerProcess.class.getName(),
              function.toString());
      builder.command().addAll(ranges);
      builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
      Process process =
          builder
              .redirectErrorStream(true)
              .redirectOutput(Path.of(function + ".log").toFile())
              .start();
      Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
      return process;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static void main(String[] arguments) throws IOException {
    RangeFn function =
        (RangeFn)
            SerializableUtils.deserializeFromByteArray(
                Files.readAllBytes(Path.of(arguments[0])), "the function");
    function.connect();
    Stream.of(arguments).skip(1).forEach(function::process);
    function.disconnect();
    System.exit(0);
  }
}
