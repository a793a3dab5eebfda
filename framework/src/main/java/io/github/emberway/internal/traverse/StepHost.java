package io.github.emberway.internal.traverse;

import com.google.cloud.firestore.Firestore;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.traverse.Migrator;
import io.github.emberway.traverse.MigratorResult;

/** Where a migrator's operation runs: within a migration, or on its own. */
public interface StepHost {
  /** The client that snapshots and their references belong to. */
  Firestore client();

  /** The tuning that applies where the migrator sets none. */
  Tuning tuning();

  /** What to tell the user when a document stops the step. */
  String remedy();

  /** Hears that a {@code with…} method has made a copy. */
  default void copied(Migrator original, Migrator copy) {}

  /** Hears that an operation was called. */
  default void running(Migrator migrator) {}

  /** Whether a step that has no name is known by its place when the run resumes. */
  default boolean knowsStepsByPlace() {
    return false;
  }

  /** {@code hooks} are {@link BatchHooks#NONE} if the code has given none. */
  MigratorResult run(Step step, BatchHooks hooks);
}
