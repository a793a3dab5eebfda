package io.github.emberway.testing;

import static org.awaitility.Awaitility.await;

import io.github.emberway.internal.sandbox.Sandbox;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The server that a test run talks to: Google's emulator where it is installed, and otherwise the
 * sandbox. It starts on first use and stops with the JVM. The system property {@code emulator} is
 * "auto", "off", or the path of the emulator's jar.
 */
public final class TestServer {
  private static final String MAIN = "com.google.cloud.datastore.emulator.firestore.CloudFirestore";
  private static String host;

  private TestServer() {}

  public static boolean isGoogleEmulator() {
    return emulatorJar().isPresent();
  }

  public static synchronized String host() {
    if (host == null) {
      host =
          emulatorJar().map(TestServer::startEmulator).orElseGet(() -> Sandbox.inMemory().listen());
      System.err.println(
          "These tests run on "
              + (isGoogleEmulator() ? "Google's emulator" : "the sandbox, not on Google's emulator")
              + ", at "
              + host);
    }
    return host;
  }

  public static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  /** A loopback port on which nothing listens. */
  public static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Optional<Path> emulatorJar() {
    String setting = System.getProperty("emulator", "auto");
    if (setting.equals("off")) {
      return Optional.empty();
    }
    if (!setting.equals("auto")) {
      return Optional.of(Path.of(setting));
    }
    Stream<Path> sdks =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .map(folder -> Path.of(folder, "gcloud"))
            .filter(Files::exists)
            .map(gcloud -> realPath(gcloud).resolveSibling("../platform/cloud-firestore-emulator"));
    Path firebaseCache =
        Path.of(System.getProperty("user.home"), ".cache", "firebase", "emulators");
    return Stream.concat(sdks, Stream.of(firebaseCache))
        .map(
            folder ->
                folder
                    .toFile()
                    .listFiles((dir, name) -> name.matches("cloud-firestore-emulator.*\\.jar")))
        .filter(Objects::nonNull)
        .flatMap(jars -> Stream.of(jars).sorted(Comparator.reverseOrder()))
        .map(File::toPath)
        .filter(TestServer::runsOnThisJava)
        .findFirst();
  }

  /** Newer emulators need a newer Java than this project does. */
  private static boolean runsOnThisJava(Path jar) {
    try (java.util.zip.ZipFile zip = new java.util.zip.ZipFile(jar.toFile())) {
      var main = zip.getEntry(MAIN.replace('.', '/') + ".class");
      return main != null
          && zip.getInputStream(main).readNBytes(8)[7] - 44 <= Runtime.version().feature();
    } catch (IOException e) {
      return false;
    }
  }

  private static String startEmulator(Path jar) {
    int port = freePort();
    try {
      Path log = Files.createTempFile("firestore-emulator", ".log");
      log.toFile().deleteOnExit();
      Process process =
          new ProcessBuilder(
                  java(),
                  "-XX:TieredStopAtLevel=1",
                  "-XX:+UseSerialGC",
                  "-cp",
                  jar.toString(),
                  MAIN,
                  "--host",
                  "127.0.0.1",
                  "--port",
                  "" + port)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
      await()
          .atMost(Duration.ofSeconds(90))
          .until(() -> !process.isAlive() || Files.readString(log).contains("is now running"));
      if (!process.isAlive()) {
        throw new IllegalStateException(
            "The emulator did not start; -Demulator=off tests without it.\n"
                + Files.readString(log));
      }
      return "127.0.0.1:" + port;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path realPath(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
