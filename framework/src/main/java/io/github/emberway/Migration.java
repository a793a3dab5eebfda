package io.github.emberway;

import org.jspecify.annotations.Nullable;

/**
 * A migration written in Java. Name the class {@code V3__Split_names}, or {@code R__Plans} for a
 * repeatable one, put it in a package under one of the locations, and give it a constructor with no
 * arguments.
 *
 * <p>After an interruption {@link #migrate} is called again from the top. Steps that had finished
 * are then skipped, so it must ask for the same steps in the same order each time.
 */
public interface Migration {
  /**
   * Makes the changes.
   *
   * @throws Exception to fail the migration; what its steps had done stays done
   */
  void migrate(MigrationContext context) throws Exception;

  /**
   * Returns any text that you change when the migration's meaning changes, or null (the default) to
   * have edits go unnoticed. A repeatable migration runs again whenever it differs.
   */
  default @Nullable String checksum() {
    return null;
  }

  /**
   * Returns true to keep a journal of what the steps change, so that {@link Emberway#undo()} can
   * revert them. Such a migration cannot write through {@link MigrationContext#firestore()}.
   */
  default boolean reversible() {
    return false;
  }
}
