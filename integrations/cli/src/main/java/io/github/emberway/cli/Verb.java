package io.github.emberway.cli;

import java.util.Locale;

/** The commands. */
enum Verb {
  MIGRATE("Apply what is pending, and resume what was interrupted."),
  PLAN("Run what is pending in a sandbox, and report the effect. Writes nothing."),
  INFO("List every migration with its state, counts and live progress."),
  VALIDATE("Check the files against the history, or alone with --offline."),
  BASELINE("Mark an existing database as being at a version."),
  REPAIR("Accept edited files. A part-done migration keeps its progress."),
  UNDO("Revert the newest migration, or all above --target."),
  PRUNE("Delete the journals that applied migrations keep for undo."),
  CREATE("Write the next YAML file or Java class.");

  private final String help;

  Verb(String help) {
    this.help = help;
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  String help() {
    return help;
  }
}
