package io.github.emberway.traverse;

import com.google.cloud.firestore.Query;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import io.github.emberway.EmberwayException;
import io.github.emberway.internal.rpc.SdkVersion;
import io.github.emberway.internal.traverse.ArgumentChecks;
import io.github.emberway.internal.traverse.QueryTraverser;
import java.time.Duration;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Reads every document of a query, in batches. It writes nothing.
 *
 * <pre>{@code
 * Traverser.of(db.collection("users")).traverseEach(user -> mail(user.getString("email")));
 * }</pre>
 *
 * <p>The query's own filters, order, cursors, limit, offset and projection are honoured. An answer
 * that breaks off is resumed after its last document, with no gap and no repeat. A walk is not a
 * snapshot: a document whose ordered field changes meanwhile may be met twice or not at all. To
 * change documents, use a {@link Migrator}.
 *
 * <p><b>Cost.</b> One billed read for each document, and for each one that an offset skips; {@code
 * limitToLast} reads its documents twice. Time is linear in the documents. Memory holds the batches
 * under way and one more; a batch of large documents is cut short to keep it so.
 *
 * <p>Immutable and thread-safe: each {@code with} method returns a copy, and throws {@link
 * IllegalArgumentException} at a value outside its range. A walk that fails throws {@link
 * EmberwayException}, with a callback's exception as its cause. No work and no thread outlives a
 * call. Not for you to implement.
 */
public interface Traverser {
  /** Returns a traverser over a collection, a collection group or any other query. */
  static Traverser of(Query query) {
    SdkVersion.check();
    return new QueryTraverser(query);
  }

  /** Sets the most documents in a batch, from 1 to 10,000. Default: 200. */
  Traverser withBatchSize(int documents);

  /**
   * Sets how many batches are handled at once, from 1 to 1,000. Default: 1, on the calling thread;
   * 16 when {@link #unordered}. Above 1, batches may finish in any order, on other threads.
   */
  Traverser withConcurrency(int batches);

  /** Stops after this many documents, 0 or more. Default: no cap. */
  Traverser withMaxDocCount(long documents);

  /** Makes each reader wait this long between two batches. Default: no pause. */
  Traverser withPauseBetweenBatches(Duration pause);

  /** Makes {@link #traverseEach} wait this long between two documents. Default: no pause. */
  Traverser withPauseBetweenDocs(Duration pause);

  /**
   * Calls a callback that throws again, up to {@code retries} times, 0 or more. {@link #traverse}
   * repeats the batch, and {@link #traverseEach} only the document. Default: 0.
   */
  default Traverser withRetries(int retries, Duration delay) {
    return withRetries(retries, ArgumentChecks.fixed(delay));
  }

  /**
   * Like {@link #withRetries(int, Duration)}, with a delay computed from the retry's index, from 0.
   */
  Traverser withRetries(int retries, IntFunction<Duration> delay);

  /**
   * Ends the walk with the first batch for which {@code predicate} holds, given the batch and its
   * index. That batch and those under way are still handled. With several, any one ends it.
   */
  Traverser withExitEarly(BiPredicate<List<QueryDocumentSnapshot>, Integer> predicate);

  /**
   * Lets {@link #traverse} and {@link #traverseEach} give up the order, and read ranges of names in
   * parallel. Finding the ranges costs a few reads for each, and a walk that is cut short may have
   * read a batch too many in each. A query that needs its order (a limit, an offset, a cursor, an
   * {@code orderBy} or a range filter) still has one reader, and only its callbacks run in
   * parallel.
   */
  Traverser unordered();

  /** Hands each batch to {@code callback}. A slow callback holds the reader back. */
  TraversalResult traverse(BatchCallback callback);

  /** Hands each document to {@code callback}; those of one batch, one after another. */
  TraversalResult traverseEach(DocumentCallback callback);

  /**
   * Returns the documents in the query's order. A batch is read only when its first document is
   * asked for, on the thread that asks, and none is read after the stream is closed.
   */
  Stream<QueryDocumentSnapshot> stream();

  /** Returns the batches in the query's order, each read only when it is asked for. */
  Pages pages();
}
