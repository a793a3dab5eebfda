package io.github.emberway.testing;

import io.github.emberway.internal.admin.DatabaseInfo;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.junit.emulator.GoogleEmulator;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * The server that a test run talks to: Google's emulator where it is installed, and otherwise the
 * sandbox. It starts on first use and stops with the JVM. The system property {@code emulator} is
 * "auto", "off", the path of the emulator's jar, or "standard" or "enterprise" for the sandbox
 * under that model of the service.
 */
public final class TestServer {
  private static final Map<String, DatabaseInfo> MODELS =
      Map.of("standard", DatabaseInfo.STANDARD, "enterprise", DatabaseInfo.ENTERPRISE);

  private static String host;
  private static ModelServer model;
  private static String sandboxHost;

  private TestServer() {}

  public static boolean isGoogleEmulator() {
    return emulatorJar().isPresent();
  }

  public static synchronized String host() {
    if (host == null) {
      host =
          emulatorJar()
              .map(jar -> GoogleEmulator.start(jar).host())
              .orElseGet(TestServer::sandboxHost);
      System.err.println(
          "These tests run on "
              + (isGoogleEmulator() ? "Google's emulator" : "the sandbox, not on Google's emulator")
              + ", at "
              + host);
    }
    return host;
  }

  /** The sandbox, also where Google's emulator is installed. */
  public static synchronized String sandboxHost() {
    if (sandboxHost == null) {
      model = MODELS.containsKey(setting()) ? new ModelServer(MODELS.get(setting())) : null;
      sandboxHost = model != null ? model.host() : Sandbox.inMemory().listen();
    }
    return sandboxHost;
  }

  /** For a test whose query on a collection group needs an index, which only a model checks. */
  public static synchronized void groupIndex(String collectionId, String... fields) {
    host();
    if (model != null) {
      model.index(collectionId, true, fields);
    }
  }

  public static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  private static Optional<Path> emulatorJar() {
    return setting().equals("auto")
        ? GoogleEmulator.find()
        : Optional.of(setting())
            .filter(jar -> !jar.equals("off") && !MODELS.containsKey(jar))
            .map(Path::of);
  }

  private static String setting() {
    return System.getProperty("emulator", "auto");
  }
}
