package io.github.emberway;

import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.Query;
import io.github.emberway.traverse.Migrator;
import java.time.Instant;
import java.util.Map;

/**
 * What a {@link Migration} works with. Not for you to implement.
 *
 * <p>Each operation that you call on one of its migrators is a step, with the same guarantee as a
 * YAML step: every document is changed exactly once, and a resumed migration skips the steps that
 * have finished. Call them from the migration's own thread, one after another.
 */
public interface MigrationContext {
  /** Returns a migrator over the collection at this path. */
  default Migrator collection(String path) {
    return query(firestore().collection(path));
  }

  /** Returns a migrator over every collection with this id. */
  default Migrator collectionGroup(String id) {
    return query(firestore().collectionGroup(id));
  }

  /** Returns a migrator over a query that was built from {@link #firestore()}. */
  Migrator query(Query query);

  /**
   * Creates or drops indexes and TTL policies, as a step. It does only what the database lacks, and
   * returns once that is ready. A change needs the role {@code roles/datastore.indexAdmin}, which
   * is known only here, so call this before the steps that write.
   *
   * @param step YAML or JSON with the keys of such a step in a file: {@code indexes}, {@code
   *     fieldOverrides}, {@code dropIndexes}, {@code indexFile} and {@code wait}. A file is a
   *     resource in the migration's package
   * @throws EmberwayException if the text is not valid, or Firestore refuses or fails a change
   */
  default void indexes(String step) {
    throw new UnsupportedOperationException("this context is not Emberway's own");
  }

  /**
   * Returns the plain client, for anything else. What you write through it has no guarantee: it is
   * repeated when the migration resumes after a crash or a failure. A reversible migration can only
   * read through it. Do not close it.
   */
  Firestore firestore();

  /** Returns the {@code params} setting. */
  Map<String, String> params();

  /**
   * Returns the server's time when this migration first started. Unlike the clock, it is the same
   * on resume, so a query that is built from it is too.
   */
  Instant now();
}
