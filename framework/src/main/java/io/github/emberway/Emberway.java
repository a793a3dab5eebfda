package io.github.emberway;

import io.github.emberway.internal.command.Baseline;
import io.github.emberway.internal.command.Doctor;
import io.github.emberway.internal.command.Info;
import io.github.emberway.internal.command.Inspect;
import io.github.emberway.internal.command.IsApplied;
import io.github.emberway.internal.command.Migrate;
import io.github.emberway.internal.command.MigrateInBackground;
import io.github.emberway.internal.command.Pause;
import io.github.emberway.internal.command.Plan;
import io.github.emberway.internal.command.Prune;
import io.github.emberway.internal.command.Repair;
import io.github.emberway.internal.command.ResultLog;
import io.github.emberway.internal.command.Resume;
import io.github.emberway.internal.command.Throttle;
import io.github.emberway.internal.command.Undo;
import io.github.emberway.internal.command.Validate;
import io.github.emberway.internal.settings.Setting;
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
   *
   * <p>It logs its result, and its warnings at the level WARN.
   */
  public MigrateResult migrate() {
    return ResultLog.logged(new Migrate(settings).run());
  }

  /**
   * Starts {@link #migrate()} on a thread of its own, and returns at once. The thread does not keep
   * the JVM alive: at a shutdown it stops cleanly, and the next run resumes. A failure is logged.
   */
  public BackgroundMigration migrateInBackground() {
    return MigrateInBackground.start(settings);
  }

  /**
   * Returns whether this version is applied, or lies at or below the baseline. It reads no files,
   * and costs one or two reads each time. To call it often, pass in a client and keep a true
   * answer.
   */
  public boolean isApplied(String version) {
    return IsApplied.check(settings, version);
  }

  /**
   * Runs what is pending in a sandbox laid over the database, and reports the effect. It sends no
   * write, opens no transaction and takes no lock; its reads are billed. It does not throw at
   * documents that cannot be migrated: see {@link Result#isSuccess()}.
   */
  public PlanResult plan() {
    return Plan.run(settings);
  }

  /**
   * Reverts the newest applied or part-done migration, or all above {@code target}, and leaves them
   * pending. What the application has changed since is left alone and listed. If one of them keeps
   * no journal, nothing is undone. It needs no files, and resumes after a crash. Costs about one
   * read and one write for each document that the migrations wrote.
   */
  public UndoResult undo() {
    return ResultLog.logged(Undo.run(settings));
  }

  /**
   * Deletes the journals of applied migrations, up to {@code target} if that is set. They can no
   * longer be undone then.
   */
  public Result prune() {
    return Prune.run(settings);
  }

  /**
   * Holds every run of {@code migrate} and {@code undo} on this history, on any machine, until
   * {@link #resume()}. It returns once the runner has stopped writing, which takes a few seconds,
   * or at once if there is none. The pause is stored, so a runner that starts later waits too. It
   * needs no files.
   */
  public Result pause() {
    return Pause.run(settings);
  }

  /** Ends a pause. The runners go on within five seconds. It starts none itself. */
  public Result resume() {
    return Resume.run(settings);
  }

  /**
   * Stores {@code maxWritesPerSecond} for the run that is under way, part-done or paused, in place
   * of the value that it started with. That holds within five seconds, also after a restart, and
   * ends when the run has finished. With no such run, it stores nothing and warns.
   */
  public Result throttle() {
    return Throttle.run(settings);
  }

  /** Like {@link #throttle()}, with this cap in place of the setting. */
  public Result throttle(int maxWritesPerSecond) {
    return Throttle.run(
        settings.with(Setting.MAX_WRITES_PER_SECOND, String.valueOf(maxWritesPerSecond)));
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
  public ValidateResult validate() {
    return Validate.run(settings);
  }

  /**
   * Lists the collections with their counts, and compares the database's indexes, exemptions and
   * TTL policies with those that the migrations declare. A Java migration's count once it has run.
   * It writes nothing, takes no lock, and costs one read for each 1,000 documents.
   */
  public InspectResult inspect() {
    return Inspect.run(settings);
  }

  /**
   * Shows the fields of a collection with their types, or one document as YAML. The path may be
   * {@code users}, {@code users/ann}, one with {@code *} for any id, or a collection's id after two
   * stars and a slash for its group.
   *
   * <p>It writes nothing, takes no lock and needs no files. It costs one read for each document; on
   * the real service it reads 10,000 unless {@code sample} says otherwise.
   */
  public Result inspect(String path) {
    return Inspect.run(settings, path);
  }

  /**
   * Checks whether this database, these credentials and this classpath will serve, and writes
   * nothing. With {@code probe} it also tries what the engine assumes of Firestore, on scratch
   * documents below the history, which it deletes again. It needs no files, and does not throw at a
   * failed check: see {@link Result#isSuccess()}.
   */
  public DoctorResult doctor() {
    return Doctor.run(settings);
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
