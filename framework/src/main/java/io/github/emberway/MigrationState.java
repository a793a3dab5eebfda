package io.github.emberway;

/** Where a migration stands. It follows from the files, the history and the settings. */
public enum MigrationState {
  /** Not started; {@code migrate} will apply it. */
  PENDING,
  /** A runner that holds the lease is working on it. */
  RUNNING,
  /** Its runner was stopped or died; {@code migrate} resumes it. */
  INTERRUPTED,
  /** It stopped at an error; {@code migrate} resumes it. */
  FAILED,
  /** Done. */
  APPLIED,
  /** Done, after a higher version. */
  OUT_OF_ORDER,
  /** The version that {@code baseline} marked the database with. */
  BASELINE,
  /** At or below the baseline, so it never runs. */
  BELOW_BASELINE,
  /** Higher than {@code target}, so it does not run now. */
  ABOVE_TARGET,
  /** Not started, though a higher version has. Stops {@code migrate} without {@code outOfOrder}. */
  IGNORED,
  /** Edited since it started. Stops {@code migrate} until it is restored or repaired. */
  CHANGED,
  /**
   * Recorded, but its file is gone. A version stops {@code migrate} without {@code ignoreMissing}.
   */
  MISSING,
  /** Recorded, and newer than every file here, as during a rolling deploy. Only warns. */
  FUTURE,
  /** A repeatable migration that was edited since it ran; {@code migrate} runs it again. */
  OUTDATED,
  /** {@code undo} has begun on it and not finished. Stops {@code migrate} until it has. */
  UNDOING,
  /** Its file has no step yet. Stops {@code migrate}. */
  UNFINISHED,
  /** Its file is not valid, and {@link MigrationInfo#error()} says why. Stops {@code migrate}. */
  BROKEN
}
