package io.github.emberway.internal.session;

import io.github.emberway.MigrationInfo;
import io.github.emberway.MigrationState;
import io.github.emberway.MigrationType;
import io.github.emberway.SkippedDocument;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Skip;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.version.Version;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** An entry as users see it. */
public final class StoredMigrationInfo implements MigrationInfo {
  private final MigrationEntry entry;
  private final Optional<HistoryRecord> record;
  private final List<SavedStep> steps;
  private final List<SkippedDocument> skipped;
  private final Counts counts;
  private final List<String> faults;

  public StoredMigrationInfo(MigrationEntry entry) {
    this(entry, List.of(), List.of());
  }

  public StoredMigrationInfo(MigrationEntry entry, List<SavedStep> steps, List<Skip> skipped) {
    this(entry, steps, skipped, List.of());
  }

  /** {@code faults} are those of its file, and stand in the place of its last error. */
  public StoredMigrationInfo(
      MigrationEntry entry, List<SavedStep> steps, List<Skip> skipped, List<String> faults) {
    this.faults = faults;
    this.entry = entry;
    this.record = Optional.ofNullable(entry.record());
    this.steps = steps;
    this.skipped = List.copyOf(skipped);
    this.counts =
        steps.isEmpty()
            ? record.map(one -> one.last().counts()).orElse(Counts.NONE)
            : SavedStep.sum(steps);
  }

  @Override
  public Optional<String> version() {
    return Optional.ofNullable(entry.identity().version()).map(Version::toString);
  }

  @Override
  public String description() {
    return entry.identity().description();
  }

  @Override
  public MigrationType type() {
    return entry.identity().type();
  }

  @Override
  public String script() {
    return entry.identity().script();
  }

  @Override
  public MigrationState state() {
    return entry.state();
  }

  @Override
  public Optional<String> checksum() {
    return Optional.ofNullable(
        record.map(HistoryRecord::identity).orElse(entry.identity()).checksum());
  }

  @Override
  public OptionalLong rank() {
    return record.map(one -> OptionalLong.of(one.rank())).orElse(OptionalLong.empty());
  }

  @Override
  public Optional<String> installedBy() {
    return record.map(one -> one.last().installedBy());
  }

  @Override
  public Optional<Instant> startedAt() {
    return record.map(HistoryRecord::startedAt);
  }

  @Override
  public Optional<Instant> finishedAt() {
    return record.map(one -> one.last().finishedAt());
  }

  @Override
  public Duration duration() {
    return record.map(one -> one.last().duration()).orElse(Duration.ZERO);
  }

  @Override
  public long documentsRead() {
    return counts.read();
  }

  @Override
  public long documentsWritten() {
    return counts.written();
  }

  @Override
  public long documentsSkipped() {
    return counts.skipped();
  }

  @Override
  public List<SkippedDocument> skipped() {
    return skipped;
  }

  @Override
  public Map<String, Long> missingFields() {
    return counts.missing();
  }

  @Override
  public Optional<String> progress() {
    if (entry.unfinished() == null || steps.isEmpty()) {
      return Optional.empty();
    }
    SavedStep last = steps.get(steps.size() - 1);
    long read = last.counts().read();
    String total = last.total() == 0 ? "" : " of " + Text.number(Math.max(read, last.total()));
    return Optional.of(
        "step "
            + last.number()
            + ": "
            + (last.done()
                ? "done"
                : total.isEmpty()
                    ? Text.count(read, "document")
                    : Text.number(read) + total + " documents"));
  }

  @Override
  public boolean hasJournal() {
    return record.filter(HistoryRecord::hasJournal).isPresent();
  }

  @Override
  public Optional<String> error() {
    return faults.isEmpty()
        ? record.map(one -> one.last().error())
        : Optional.of(String.join("\n", faults));
  }

  @Override
  public String toString() {
    return entry.identity().label() + " (" + state() + ")";
  }
}
