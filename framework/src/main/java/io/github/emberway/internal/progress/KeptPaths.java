package io.github.emberway.internal.progress;

/** The sets of documents that a step keeps for the warnings of a run after its undo. */
public enum KeptPaths {
  /** Those that it was warned of itself, after an earlier undo. */
  DOUBTED(".undo.doubted."),
  /**
   * Those that it wrote after the application had, while an earlier journal was in force, and the
   * targets that it found in place.
   */
  HIDDEN(".undo.hidden.");

  /** Lies among the journals, and so goes with them. */
  final String infix;

  KeptPaths(String infix) {
    this.infix = infix;
  }
}
