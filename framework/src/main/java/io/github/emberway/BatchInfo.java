package io.github.emberway;

/** One batch of a step. Not for you to implement. */
public interface BatchInfo {
  /** Returns the migration, as it was when it started or resumed. */
  MigrationInfo migration();

  /** Returns the number of the step, from 1. */
  int step();

  /** Returns the number of the batch within this run of the step, from 0. */
  long index();

  /** Returns how many documents the batch has read. */
  long documentsRead();

  /** Returns how many of them it changes, copies, moves or deletes. */
  long documentsWritten();

  /** Returns how many of them it skips because they cannot be migrated. */
  long documentsSkipped();
}
