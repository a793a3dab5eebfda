package io.github.emberway.internal.frontend;

import io.github.emberway.internal.version.ScriptName;

/** Lets a build tool tell migrations from other files. */
public final class MigrationNames {
  private MigrationNames() {}

  public static boolean isOne(String fileName) {
    return ScriptName.parse(fileName).isPresent();
  }
}
