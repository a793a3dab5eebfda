package io.github.emberway.internal.traverse;

import com.google.cloud.firestore.QueryDocumentSnapshot;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.PageSizer;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.internal.scan.NameOrderQueries;
import io.github.emberway.internal.scan.RangeSplitter;
import io.github.emberway.traverse.TraversalResult;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands a walk's batches to a handler: from one reader, or from ranges that are read in parallel.
 */
final class BatchDistributor {
  private final TraversalState walk;
  private final ObjIntConsumer<List<QueryDocumentSnapshot>> handler;
  private final PageSizer sizer = new PageSizer();
  private final int workers;
  private final ExecutorService pool;
  private final Semaphore idle;
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final AtomicReference<@Nullable Error> fatal = new AtomicReference<>();

  BatchDistributor(TraversalState walk, ObjIntConsumer<List<QueryDocumentSnapshot>> handler) {
    this.walk = walk;
    this.handler = handler;
    this.workers = walk.options().workers();
    this.idle = new Semaphore(workers);
    ThreadFactory named = Threads.named("traverse");
    this.pool =
        Executors.newFixedThreadPool(
            workers,
            task -> {
              Thread thread = named.newThread(task);
              threads.add(thread);
              return thread;
            });
  }

  TraversalResult run() {
    RunQueryRequest request = walk.options().query().toProto();
    boolean inRanges =
        !walk.options().ordered()
            && !NameOrderQueries.isCut(request)
            && !NameOrderQueries.widens(request);
    guarded(inRanges ? () -> dispatch(() -> readRange(request, "", "")) : this::readInOrder);
    awaitIdle(workers);
    Threads.finish(pool);
    threads.forEach(Uninterruptibles::joinUninterruptibly);
    try {
      Error error = fatal.get();
      if (error != null) {
        throw error;
      }
      walk.stop().throwIfRequested();
      return walk.result();
    } finally {
      walk.stop().restoreInterrupt();
    }
  }

  private void readInOrder() {
    OrderedPages pages = new OrderedPages(walk);
    for (TraversalState.Numbered next = pages.next(); next != null; next = pages.next()) {
      TraversalState.Numbered batch = next;
      if (workers == 1) {
        handle(batch);
      } else {
        dispatch(() -> handle(batch));
      }
    }
  }

  /** Gives half of what is left to an idle worker, for as long as there is one. */
  private void readRange(RunQueryRequest request, String after, String through) {
    String end = through;
    String position = after;
    RangeSplitter splitter = new RangeSplitter(walk.rpc());
    while (!walk.isOver()) {
      Page page = walk.read(new Pager(walk.rpc(), Queries.between(request, position, end), sizer));
      if (!page.complete() && !page.documents().isEmpty()) {
        position = page.last().getName();
        if (idle.tryAcquire()) {
          String middle = split(splitter, request, end, page);
          end = middle != null ? middle : end;
        }
      }
      TraversalState.Numbered batch = walk.admit(page, false);
      if (batch != null) {
        handle(batch);
      }
      if (page.complete()) {
        return;
      }
      walk.stop().sleep(walk.options().pace().betweenBatches(), walk::isOver);
    }
  }

  /** Uses the idle worker that the caller has reserved, or gives it back. */
  private @Nullable String split(
      RangeSplitter splitter, RunQueryRequest request, String end, Page page) {
    boolean used = false;
    try {
      String middle =
          splitter.find(Queries.between(request, page.last().getName(), end), page.documents());
      if (middle != null) {
        start(() -> readRange(request, middle, end));
        used = true;
      }
      return middle;
    } finally {
      idle.release(used ? 0 : 1);
    }
  }

  private void handle(TraversalState.Numbered batch) {
    if (!walk.stop().isRequested()) {
      handler.accept(batch.docs(), batch.index());
    }
  }

  private void dispatch(Runnable task) {
    awaitIdle(1);
    start(task);
  }

  private void start(Runnable task) {
    pool.execute(
        () -> {
          try {
            guarded(task);
          } finally {
            idle.release();
          }
        });
  }

  private void awaitIdle(int count) {
    while (!Uninterruptibles.tryAcquireUninterruptibly(idle, count, Duration.ofMillis(50))) {
      // Notices an interrupt of the caller, which the workers then see as a request to stop.
      walk.stop().isRequested();
    }
  }

  private void guarded(Runnable task) {
    try {
      task.run();
    } catch (RpcException e) {
      walk.stop().request(walk.explain(e));
    } catch (RuntimeException e) {
      walk.stop().request(e);
    } catch (Error e) {
      fatal.compareAndSet(null, e);
      walk.stop().request(new IllegalStateException(e));
    }
  }
}
