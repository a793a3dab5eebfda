package io.github.emberway.internal.history;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** Says who is running, for people who read the history. */
public final class RunnerName {
  private RunnerName() {}

  /** Such as "ci@build-7". It asks no name server, which can take seconds. */
  public static String name() {
    String machine =
        Stream.of("HOSTNAME", "COMPUTERNAME")
            .map(System::getenv)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseGet(RunnerName::hostnameFile);
    return System.getProperty("user.name", "unknown") + (machine.isEmpty() ? "" : "@" + machine);
  }

  private static String hostnameFile() {
    try {
      return Files.readString(Path.of("/etc/hostname")).strip();
    } catch (IOException e) {
      return "";
    }
  }
}
