package io.github.emberway.testing;

import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.junit.emulator.GoogleEmulator;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The server that a test run talks to: Google's emulator where it is installed, and otherwise the
 * sandbox. It starts on first use and stops with the JVM. The system property {@code emulator} is
 * "auto", "off", or the path of the emulator's jar.
 */
public final class TestServer {
  private static String host;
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
      sandboxHost = Sandbox.inMemory().listen();
    }
    return sandboxHost;
  }

  public static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  private static Optional<Path> emulatorJar() {
    String setting = System.getProperty("emulator", "auto");
    return setting.equals("auto")
        ? GoogleEmulator.find()
        : Optional.of(setting).filter(jar -> !jar.equals("off")).map(Path::of);
  }
}
