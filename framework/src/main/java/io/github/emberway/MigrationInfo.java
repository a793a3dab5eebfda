package io.github.emberway;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One migration, as its file and the history describe it. Immutable. Not for you to implement:
 * later versions may add methods.
 */
public interface MigrationInfo {
  /** Returns the version, such as "1.2". A repeatable migration has none. */
  Optional<String> version();

  /** Returns the file's {@code description}, or else the words in its name. */
  String description();

  /** Returns how the migration is written. */
  MigrationType type();

  /** Returns the name of the file or the class. */
  String script();

  /** Returns where the migration stands. */
  MigrationState state();

  /** Returns the checksum in the history, or else that of the file. */
  Optional<String> checksum();

  /** Returns the migration's place in the order in which migrations started, from 1. */
  OptionalLong rank();

  /** Returns the user and machine that last worked on it. */
  Optional<String> installedBy();

  /** Returns when it first started, by the server's clock. */
  Optional<Instant> startedAt();

  /** Returns when it finished, by the server's clock. */
  Optional<Instant> finishedAt();

  /** Returns the time spent on it, without any run that was killed. */
  Duration duration();

  /** Returns how many documents its steps have been through so far. */
  long documentsRead();

  /** Returns how many of those they changed, copied, moved or deleted. */
  long documentsWritten();

  /** Returns how many of those could not be migrated and were skipped. */
  long documentsSkipped();

  /** Returns the skipped documents, up to the first 10,000. */
  List<SkippedDocument> skipped();

  /** Returns, for each field that a {@code where} found missing, how many documents lacked it. */
  Map<String, Long> missingFields();

  /** Returns how far an unfinished migration has come, such as "step 2: 400 of 2,000". */
  Optional<String> progress();

  /** Returns whether it keeps a journal: a copy of what it changed, which {@code undo} needs. */
  boolean hasJournal();

  /** Returns why its last run failed, until it is run again. */
  Optional<String> error();
}
