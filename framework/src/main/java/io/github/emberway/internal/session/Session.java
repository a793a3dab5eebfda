package io.github.emberway.internal.session;

import com.google.cloud.firestore.Firestore;
import com.google.common.collect.Lists;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationState;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.Lease;
import io.github.emberway.internal.history.LeaseWaiter;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.history.SteeredLock;
import io.github.emberway.internal.history.UsedParams;
import io.github.emberway.internal.indexrun.AdminCalls;
import io.github.emberway.internal.progress.ProgressAfterEdit;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.spec.Spec;
import io.github.emberway.internal.steering.RunObserver;
import io.github.emberway.internal.step.Environment;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.step.MigrationStep;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.version.Version;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * What a command has to work with: the settings, the files and an open database.
 *
 * @param client the one that users' code gets
 * @param runner where steps are run
 */
public record Session(
    Settings settings,
    Target target,
    MigrationCatalog catalog,
    Firestore client,
    History history,
    StepRunner runner) {
  public static <T> T run(Settings settings, Function<Session, T> command) {
    return run(settings, MigrationCatalog::load, command);
  }

  /** Names the database, reads the files, connects, and turns failed calls into clear errors. */
  public static <T> T run(
      Settings settings, Function<Settings, MigrationCatalog> files, Function<Session, T> command) {
    Target target = Connection.announce(settings);
    return connect(settings, target, files.apply(settings), command);
  }

  public static <T> T connect(
      Settings settings, Target target, MigrationCatalog catalog, Function<Session, T> command) {
    try (Connection connection = Connection.open(settings, target)) {
      return command.apply(over(connection, settings, target, catalog));
    } catch (RpcException e) {
      throw e.explain(target.toString());
    }
  }

  public static Session over(
      Connection connection, Settings settings, Target target, MigrationCatalog catalog) {
    return new Session(
        settings,
        connection.target(target),
        catalog,
        connection.client(),
        History.of(connection.client(), settings.history()),
        StepRunner.HERE);
  }

  public Session with(MigrationCatalog files) {
    return new Session(settings, target, files, client, history, runner);
  }

  public Session with(StepRunner another) {
    return new Session(settings, target, catalog, client, history, another);
  }

  public RpcClient rpc() {
    return history.rpc();
  }

  public LeaseWaiter lock() {
    return history.lock(
        settings.get(Setting.LEASE, Duration.class),
        settings.get(Setting.LOCK_WAIT, Duration.class));
  }

  /**
   * Does the work under the lock, and has it obey pause and throttle. A plan obeys neither.
   *
   * @param patient whether to wait for the end of a pause for longer than {@code lockWait}
   */
  public <T> Optional<T> holdSteered(
      boolean patient, BooleanSupplier needed, BiFunction<Lease, StopRequest, T> work) {
    RunObserver observer =
        settings.listeners().stream()
            .filter(RunObserver.class::isInstance)
            .map(RunObserver.class::cast)
            .findFirst()
            .orElse(RunObserver.NONE);
    return runner.isPlan()
        ? lock().hold(needed, work)
        : new SteeredLock(history, lock(), patient ? null : lock().lockWait(), observer)
            .hold(needed, work);
  }

  public Resolution resolve(History.Contents contents) {
    Resolution.Options options =
        new Resolution.Options(
            settings.find(Setting.TARGET, Version.class).orElse(null),
            settings.flag(Setting.OUT_OF_ORDER),
            settings.flag(Setting.IGNORE_MISSING),
            settings.params());
    return new Resolution(catalog.identities(), UnrecordedParams.fillIn(this, contents), options);
  }

  /** Refuses whatever would stop a migration that is due, before anything is written. */
  public Resolution validate(History.Contents contents) {
    Resolution resolution = resolve(contents);
    Problems problems = new Problems();
    catalog.compile(Lists.transform(resolution.due(), MigrationEntry::id), true, problems);
    resolution.due().forEach(entry -> refuseMistakes(entry, problems));
    boolean badFiles = problems.any();
    resolution.problems().forEach(problems::add);
    problems.refuseIfAny(badFiles ? ErrorCode.INVALID_MIGRATION : ErrorCode.VALIDATION_FAILED);
    for (MigrationEntry entry : resolution.due()) {
      HistoryRecord record = entry.unfinished();
      if (record != null
          && entry.state() != MigrationState.OUTDATED
          && beganWithOtherParams(record)) {
        problems.add(
            entry.identity().label()
                + (entry.state() == MigrationState.RUNNING
                    ? " is running elsewhere with other params, or was killed a moment ago. Pass"
                        + " the same ones, or wait until info no longer shows it as running."
                    : " is part-done, and began with other params. Pass the same ones, or run"
                        + " repair with the new ones to accept them."));
      }
    }
    problems.refuseIfAny(ErrorCode.PROGRESS_MISMATCH);
    return resolution;
  }

  /** A file that has begun to run as it is now is let through. Its mistakes are then warnings. */
  public void refuseMistakes(MigrationEntry entry, Problems problems) {
    HistoryRecord record = entry.record();
    if (record == null || entry.identity().differsFrom(record.identity())) {
      catalog.addMistakes(entry.id(), problems);
    }
  }

  /** The warnings about a migration that is due, as far as they are known before it runs. */
  public List<String> doubts(MigrationEntry entry, Resolution resolution) {
    List<String> doubts = new ArrayList<>(catalog.doubts(entry.id()));
    overtakenBy(entry, resolution)
        .ifPresent(
            other ->
                doubts.add(
                    entry.identity().label()
                        + " resumes where it stopped, although "
                        + other.identity().label()
                        + " has run since it began. What it had done by then is not done again, and"
                        + " so does not reflect that migration."));
    if (resolution.entries().stream().allMatch(one -> one.record() == null)
        && entry.equals(resolution.due().get(0))) {
      OtherHistory.warningFor(entry, this).ifPresent(doubts::add);
    }
    Spec spec = catalog.item(entry.id()).spec();
    Set<String> used = spec == null ? null : spec.params();
    if (used != null) {
      doubts.addAll(ParamDoubts.of(entry.identity().label(), used, settings.params()));
    }
    doubts.addAll(ParamDoubts.leftOut(entry, settings.params()));
    Version version = entry.identity().version();
    if (version == null && entry.identity().checksum() == null) {
      doubts.add(
          entry.identity().label()
              + " is repeatable and has no checksum, so it will not run again when you edit it."
              + " Override checksum(), and change its text with each edit.");
    }
    if (version != null
        && settings
            .find(Setting.BASELINE_VERSION, Version.class)
            .filter(baseline -> !version.isAbove(baseline))
            .isPresent()) {
      doubts.add(
          entry.identity().label()
              + " runs although baselineVersion covers it, since only baseline reads that"
              + " setting.");
    }
    HistoryRecord record = entry.unfinished();
    if (record != null && !record.hasJournal() && catalog.item(entry.id()).reversible()) {
      if (!withJournalAsInFile(record, history.progressStore(record).steps()).hasJournal()) {
        doubts.add(
            entry.identity().label()
                + " became reversible after its first write, so it keeps no journal and cannot be"
                + " undone.");
      }
    }
    return doubts;
  }

  public List<String> doubts(Resolution resolution) {
    return resolution.due().stream().flatMap(entry -> doubts(entry, resolution).stream()).toList();
  }

  /**
   * For a part-done migration, one that comes before it and runs between its start and its resume.
   */
  private Optional<MigrationEntry> overtakenBy(MigrationEntry entry, Resolution resolution) {
    HistoryRecord record = entry.unfinished();
    return record == null
        ? Optional.empty()
        : resolution.entries().stream()
            .takeWhile(other -> !other.equals(entry))
            .filter(
                other ->
                    other.due()
                        || (other.record() != null
                            && other.record().startedAt().isAfter(record.startedAt())))
            .findFirst()
            .filter(
                other ->
                    history.progressStore(record).steps().stream()
                        .anyMatch(step -> step.done() || step.counts().read() > 0));
  }

  /** A change to {@code reversible} counts until the migration's first write. */
  public HistoryRecord withJournalAsInFile(HistoryRecord record, List<SavedStep> saved) {
    return history.progressStore(record).hasWritten(saved)
        ? record
        : record.withJournal(catalog.item(record.id()).reversible());
  }

  public boolean beganWithOtherParams(HistoryRecord record) {
    Spec spec = catalog.item(record.id()).spec();
    return spec != null
        ? ProgressAfterEdit.differs(history.progressStore(record).steps(), steps(spec, record))
        : record.params() != null && !record.params().areSameAs(settings.params());
  }

  public UsedParams paramsOf(Spec spec) {
    return UsedParams.of(settings.params(), spec.params(), spec.neededParams());
  }

  public List<MigrationStep> steps(Spec spec, HistoryRecord record) {
    return spec.bind(environment(record), tuning());
  }

  public Environment environment(HistoryRecord record) {
    return new Environment(rpc().root(), settings.history(), settings.params(), record.startedAt());
  }

  /** Throws if a step cannot be done, or needs a role that the account lacks. A plan needs none. */
  public void checkIndexSteps(List<IndexStep> steps, StopRequest stop) {
    if (!steps.isEmpty() && !runner.isPlan()) {
      AdminCalls.of(rpc(), target, stop, steps.get(0).label())
          .ifPresent(calls -> calls.checkBefore(steps));
    }
  }

  public Tuning tuning() {
    return new Tuning(
        settings.get(Setting.BATCH_SIZE, Integer.class),
        settings.get(Setting.CONCURRENCY, Integer.class),
        settings.find(Setting.RAMP_UP, Boolean.class).orElse(target.isRealService()),
        settings.find(Setting.MAX_WRITES_PER_SECOND, Integer.class).orElse(0),
        0,
        Duration.ZERO,
        !settings.isSet(Setting.BATCH_SIZE) && !settings.isSet(Setting.CONCURRENCY),
        settings.flag(Setting.ALLOW_SCANS));
  }

  /**
   * An entry with its live progress and its skipped documents, which cost reads where it has any.
   */
  public MigrationInfo describe(MigrationEntry entry) {
    HistoryRecord record = entry.record();
    if (record == null || (record.isApplied() && record.last().counts().skipped() == 0)) {
      return new StoredMigrationInfo(entry);
    }
    ProgressStore progressStore = history.progressStore(record);
    List<SavedStep> steps = progressStore.steps();
    return new StoredMigrationInfo(entry, steps, progressStore.skips(steps));
  }
}
