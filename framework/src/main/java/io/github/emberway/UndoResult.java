package io.github.emberway;

import java.util.List;

/** What {@link Emberway#undo()} did. */
public interface UndoResult extends Result {
  /**
   * Returns the migrations that were undone, newest first. Their counts are those of the undo, and
   * their skipped documents are those where a later change of the application was left alone.
   */
  List<MigrationInfo> undone();
}
