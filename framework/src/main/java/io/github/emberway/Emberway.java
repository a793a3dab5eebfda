package io.github.emberway;

import io.github.emberway.internal.command.Baseline;
import io.github.emberway.internal.command.Info;
import io.github.emberway.internal.command.Migrate;
import io.github.emberway.internal.command.Repair;
import io.github.emberway.internal.command.Validate;
import io.github.emberway.internal.settings.Settings;

/**
 * Runs Emberway's commands.
 *
 * <pre>{@code
 * Emberway.configure().firestore(db).load().migrate();
 * }</pre>
 *
 * <p>Immutable and thread-safe. It holds nothing open: each command searches the locations afresh,
 * and closes any client that it made. Every command throws {@link EmberwayException} when it is
 * refused or fails.
 */
public final class Emberway {
  private final Settings settings;

  Emberway(Settings settings) {
    this.settings = settings;
  }

  /** Starts a configuration. */
  public static EmberwayBuilder configure() {
    return new EmberwayBuilder();
  }

  /**
   * Applies what is pending, and resumes what was interrupted. It is safe to call from any number
   * of processes at once: one takes the lock, and the others wait for it.
   *
   * <p>With nothing pending it makes one query, writes nothing and takes no lock. Otherwise it
   * costs about one read for each document visited, one write for each document changed, and one
   * write for each batch. An interrupt or a JVM shutdown lets the commits under way finish, and
   * frees the lock.
   */
  public MigrateResult migrate() {
    return new Migrate(settings).run();
  }

  /** Lists every migration with its state, its counts and its live progress. Writes nothing. */
  public InfoResult info() {
    return Info.run(settings);
  }

  /**
   * Checks the files against the history, and compiles those that are pending: it fails where
   * {@link #migrate()} would refuse. With {@code offline} it compiles every file and connects to
   * nothing. Writes nothing.
   */
  public Result validate() {
    return Validate.run(settings);
  }

  /**
   * Marks a database that has no history as being at {@code baselineVersion}, so that migrations up
   * to that version never run on it.
   */
  public Result baseline() {
    return Baseline.run(settings);
  }

  /**
   * Accepts edited files. A part-done migration keeps its progress, unless {@code restart} is set.
   * It changes no document of yours, and never removes a record because its file is missing.
   */
  public RepairResult repair() {
    return Repair.run(settings);
  }
}
