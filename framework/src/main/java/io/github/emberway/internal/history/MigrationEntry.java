package io.github.emberway.internal.history;

import static java.util.Objects.requireNonNull;

import io.github.emberway.MigrationState;
import org.jspecify.annotations.Nullable;

/**
 * A migration with its state. It has a file, a record, or both.
 *
 * @param due whether {@code migrate} is to start or resume it
 */
public record MigrationEntry(
    @Nullable MigrationIdentity file,
    @Nullable HistoryRecord record,
    MigrationState state,
    boolean due) {
  /** The file's, and else the record's. A baseline is always the record's. */
  public MigrationIdentity identity() {
    return file != null && state != MigrationState.BASELINE
        ? file
        : requireNonNull(record).identity();
  }

  public String id() {
    return identity().name().id();
  }

  /** The record, if the migration has begun and not finished. */
  public @Nullable HistoryRecord unfinished() {
    return record == null || record.isApplied() ? null : record;
  }
}
