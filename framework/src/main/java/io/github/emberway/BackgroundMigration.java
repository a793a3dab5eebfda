package io.github.emberway;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A run of {@code migrate} on a thread of its own. Thread-safe. Not for you to implement. */
public interface BackgroundMigration {
  /**
   * Returns the run's outcome, to wait for or to act on. It fails with an {@link
   * EmberwayException}. Cancelling it does not stop the run.
   */
  CompletableFuture<MigrateResult> result();

  /** Returns the migration that is being applied, as it was when it started or resumed. */
  Optional<MigrationInfo> current();

  /** Returns how many documents this run has been through so far. */
  long documentsRead();

  /** Returns how many documents this run has written so far. */
  long documentsWritten();

  /**
   * Interrupts the run, and returns once its commits under way have finished and the lock is free.
   * The next run carries on from there. Does nothing if the run has ended.
   */
  void stop();
}
