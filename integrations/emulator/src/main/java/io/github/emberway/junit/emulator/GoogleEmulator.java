package io.github.emberway.junit.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.util.concurrent.Uninterruptibles;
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
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Finds and starts Google's Firestore emulator, for tests that ask for it. */
public final class GoogleEmulator implements AutoCloseable {
  private static final String MAIN = "com.google.cloud.datastore.emulator.firestore.CloudFirestore";
  private static final Duration START_TIME = Duration.ofSeconds(90);

  private final Process process;
  private final String host;

  private GoogleEmulator(Process process, String host) {
    this.process = process;
    this.host = host;
  }

  /** The jar in the Cloud SDK whose gcloud is on the PATH, or else in the Firebase CLI's cache. */
  public static Optional<Path> find() {
    Stream<Path> sdks =
        Splitter.on(File.pathSeparatorChar)
            .splitToStream(System.getenv().getOrDefault("PATH", ""))
            .map(folder -> new File(folder, "gcloud"))
            .filter(File::exists)
            .flatMap(gcloud -> realPath(gcloud).stream())
            .map(gcloud -> gcloud.resolveSibling("../platform/cloud-firestore-emulator"));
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
        .filter(GoogleEmulator::runsOnThisJava)
        .map(File::toPath)
        .findFirst();
  }

  /** Starts it on a free loopback port. It ends with this JVM at the latest. */
  public static GoogleEmulator start(Path jar) {
    // Another socket can take the port in the seconds before the emulator binds it.
    for (int triesLeft = 2; ; triesLeft--) {
      try {
        return startOnce(jar);
      } catch (UncheckedIOException e) {
        if (triesLeft == 0 || !String.valueOf(e.getMessage()).contains("BindException")) {
          throw e;
        }
      }
    }
  }

  private static GoogleEmulator startOnce(Path jar) {
    try {
      int port = freePort();
      Path log = Files.createTempFile("firestore-emulator", ".log");
      log.toFile().deleteOnExit();
      Process process =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  // The option above alone shrinks the code cache to 48 MB, which a long run can
                  // fill.
                  "-XX:ReservedCodeCacheSize=240m",
                  "-XX:+UseSerialGC",
                  "-cp",
                  jar.toString(),
                  MAIN,
                  "--host",
                  "127.0.0.1",
                  "--port",
                  String.valueOf(port))
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
      long start = System.nanoTime();
      while (!new String(Files.readAllBytes(log), UTF_8).contains("is now running")) {
        if (!process.isAlive() || System.nanoTime() - start > START_TIME.toNanos()) {
          process.destroyForcibly();
          throw new IOException(
              "Google's emulator did not start from "
                  + jar
                  + ":\n"
                  + new String(Files.readAllBytes(log), UTF_8));
        }
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(50));
      }
      return new GoogleEmulator(process, "127.0.0.1:" + port);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A loopback port on which nothing listens. */
  public static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String host() {
    return host;
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }

  /** Newer emulators need a newer Java than Emberway does. */
  private static boolean runsOnThisJava(File jar) {
    try (ZipFile zip = new ZipFile(jar)) {
      ZipEntry main = zip.getEntry(MAIN.replace('.', '/') + ".class");
      return main != null
          && zip.getInputStream(main).readNBytes(8)[7] - 44 <= Runtime.version().feature();
    } catch (IOException e) {
      return false;
    }
  }

  private static Optional<Path> realPath(File file) {
    try {
      return Optional.of(file.toPath().toRealPath());
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
