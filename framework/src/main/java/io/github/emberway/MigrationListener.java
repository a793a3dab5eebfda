package io.github.emberway;

import java.util.List;

/**
 * Is told what {@code migrate} does. Override what you need.
 *
 * <p>The batch methods are called from many threads at once. An exception from any method but
 * {@link #onError} stops the run; what was done by then stays done, and is never done again.
 */
public interface MigrationListener {
  /** Called once the files have passed validation, with what is pending, which may be nothing. */
  default void beforeRun(List<MigrationInfo> pending) {}

  /** Called when a run has succeeded. */
  default void afterRun(MigrateResult result) {}

  /** Called when a migration starts or resumes. */
  default void beforeMigration(MigrationInfo migration) {}

  /** Called when a migration has been recorded as applied. */
  default void afterMigration(MigrationInfo migration) {}

  /** Called before a batch commits, and again with the same index if it has to be retried. */
  default void beforeBatch(BatchInfo batch) {}

  /** Called once for each batch that has landed, unless the process dies first. */
  default void afterBatch(BatchInfo batch) {}

  /** Called when a run fails or is refused, just before it throws. */
  default void onError(EmberwayException error) {}
}
