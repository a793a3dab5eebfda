package io.github.emberway.internal.traverse;

import com.google.cloud.firestore.QueryDocumentSnapshot;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.scan.FullScans;
import io.github.emberway.internal.text.Text;
import io.github.emberway.traverse.TraversalResult;
import io.github.emberway.traverse.Traverser;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The state of one traversal, which its readers and callbacks share. Thread-safe. */
final class TraversalState {
  /** A user's callback, with its arguments. */
  interface Call {
    void run() throws Exception;
  }

  /** Documents that are to be handled, and the number of their batch. */
  record Numbered(List<QueryDocumentSnapshot> docs, int index) {}

  private record Totals(
      int batchCount,
      long docCount,
      Optional<QueryDocumentSnapshot> firstDoc,
      Optional<QueryDocumentSnapshot> lastDoc)
      implements TraversalResult {}

  private static final int PAGES_BEFORE_SCAN_CHECK = 10;

  private final AtomicInteger pages = new AtomicInteger();
  private final QueryTraverser options;
  private final RpcClient rpc;
  private final Comparator<QueryDocumentSnapshot> byName;
  private final StopRequest stop;
  private final SnapshotFactory snapshots;
  private int batches;
  private long documents;
  private @Nullable QueryDocumentSnapshot first;
  private @Nullable QueryDocumentSnapshot last;
  private volatile boolean over;

  TraversalState(QueryTraverser options) {
    this.options = options;
    this.rpc = new RpcClient(options.query().getFirestore());
    this.byName = Comparator.comparing(doc -> doc.getReference().getPath(), rpc.nameOrder());
    this.stop = new StopRequest(rpc);
    this.snapshots = new SnapshotFactory(options.query().getFirestore());
    this.over = options.maxDocCount() == 0;
  }

  QueryTraverser options() {
    return options;
  }

  RpcClient rpc() {
    return rpc;
  }

  StopRequest stop() {
    return stop;
  }

  /** Whether no more batches are to be read. */
  boolean isOver() {
    return over || stop.isRequested();
  }

  void end() {
    over = true;
  }

  Page read(Pager pager) {
    long share = Runtime.getRuntime().maxMemory() / 16 / (options.workers() + 1);
    Page page = pager.next(nextSize(), Math.max(1 << 18, Math.min(1 << 24, share)));
    // A walk that has needed this many pages is worth a question to the Admin API.
    if (pages.incrementAndGet() == PAGES_BEFORE_SCAN_CHECK) {
      FullScans.describe(rpc, rpc.admin(), options.query().toProto())
          .ifPresent(LoggerFactory.getLogger(Traverser.class)::warn);
    }
    return page;
  }

  /** Counts a page in, as far as the cap allows. Null if nothing of it is to be handled. */
  synchronized @Nullable Numbered admit(Page page, boolean inOrder) {
    if (over || page.documents().isEmpty()) {
      return null;
    }
    List<QueryDocumentSnapshot> docs =
        snapshots.of(page).subList(0, Math.min(page.documents().size(), nextSize()));
    Numbered batch = new Numbered(docs, batches++);
    documents += docs.size();
    QueryDocumentSnapshot end = docs.get(docs.size() - 1);
    first =
        first == null || (!inOrder && byName.compare(docs.get(0), first) < 0) ? docs.get(0) : first;
    last = last == null || inOrder || byName.compare(end, last) > 0 ? end : last;
    try {
      over =
          documents == options.maxDocCount()
              || options.exits().stream().anyMatch(exit -> exit.test(docs, batch.index()));
    } catch (RuntimeException e) {
      throw failed("The exit-early predicate failed at batch " + batch.index(), e);
    }
    return batch;
  }

  void pause(Duration pause) {
    stop.sleep(pause, () -> false);
    stop.throwIfRequested();
  }

  /** Calls a callback, with its retries. */
  void call(String subject, Call call) {
    try {
      options
          .pace()
          .retries()
          .call(
              () -> {
                call.run();
                return null;
              },
              delay -> {
                stop.sleep(delay, () -> false);
                return !stop.isRequested();
              });
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      stop.throwIfRequested();
    } catch (Exception e) {
      throw failed("The callback failed at " + subject, e);
    }
  }

  EmberwayException explain(RpcException failure) {
    return failure.explain(Target.of(options.query().getFirestore()).toString());
  }

  synchronized TraversalResult result() {
    return new Totals(batches, documents, Optional.ofNullable(first), Optional.ofNullable(last));
  }

  private synchronized int nextSize() {
    return (int) Math.min(options.batchSize(), options.maxDocCount() - documents);
  }

  private static EmberwayException failed(String what, Exception cause) {
    return new EmberwayException(
        ErrorCode.CALLBACK_FAILED,
        Text.safe(what + " with " + cause) + ". The walk has stopped.",
        cause);
  }
}
