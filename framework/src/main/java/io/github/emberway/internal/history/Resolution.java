package io.github.emberway.internal.history;

import static java.util.Objects.requireNonNull;

import io.github.emberway.MigrationState;
import io.github.emberway.MigrationType;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.version.ScriptName;
import io.github.emberway.internal.version.Version;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides each migration's state, and what may run, from the files and the history. It does no I/O.
 */
public final class Resolution {
  /** {@code target} is null for the latest version. */
  public record Options(
      @Nullable Version target,
      boolean outOfOrder,
      boolean ignoreMissing,
      Map<String, String> params) {}

  private final Options options;
  private final History.Contents history;
  private @Nullable Version baseline;
  private @Nullable Version highestFile;
  private @Nullable Version highestRecord;
  private @Nullable Version highestApplied;
  private final List<MigrationEntry> entries = new ArrayList<>();

  public Resolution(List<MigrationIdentity> files, History.Contents history, Options options) {
    this.options = options;
    this.history = history;
    Map<String, HistoryRecord> records = new HashMap<>();
    for (HistoryRecord record : history.records()) {
      records.put(record.id(), record);
      Version version = record.identity().version();
      highestRecord = Version.higher(highestRecord, version);
      highestApplied = Version.higher(highestApplied, record.isApplied() ? version : null);
      baseline =
          Version.higher(
              baseline, record.identity().type() == MigrationType.BASELINE ? version : null);
    }
    for (MigrationIdentity file : files) {
      highestFile = Version.higher(highestFile, file.version());
    }
    for (MigrationIdentity file : files) {
      HistoryRecord record = records.remove(file.name().id());
      MigrationIdentity known = file;
      // Release 0.1.0 stored a name as the machine's locale had garbled it. That record goes on.
      for (String id : file.name().garbledIds()) {
        HistoryRecord garbled = records.remove(id);
        if (record == null && garbled != null) {
          record = garbled;
          known = file.named(garbled.identity().name());
        }
      }
      entries.add(entry(known, record));
    }
    for (HistoryRecord record : records.values()) {
      entries.add(new MigrationEntry(null, record, withoutFile(record), false));
    }
    entries.sort((a, b) -> ScriptName.ORDER.compare(a.identity().name(), b.identity().name()));
  }

  public List<MigrationEntry> entries() {
    return entries;
  }

  public List<MigrationEntry> due() {
    return entries.stream().filter(MigrationEntry::due).toList();
  }

  /** The highest version that is applied. */
  public @Nullable Version version() {
    return highestApplied;
  }

  public long nextRank() {
    return history.records().stream().mapToLong(HistoryRecord::rank).max().orElse(0) + 1;
  }

  public boolean isLate(MigrationIdentity file) {
    return isAbove(highestRecord, file.version());
  }

  /** What stops {@code migrate}. */
  public List<String> problems() {
    List<String> problems = new ArrayList<>();
    Version target = options.target();
    if (target != null
        && !target.isZero()
        && entries.stream().noneMatch(entry -> target.equals(entry.identity().version()))) {
      problems.add(
          "target is "
              + target
              + ", and no migration has that version. Run info to see the versions.");
    }
    for (MigrationEntry entry : entries) {
      String label = entry.identity().label();
      if (entry.state() == MigrationState.CHANGED) {
        problems.add(changed(entry));
      } else if (entry.state() == MigrationState.UNDOING) {
        problems.add(label + " is partly undone. Run undo again to finish that.");
      } else if (entry.state() == MigrationState.IGNORED) {
        problems.add(
            label
                + " has not run, and the higher version "
                + highestRecord
                + " has. Give it a higher version, or set outOfOrder to run it anyway.");
      } else if (entry.state() == MigrationState.MISSING
          && entry.identity().version() != null
          && !options.ignoreMissing()) {
        problems.add(
            label
                + " is in the history, and is not in the locations. Restore it or correct"
                + " locations; if it was removed on purpose, set ignoreMissing.");
      }
    }
    // Nobody means to start a part-done migration again under another version.
    problems.addAll(
        problems.isEmpty()
            ? new Renumbering(entries).ofPartDone()
            : new Renumbering(entries).all());
    return problems;
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(new Renumbering(entries).all());
    if (isCodeOutdated()) {
      boolean heldBack =
          entries.stream()
              .anyMatch(
                  entry ->
                      entry.identity().version() == null
                          && entry.file() != null
                          && !entry.due()
                          && entry.state() != MigrationState.APPLIED);
      warnings.add(
          "The database has version "
              + highestRecord
              + ", which is newer than any migration here. That is normal during a rolling deploy."
              + (heldBack ? " Repeatable migrations are left to the newer code." : ""));
    }
    for (MigrationEntry entry : entries) {
      if (entry.file() == null && entry.unfinished() != null && !isLive(entry.unfinished())) {
        warnings.add(
            entry.identity().label()
                + " is part-done, and is not in the locations, so it cannot resume from here. A new"
                + " version that does the same work would change its finished documents again.");
      } else if (entry.state() == MigrationState.MISSING && entry.identity().version() == null) {
        warnings.add(entry.identity().label() + " is in the history, and is not in the locations.");
      } else if (entry.identity().version() != null && ranWithOtherParams(entry)) {
        warnings.add(
            entry.identity().label()
                + " was applied with other params, and does not run again with these. If it should,"
                + " make it repeatable or add a new version.");
      } else if (entry.state() == MigrationState.APPLIED && ranWithOtherParams(entry)) {
        warnings.add(
            entry.identity().label()
                + " does not run again with the new value of its param, because the run lacks"
                + " another param that it needs. Pass all of them.");
      }
    }
    return warnings;
  }

  /** What {@code repair} would hide if it accepted a file that has taken another's version. */
  public List<String> displaced() {
    return new Renumbering(entries).displaced();
  }

  private boolean ranWithOtherParams(MigrationEntry entry) {
    HistoryRecord record = entry.record();
    return entry.file() != null
        && record != null
        && record.isApplied()
        && record.params() != null
        && record.params().getOtherValuesFrom(options.params());
  }

  private MigrationEntry entry(MigrationIdentity file, @Nullable HistoryRecord record) {
    MigrationState state = record == null ? withoutRecord(file) : withBoth(file, record);
    boolean open =
        switch (state) {
          case PENDING, OUTDATED, RUNNING, INTERRUPTED, FAILED -> true;
          default -> false;
        };
    // An older instance would otherwise put its older copy of a repeatable migration back.
    boolean heldBack =
        file.version() == null ? isCodeOutdated() : isAbove(file.version(), options.target());
    return new MigrationEntry(file, record, state, open && !heldBack);
  }

  private MigrationState withoutRecord(MigrationIdentity file) {
    if (isAbove(baseline, file.version())) {
      return MigrationState.BELOW_BASELINE;
    }
    if (isAbove(file.version(), options.target())) {
      return MigrationState.ABOVE_TARGET;
    }
    return isLate(file) && !options.outOfOrder() ? MigrationState.IGNORED : MigrationState.PENDING;
  }

  private MigrationState withBoth(MigrationIdentity file, HistoryRecord record) {
    if (record.identity().type() == MigrationType.BASELINE) {
      return MigrationState.BASELINE;
    }
    if (!record.isUndoing() && file.differsFrom(record.identity())) {
      boolean runsAgain =
          file.version() == null && (record.isApplied() || isLive(record) || isCodeOutdated());
      return runsAgain ? MigrationState.OUTDATED : MigrationState.CHANGED;
    }
    if (file.version() == null
        && (record.isApplied() || isLive(record))
        && record.params() != null
        && record.params().callForAnotherRun(options.params())) {
      return MigrationState.OUTDATED;
    }
    return switch (record.last().status()) {
      case APPLIED -> record.outOfOrder() ? MigrationState.OUT_OF_ORDER : MigrationState.APPLIED;
      case FAILED -> MigrationState.FAILED;
      case UNDOING -> MigrationState.UNDOING;
      case INTERRUPTED, RUNNING ->
          isLive(record) ? MigrationState.RUNNING : MigrationState.INTERRUPTED;
    };
  }

  private MigrationState withoutFile(HistoryRecord record) {
    Version version = record.identity().version();
    if (record.identity().type() == MigrationType.BASELINE) {
      return MigrationState.BASELINE;
    }
    return version != null && (highestFile == null || version.isAbove(highestFile))
        ? MigrationState.FUTURE
        : MigrationState.MISSING;
  }

  private boolean isCodeOutdated() {
    return highestRecord != null
        && !highestRecord.equals(baseline)
        && (highestFile == null || highestRecord.isAbove(highestFile));
  }

  private boolean isLive(HistoryRecord record) {
    return record.last().status() == HistoryRecord.Status.RUNNING
        && record.last().owner().equals(history.liveOwner());
  }

  private static String changed(MigrationEntry entry) {
    MigrationIdentity recorded = requireNonNull(entry.record()).identity();
    if (entry.identity().isAnotherClassThan(recorded)) {
      return entry.identity().label()
          + " has the version of "
          + recorded.label()
          + ", which is another class and has run. Give it a version of its own, or run repair if"
          + " it is the same migration under a new name.";
    }
    String checksums =
        " (checksum " + brief(recorded) + " in the history, " + brief(entry.identity()) + " now). ";
    return entry.unfinished() == null
        ? entry.identity().label()
            + " has changed since it was applied"
            + checksums
            + "Undo the edit and write a new migration, or run repair to accept the file without"
            + " running it again."
        : entry.identity().label()
            + " has changed since it started"
            + checksums
            + (entry.identity().version() == null
                ? "Run repair to accept the edit. As it is repeatable, migrate then starts again at"
                    + " the first step that differs, also over the documents that are done."
                : "Run repair to accept the edit, and then migrate to carry on where it stopped. If"
                    + " repair refuses, do as it says.");
  }

  private static String brief(MigrationIdentity identity) {
    String checksum = identity.checksum();
    return checksum == null ? "none" : Text.safe(Text.shorten(checksum, 12));
  }

  private static boolean isAbove(@Nullable Version a, @Nullable Version b) {
    return a != null && b != null && a.isAbove(b);
  }
}
