package io.github.emberway;

/** Why a command failed. Later versions may add codes. */
public enum ErrorCode {
  /** A setting or an argument is missing or wrong. */
  INVALID_SETTING(2),
  /** A migration is misnamed, unreadable or not valid, or a location does not exist. */
  INVALID_MIGRATION(2),
  /** The migrations and the history disagree. */
  VALIDATION_FAILED(2),
  /** Saved progress does not fit the steps that are to resume from it. */
  PROGRESS_MISMATCH(2),
  /** The history or an embedded file is damaged, foreign, or of a newer format. */
  UNREADABLE_HISTORY(2),
  /** No credentials were found, or they cannot be read. */
  NO_CREDENTIALS(2),
  /** Firestore rejected the credentials, or they lack a permission. */
  PERMISSION_DENIED(1),
  /** Firestore did not answer. */
  UNREACHABLE(1),
  /** A query needs an index that does not exist. */
  MISSING_INDEX(1),
  /** Firestore answered with another error. */
  DATABASE_ERROR(1),
  /** A document cannot be migrated. */
  DOCUMENT_FAILED(1),
  /** A Java migration, a callback or a listener threw. Its exception is the cause. */
  CALLBACK_FAILED(1),
  /** The pipeline that a step was handed to failed, or made no progress. */
  JOB_FAILED(1),
  /** The process is shutting down, or the calling thread was interrupted. */
  INTERRUPTED(1),
  /** Another runner took the lease over, and carries on with the work. */
  LEASE_LOST(1),
  /** Another runner held the lock, or a pause lasted, for longer than {@code lockWait}. */
  LOCK_TIMEOUT(3),
  /** Firestore refused an index or a TTL policy, or its build failed. */
  INDEX_FAILED(1),
  /** An export is incomplete or damaged, or holds a kind of value that is not known. */
  UNREADABLE_EXPORT(2);

  private final int exitCode;

  ErrorCode(int exitCode) {
    this.exitCode = exitCode;
  }

  /** Returns 1 for a failure while running, 2 for a refusal, and 3 for a wait that timed out. */
  public int exitCode() {
    return exitCode;
  }
}
