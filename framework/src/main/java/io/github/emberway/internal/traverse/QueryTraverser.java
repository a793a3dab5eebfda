package io.github.emberway.internal.traverse;

import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.Query;
import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.common.collect.Iterators;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.traverse.BatchCallback;
import io.github.emberway.traverse.DocumentCallback;
import io.github.emberway.traverse.Pages;
import io.github.emberway.traverse.TraversalResult;
import io.github.emberway.traverse.Traverser;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * The traverser's settings, and its entry points.
 *
 * @param concurrency 0 if it is not set
 */
public record QueryTraverser(
    Query query,
    int batchSize,
    int concurrency,
    long maxDocCount,
    Pace pace,
    List<BiPredicate<List<QueryDocumentSnapshot>, Integer>> exits,
    boolean ordered)
    implements Traverser {
  private static final int UNORDERED_CONCURRENCY = 16;

  /** The waits of a walk. */
  record Pace(Duration betweenBatches, Duration betweenDocs, CallbackRetries retries) {}

  public QueryTraverser(Query query) {
    this(
        requireNonNull(query),
        Settings.NONE.get(Setting.BATCH_SIZE, Integer.class),
        0,
        Long.MAX_VALUE,
        new Pace(Duration.ZERO, Duration.ZERO, CallbackRetries.NONE),
        List.of(),
        true);
  }

  @Override
  public Traverser withBatchSize(int documents) {
    return new QueryTraverser(
        query,
        ArgumentChecks.range("batchSize", documents, 1, Tuning.MAX_BATCH_SIZE),
        concurrency,
        maxDocCount,
        pace,
        exits,
        ordered);
  }

  @Override
  public Traverser withConcurrency(int batches) {
    return new QueryTraverser(
        query,
        batchSize,
        ArgumentChecks.range("concurrency", batches, 1, Tuning.MAX_CONCURRENCY),
        maxDocCount,
        pace,
        exits,
        ordered);
  }

  @Override
  public Traverser withMaxDocCount(long documents) {
    return new QueryTraverser(
        query,
        batchSize,
        concurrency,
        ArgumentChecks.atLeast("maxDocCount", documents, 0),
        pace,
        exits,
        ordered);
  }

  @Override
  public Traverser withPauseBetweenBatches(Duration pause) {
    return with(
        new Pace(
            ArgumentChecks.time("pauseBetweenBatches", pause, Duration.ZERO),
            pace.betweenDocs(),
            pace.retries()));
  }

  @Override
  public Traverser withPauseBetweenDocs(Duration pause) {
    return with(
        new Pace(
            pace.betweenBatches(),
            ArgumentChecks.time("pauseBetweenDocs", pause, Duration.ZERO),
            pace.retries()));
  }

  @Override
  public Traverser withRetries(int retries, IntFunction<Duration> delay) {
    return with(
        new Pace(
            pace.betweenBatches(),
            pace.betweenDocs(),
            new CallbackRetries(
                ArgumentChecks.atLeast("retries", retries, 0), requireNonNull(delay))));
  }

  @Override
  public Traverser withExitEarly(BiPredicate<List<QueryDocumentSnapshot>, Integer> predicate) {
    return new QueryTraverser(
        query,
        batchSize,
        concurrency,
        maxDocCount,
        pace,
        MigratorOptions.plus(exits, predicate),
        ordered);
  }

  @Override
  public Traverser unordered() {
    return new QueryTraverser(query, batchSize, concurrency, maxDocCount, pace, exits, false);
  }

  @Override
  public TraversalResult traverse(BatchCallback callback) {
    TraversalState walk = new TraversalState(this);
    return new BatchDistributor(
            walk, (docs, index) -> walk.call("batch " + index, () -> callback.accept(docs, index)))
        .run();
  }

  @Override
  public TraversalResult traverseEach(DocumentCallback callback) {
    TraversalState walk = new TraversalState(this);
    return new BatchDistributor(
            walk,
            (docs, index) -> {
              for (int i = 0; i < docs.size(); i++) {
                QueryDocumentSnapshot doc = docs.get(i);
                walk.pause(i == 0 && index == 0 ? Duration.ZERO : pace.betweenDocs());
                walk.call(doc.getReference().getPath(), () -> callback.accept(doc));
              }
            })
        .run();
  }

  @Override
  public Stream<QueryDocumentSnapshot> stream() {
    Pages pages = pages();
    Iterator<QueryDocumentSnapshot> docs =
        Iterators.concat(Iterators.transform(pages.iterator(), List::iterator));
    // The default split would buffer ever larger arrays of documents for a parallel stream.
    Spliterator<QueryDocumentSnapshot> oneByOne =
        new Spliterators.AbstractSpliterator<>(
            Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL) {
          @Override
          public boolean tryAdvance(Consumer<? super QueryDocumentSnapshot> action) {
            boolean more = docs.hasNext();
            if (more) {
              action.accept(docs.next());
            }
            return more;
          }

          @Override
          public @Nullable Spliterator<QueryDocumentSnapshot> trySplit() {
            return null;
          }
        };
    return StreamSupport.stream(oneByOne, false).onClose(pages::close);
  }

  @Override
  public Pages pages() {
    return new OrderedPages(new TraversalState(this));
  }

  int workers() {
    return concurrency > 0 ? concurrency : ordered ? 1 : UNORDERED_CONCURRENCY;
  }

  private Traverser with(Pace changed) {
    return new QueryTraverser(query, batchSize, concurrency, maxDocCount, changed, exits, ordered);
  }
}
