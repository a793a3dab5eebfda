package io.github.emberway.traverse;

import com.google.cloud.firestore.DocumentReference;
import com.google.cloud.firestore.FieldPath;
import com.google.cloud.firestore.FieldValue;
import com.google.cloud.firestore.Query;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import io.github.emberway.EmberwayException;
import io.github.emberway.Migration;
import io.github.emberway.internal.traverse.ArgumentChecks;
import io.github.emberway.internal.traverse.QueryMigrator;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Changes each document of a query exactly once, and never overwrites what the application wrote
 * meanwhile.
 *
 * <pre>{@code
 * Migrator.of(db.collectionGroup("posts")).renameField("postedAt", "publishedAt");
 * }</pre>
 *
 * <p>Your functions and predicates are called from many threads, in no particular order, and again
 * for a document that changed before its batch could commit. They must have no side effects. In a
 * field's name, dots nest and backticks quote. Writing inside a value that is neither a map nor
 * null fails that document.
 *
 * <p><b>Cost.</b> One billed read for each document visited, one write for each that changes, and
 * one write for each batch. A document that would not change is not written. With a range filter,
 * an order or a cursor, it either lists the matching documents first (two reads each) or visits all
 * that the equality filters admit, whichever costs less. With a limit or an offset it always lists
 * them, which must take under 270 seconds. Time is linear in the documents, and memory holds one
 * batch for each worker.
 *
 * <p>Immutable and thread-safe: each {@code with} method returns a copy, and throws {@link
 * IllegalArgumentException} at a value outside its range. An operation that fails throws {@link
 * EmberwayException}; the batches that had landed stay. Not for you to implement.
 */
public interface Migrator {
  /**
   * Returns a migrator that runs on its own. Within a {@link Migration}, take one from the context
   * instead, so that its operations are steps of that migration.
   */
  static Migrator of(Query query) {
    return QueryMigrator.alone(query);
  }

  /** Changes only the documents for which {@code predicate} holds. With several, all must hold. */
  Migrator withPredicate(Predicate<? super QueryDocumentSnapshot> predicate);

  /** Sets the most documents in one commit, from 1 to 10,000. Default: 200, or the setting. */
  Migrator withBatchSize(int documents);

  /**
   * Sets the batches under way at once, from 1 to 1,000. Default: 32, or the setting; 1 with a
   * pause.
   */
  Migrator withConcurrency(int batches);

  /**
   * Takes only the query's first documents, 0 or more, as a limit does; predicates come after it.
   */
  Migrator withMaxDocCount(int documents);

  /** Makes each worker wait this long between two batches. Default: no pause. */
  Migrator withPauseBetweenBatches(Duration pause);

  /** Caps the documents written each second, at 1 or more. It cannot raise the setting's cap. */
  Migrator withMaxWritesPerSecond(int writes);

  /**
   * Turns Google's 500/50/5 ramp on or off. Default: on for the real service only, or the setting.
   */
  Migrator withRampUp(boolean on);

  /**
   * On the Enterprise edition, lets a step run over a large collection that no index serves, though
   * each page then reads all of it. Default: false, or the setting.
   */
  Migrator withAllowScans(boolean allow);

  /**
   * Calls your function or predicate again when it throws, up to {@code retries} times for each
   * document. Default: 0. Failed calls to Firestore are always retried.
   */
  default Migrator withRetries(int retries, Duration delay) {
    return withRetries(retries, ArgumentChecks.fixed(delay));
  }

  /**
   * Like {@link #withRetries(int, Duration)}, with a delay computed from the retry's index, from 0.
   */
  Migrator withRetries(int retries, IntFunction<Duration> delay);

  /**
   * Finishes the operation after the first batch for which {@code predicate} holds, given the batch
   * as it was read and its index. With several, any one ends it. A named run then counts as
   * finished.
   *
   * <p>The run takes one batch at a time, unless you set a concurrency; then it works on distant
   * stretches of names at once, and batches under way still land. If the query has an {@code
   * orderBy}, the documents are listed first, for one more read each, and always taken one batch at
   * a time in that order.
   */
  Migrator withExitEarly(BiPredicate<List<QueryDocumentSnapshot>, Integer> predicate);

  /**
   * Adds a hook that sees each batch before it commits, and again with the same index if it is
   * retried. If the hook throws, the operation stops and that batch is not applied.
   */
  Migrator withBeforeBatch(BatchCallback hook);

  /**
   * Adds a hook that sees each batch, as it was read, once it has landed. If the hook throws, the
   * operation stops; that batch stays done, and is not applied again when the run resumes.
   */
  Migrator withAfterBatch(BatchCallback hook);

  /**
   * Carries on past up to {@code maxErrors} documents that cannot be migrated, and reports each in
   * the result. By default the first one stops the operation, and its batch is not applied.
   */
  Migrator withSkipOnError(long maxErrors);

  /** Sets what a rename, a copy or a move does if its target holds another value. Default: fail. */
  Migrator withOnConflict(OnConflict onConflict);

  /**
   * Names the run, so that calling the same operation again resumes it after a crash or a failure,
   * and does nothing once it has finished. Use each name for one operation. A run with no name
   * clears up its checkpoints when it ends, and so cannot be resumed.
   *
   * <p>Within a migration, a name tells the step apart on resume from others with the same query
   * and operation. {@link #withHistoryCollection} and {@link #withLease} have no effect there.
   */
  Migrator withName(String name);

  /** Sets the collection under which checkpoints are kept. Default: {@code _migrations}. */
  Migrator withHistoryCollection(String path);

  /**
   * Sets how long a named run's lock outlives a process that has died, from 1 second to 24 hours.
   * Default: 30 seconds. A second run with the same name waits for the lock for up to 10 minutes.
   */
  Migrator withLease(Duration lease);

  /**
   * Sets fields. Keys are strings or {@link FieldPath}s. Values are whatever the SDK takes, with
   * POJOs and {@link FieldValue} sentinels.
   */
  MigratorResult update(Map<?, ?> fields);

  /**
   * Like {@link #update}, with the fields computed for each document; null or none is no change.
   */
  MigratorResult updateWithDerivedData(
      Function<? super QueryDocumentSnapshot, ? extends @Nullable Map<?, ?>> fields);

  /**
   * Merges a map or a POJO into each document, or replaces each with it. Keys are names, not paths.
   */
  MigratorResult set(Object data, SetMode mode);

  /** Like {@link #set}, with the data computed for each document; null is no change. */
  MigratorResult setWithDerivedData(
      Function<? super QueryDocumentSnapshot, ? extends @Nullable Object> data, SetMode mode);

  /** Renames a field, in the documents that have it. */
  default MigratorResult renameField(String from, String to) {
    return renameFields(Map.of(from, to));
  }

  /**
   * Renames fields all at once, so a swap works. Keys and values are strings or {@link FieldPath}s.
   */
  MigratorResult renameFields(Map<?, ?> oldToNew);

  /** Deletes a field, in the documents that have it. */
  default MigratorResult deleteField(String field) {
    return deleteFields(List.of(field));
  }

  /** Deletes fields, given as strings or {@link FieldPath}s. */
  MigratorResult deleteFields(Collection<?> fields);

  /** Deletes the documents, at one billed delete each. Their subcollections stay. */
  MigratorResult deleteDocuments();

  /**
   * Writes each document to another place as well, for one more read and one more write each; null
   * is no copy. The copies are never themselves visited. Subcollections are not copied.
   */
  MigratorResult copyTo(
      Function<? super QueryDocumentSnapshot, ? extends @Nullable DocumentReference> target);

  /** Like {@link #copyTo}, and deletes the original in the same commit. */
  MigratorResult moveTo(
      Function<? super QueryDocumentSnapshot, ? extends @Nullable DocumentReference> target);
}
