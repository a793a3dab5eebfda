package io.github.emberway.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** One contender's run, from the start of its process to the end. */
record Measurement(
    int documents,
    double seconds,
    double clientCpuSeconds,
    double serverCpuSeconds,
    long peakMegabytes,
    long reads,
    long writes,
    String output) {
  static final String HEADING =
      """
      | Run | Documents | Seconds | Documents/s | Client CPU, µs each | Server CPU, µs each | Peak memory, MB | Reads | Writes |
      |---|--:|--:|--:|--:|--:|--:|--:|--:|\
      """;

  static Measurement of(Database database, List<String> command)
      throws IOException, InterruptedException {
    Path output = Path.of("benchmarks/target/contender.log");
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "FIRESTORE_EMULATOR_HOST",
                database.host(),
                "EMBERWAY_PROJECT_ID",
                Database.PROJECT));
    Duration serverBefore = cpu(ProcessHandle.current()).orElseThrow();
    long start = System.nanoTime();
    Process process = builder.start();
    Duration client = Duration.ZERO;
    long peak = 0;
    while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
      client = cpu(process.toHandle()).orElse(client);
      peak = Math.max(peak, peakKilobytes(process));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    if (process.exitValue() != 0) {
      throw new IllegalStateException(command + " failed:\n" + Files.readString(output));
    }
    Duration server = cpu(ProcessHandle.current()).orElseThrow().minus(serverBefore);
    return new Measurement(
        database.size(),
        seconds,
        client.toMillis() / 1e3,
        server.toMillis() / 1e3,
        peak / 1024,
        database.reads(),
        database.writes(),
        Files.readString(output));
  }

  double rate() {
    return documents / seconds;
  }

  String row(String name) {
    return String.format(
        Locale.ROOT,
        "| %s | %,d | %.1f | %,.0f | %.0f | %.0f | %d | %,d | %,d |",
        name,
        documents,
        seconds,
        rate(),
        clientCpuSeconds * 1e6 / documents,
        serverCpuSeconds * 1e6 / documents,
        peakMegabytes,
        reads,
        writes);
  }

  private static Optional<Duration> cpu(ProcessHandle process) {
    return process.info().totalCpuDuration();
  }

  private static long peakKilobytes(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException hasEnded) {
      return 0;
    }
  }
}
