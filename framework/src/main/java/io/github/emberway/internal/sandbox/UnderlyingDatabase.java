package io.github.emberway.internal.sandbox;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.collect.Range;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.firestore.v1.StructuredQuery;
import com.google.protobuf.Int32Value;
import io.github.emberway.internal.admin.PlannedAdmin;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.ReadOnlyDatabase;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.storage.PartlyParsedDocument;
import io.github.emberway.internal.storage.Store;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The real database beneath a plan, and what is known of it. Thread-safe.
 *
 * <p>When it is sampled, queries see only the first documents of each collection. Those are copied
 * into the store, so that every later step meets the same ones, with the earlier steps' changes.
 */
final class UnderlyingDatabase {
  static final long PAGE_BYTES = 1 << 20;
  private static final int DOCUMENTS_PER_GET = 20;
  private static final long UNCOUNTED = -1;

  private final ReadOnlyDatabase real;
  private final PlannedAdmin admin;
  private final int sample;
  private final String history;
  private final Store store;

  private final CopiedRanges copied;
  private final Map<RunQueryRequest, Long> populations = new HashMap<>();
  private final Set<List<Object>> sampledSources = new HashSet<>();
  private final Set<List<Object>> copiedSources = ConcurrentHashMap.newKeySet();
  private final Set<StructuredQuery> probed = ConcurrentHashMap.newKeySet();

  /** {@code sample} is 0 for everything. The collection named {@code history} is never sampled. */
  UnderlyingDatabase(
      ReadOnlyDatabase real, PlannedAdmin admin, int sample, String history, Store store) {
    this.admin = admin;
    this.real = real;
    this.sample = sample;
    this.history = history;
    this.store = store;
    this.copied = new CopiedRanges(store.order());
  }

  ReadOnlyDatabase real() {
    return real;
  }

  CopiedRanges copied() {
    return copied;
  }

  void keep(List<Document> documents) {
    store.copy(documents);
  }

  /** Makes sure that there is a local document or a copy for each name. */
  void fetch(Snapshot local, List<String> names) {
    List<String> missing;
    try (Snapshot now = Snapshot.of(store)) {
      Snapshot atHand = local.withCopiesOf(now);
      missing = names.stream().filter(name -> !atHand.has(name)).distinct().toList();
    }
    Lists.partition(missing, 10 * DOCUMENTS_PER_GET).forEach(some -> keep(real.get(some)));
  }

  /** The snapshot with every copy that has been made by now. It lasts as long as {@code local}. */
  Snapshot withLatestCopies(Snapshot local) {
    // What the later snapshot needs of the file is kept for as long as the earlier one is open.
    try (Snapshot now = Snapshot.of(store)) {
      return local.withCopiesOf(now);
    }
  }

  Iterator<Document> query(QueryRun run) {
    int pageSize = (int) Math.max(1, Math.min(1_000, run.needed()));
    return real.query(run.parent(), run.unbounded(), pageSize, PAGE_BYTES);
  }

  /** See {@link Sandbox#expectWalk}. */
  void expectWalk(RunQueryRequest walk, boolean readUnfiltered) {
    QueryRun run = new QueryRun(walk.getParent(), walk.getStructuredQuery(), store.order());
    copied.expect(run);
    if (readUnfiltered && sample == 0) {
      StructuredQuery all =
          StructuredQuery.newBuilder().addFrom(walk.getStructuredQuery().getFrom(0)).build();
      QueryRun unfiltered = new QueryRun(walk.getParent(), all, store.order());
      for (Optional<Range<CopiedRanges.Name>> left = Optional.of(Range.all()); left.isPresent(); ) {
        CopiedRanges.Stretch first = copied.first(unfiltered, left.get());
        left =
            CopiedRanges.after(
                first.isCopied() ? first.names() : copyPage(unfiltered, first.names(), 1_000),
                left.get());
      }
    }
  }

  /** Copies a page from the start of these names, and returns the names that it covers. */
  Range<CopiedRanges.Name> copyPage(QueryRun run, Range<CopiedRanges.Name> names, int size) {
    Page page = real.page(run.parent(), CopiedRanges.over(run, names), size, PAGE_BYTES);
    keep(page.documents());
    Range<CopiedRanges.Name> covered =
        page.complete()
            ? names
            : names.intersection(Range.atMost(copied.name(page.last().getName())));
    copied.add(run, covered);
    return covered;
  }

  /** Whether all that the query is to see has been copied into the store. */
  boolean isCopied(QueryRun run) {
    return isSampled(run) || copiedSources.contains(source(run));
  }

  private boolean isSampled(QueryRun run) {
    return sample > 0
        && !run.isUnsampled()
        && !(run.parent() + "/" + run.collectionId() + "/").startsWith(history + "/");
  }

  /**
   * Makes sure that the real run could make this query. If it needs an index that only an earlier
   * step creates, its collection is copied, and the query is answered here.
   */
  void prepare(QueryRun run, StructuredQuery query) {
    boolean awaitsIndex = admin.servesOnlyLater(query);
    if (isSampled(run)) {
      prepareSample(run, !awaitsIndex);
    } else if (awaitsIndex) {
      copyWhole(run);
    } else if (query.hasWhere() && copied.isWalk(run)) {
      probe(run);
    }
  }

  /** Meets the error that the real run would, although the answer comes from copies. */
  private void probe(QueryRun run) {
    StructuredQuery shape =
        run.unbounded().toBuilder().clearStartAt().clearEndAt().setLimit(Int32Value.of(1)).build();
    if (!probed.contains(shape)) {
      real.page(run.parent(), shape, 1, PAGE_BYTES);
      probed.add(shape);
    }
  }

  private synchronized void copyWhole(QueryRun run) {
    if (!isCopied(run)) {
      load(
          new QueryRun(
              run.parent(),
              StructuredQuery.newBuilder().addFrom(run.unbounded().getFrom(0)).build(),
              store.order()),
          Integer.MAX_VALUE);
      copiedSources.add(source(run));
    }
  }

  private void prepareSample(QueryRun run, boolean asksTheDatabase) {
    StructuredQuery shape = run.unbounded();
    if (asksTheDatabase && (shape.hasWhere() || !run.rules().isByNameAscending())) {
      probe(run);
    }
    synchronized (this) {
      if (!sampledSources.contains(source(run))) {
        sample(
            List.of(
                RunQueryRequest.newBuilder()
                    .setParent(run.parent())
                    .setStructuredQuery(StructuredQuery.newBuilder().addFrom(shape.getFrom(0)))
                    .build()));
      }
    }
  }

  /**
   * Samples these stretches of names, and returns how many real documents each sampled one stands
   * for. Empty if they could not be counted.
   */
  synchronized OptionalDouble sample(List<RunQueryRequest> stretches) {
    long population = 0;
    long taken = 0;
    boolean counted = true;
    for (RunQueryRequest stretch : sample == 0 ? List.<RunQueryRequest>of() : stretches) {
      QueryRun run = new QueryRun(stretch.getParent(), stretch.getStructuredQuery(), store.order());
      long size =
          populations.computeIfAbsent(
              stretch, key -> load(run, Math.max(1, sample / stretches.size())));
      population += size;
      counted &= size != UNCOUNTED;
      sampledSources.add(source(run));
      try (Snapshot snapshot = Snapshot.of(store)) {
        taken += run.admitted(snapshot.originals()).count();
      }
    }
    return counted
        ? OptionalDouble.of(taken == 0 ? 1 : Math.max(1, (double) population / taken))
        : OptionalDouble.empty();
  }

  private long load(QueryRun run, int size) {
    long loaded = 0;
    Iterator<Document> first =
        real.query(
            run.parent(),
            run.unbounded().toBuilder().setLimit(Int32Value.of(size)).build(),
            1_000,
            PAGE_BYTES);
    for (List<Document> page :
        (Iterable<List<Document>>) () -> Iterators.partition(first, DOCUMENTS_PER_GET)) {
      keep(page);
      store.write(
          before ->
              page.stream()
                  .filter(document -> Snapshot.of(before).find(document.getName()) == null)
                  .map(
                      document ->
                          new Store.Revision(document, PartlyParsedDocument.whole(document)))
                  .toList());
      loaded += page.size();
    }
    try {
      return loaded < size ? loaded : real.count(run.parent(), run.unbounded(), Long.MAX_VALUE);
    } catch (RpcException e) {
      return UNCOUNTED;
    }
  }

  private static List<Object> source(QueryRun run) {
    return List.of(run.parent(), run.unbounded().getFrom(0));
  }
}
