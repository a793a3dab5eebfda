package io.github.emberway.traverse;

import io.github.emberway.SkippedDocument;
import java.util.List;

/**
 * What a migrator's operation did, over all the runs that it took. Immutable. Not for you to
 * implement.
 */
public interface MigratorResult {
  /** Returns how many documents it went through, including any that a filter then left out. */
  long readDocCount();

  /** Returns how many of those passed the query and the predicates. */
  long matchedDocCount();

  /** Returns how many of those it changed, copied, moved or deleted. */
  long migratedDocCount();

  /** Returns how many of those could not be migrated and were skipped. */
  long skippedDocCount();

  /** Returns the skipped documents by path, up to the first 10,000. */
  List<SkippedDocument> skipped();
}
