package io.github.emberway.internal.engine;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.base.Throwables;
import com.google.common.collect.Maps;
import com.google.common.util.concurrent.MoreExecutors;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.firestore.v1.Document;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.progress.StepTotals;
import io.github.emberway.internal.rate.OverloadDetector;
import io.github.emberway.internal.rate.ProgressDisplay;
import io.github.emberway.internal.rate.RateLimiter;
import io.github.emberway.internal.rpc.NamedReader;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.internal.steering.BatchTurns;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.EditResult;
import io.github.emberway.internal.step.OnError;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One pass over a step's unfinished ranges, and what its workers share. Thread-safe. */
public final class StepRun {
  private static final long TICK_MILLIS = 100;

  /** One channel carries about 100 calls at once, and the workers need some of those. */
  private static final int READERS = 64;

  private final Engine engine;
  private final Step step;
  private final DocumentFinder source;
  private final NamedReader others;
  private final SavedStep saved;
  private final BatchHooks hooks;
  private final BatchTurns turns;
  private final Consumer<RangeLoop> work;
  private Runnable beforeSkipping = () -> {};
  private final OverloadDetector overload = new OverloadDetector(System::nanoTime);
  private final StepTotals tally = new StepTotals();
  private final ExecutorService workers;
  private final ExecutorService readers =
      Executors.newFixedThreadPool(READERS, Threads.named("read"));
  private final Supplier<QueryLookups> queries;
  private final Semaphore rangeEnded = new Semaphore(0);
  private final AtomicInteger openRanges = new AtomicInteger();
  private final AtomicLong batches = new AtomicLong();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private final Selection.Rows.@Nullable Reader rows;
  private @Nullable RowCheck rowCheck;
  private volatile boolean exitedEarly;

  /** {@code work} is what to do with each range. */
  public StepRun(
      Engine engine,
      Step step,
      DocumentFinder source,
      SavedStep saved,
      BatchHooks hooks,
      RateLimiter rateLimiter,
      Consumer<RangeLoop> work) {
    this.work = work;
    this.engine = engine;
    this.step = step;
    this.source = source;
    this.others = new NamedReader(engine.rpc(), null);
    this.saved = saved;
    this.rows = step.selection() instanceof Selection.Rows file ? file.open().get() : null;
    this.queries = Suppliers.memoize(() -> new QueryLookups(this, engine.unsampled()));
    this.hooks = hooks;
    this.turns = new BatchTurns(step, rateLimiter, engine.steering(), this::isHalted);
    this.workers =
        Executors.newFixedThreadPool(step.tuning().concurrency(), Threads.named("range"));
  }

  /** Returns once no worker is left, and says whether a hook has ended the step early. */
  public boolean run(List<Checkpoint> ranges) {
    ranges.forEach(range -> report(range));
    try (ProgressDisplay display = ProgressDisplay.open(step.label(), tally.read());
        rows) {
      if (step.selection() instanceof Selection.Rows file && step.editor().createsDocuments()) {
        RowCheck check = new RowCheck(this, tally.read() == 0);
        check.run(workers, file.sizes().size());
        rowCheck = check;
      }
      ranges.stream().filter(range -> !range.done()).forEach(range -> schedule(() -> range));
      while (openRanges.get() > 0) {
        if (!Uninterruptibles.tryAcquireUninterruptibly(rangeEnded, Duration.ofMillis(TICK_MILLIS))
            && !engine.stop().isRequested()
            && !engine.steering().isPaused()) {
          display.show(tally.read(), tally.total());
        }
      }
    } finally {
      Threads.finish(workers);
      Threads.finish(readers);
      tally.stopCounting();
    }
    Throwable first = failure.get();
    if (first != null) {
      Throwables.throwIfUnchecked(first);
    }
    return exitedEarly;
  }

  /**
   * Makes this run one of many on the step, so that it asks the progress store what the others have
   * skipped.
   */
  public StepRun amongOthers() {
    com.google.common.base.Supplier<Boolean> refresh =
        Suppliers.memoizeWithExpiration(
            () -> {
              tally.recordSkipsElsewhere(progressStore().ranges(saved));
              return true;
            },
            Duration.ofSeconds(2));
    beforeSkipping = () -> requireNonNull(refresh.get());
    return this;
  }

  void schedule(Supplier<Checkpoint> range) {
    openRanges.incrementAndGet();
    workers.execute(
        () -> {
          try {
            if (!isHalted()) {
              work.accept(new RangeLoop(this, range.get()));
            }
          } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
          } finally {
            openRanges.decrementAndGet();
            rangeEnded.release();
          }
        });
  }

  boolean isHalted() {
    return failure.get() != null || exitedEarly || engine.stop().isRequested();
  }

  /** True if a worker is idle and enough is left to share with it. */
  boolean wantsAnotherRange(int documentsPerBatch) {
    int open = openRanges.get();
    return open < step.tuning().concurrency() && tally.hasLeft(2L * documentsPerBatch * (open + 1));
  }

  /** Builds a range's next batch, within what is left of the step's allowance of skips. */
  Batch build(
      PageEditor edits,
      List<Document> page,
      Map<String, DocumentFailure> rejected,
      Checkpoint range) {
    OnError onError = step.onError();
    while (true) {
      Batch batch =
          BatchBuilder.build(
              this,
              edits,
              page,
              rejected,
              onError.skip() ? onError.maxErrors() - tally.skipped() : 0);
      if (batch.skips().isEmpty() || !onError.skip()) {
        return batch;
      }
      beforeSkipping.run();
      if (tally.reserveSkips(range, batch.skips().size(), onError.maxErrors())) {
        return batch;
      }
    }
  }

  void report(Checkpoint range) {
    tally.record(range, 0);
  }

  /** The step's size, or 0 while unknown. It is counted once a batch shows that there is more. */
  long total(boolean atEnd) {
    if (!atEnd) {
      tally.countOnce(() -> rpc().count(source.scanAll(), Long.MAX_VALUE));
    }
    return tally.total();
  }

  long nextBatchIndex() {
    return batches.getAndIncrement();
  }

  void landed(Batch batch, long index) {
    if (!hooks.after(batch, index)) {
      exitedEarly = true;
    }
  }

  /** Slows the step down, unless one hot document explains it. */
  void aborted(Batch batch) {
    // A batch that writes nothing has only its checkpoint, which nobody else writes.
    Set<String> written = batch.writes().stream().map(Writes::name).collect(Collectors.toSet());
    if (written.isEmpty() || overload.showsOverload(written)) {
      turns.limiter().overloaded();
    }
  }

  void rest() {
    engine.stop().sleep(step.tuning().pause(), this::isHalted);
  }

  /** Keeps all workers' pages, which take several times their wire size, well inside the heap. */
  long pageBytes() {
    long share = Runtime.getRuntime().maxMemory() / 16 / step.tuning().concurrency();
    return Math.max(1 << 17, Math.min(1 << 21, share));
  }

  /** Only such a version of a document can be the step's own. */
  boolean isWrittenSinceStart(Document document) {
    return Values.instant(document.getUpdateTime()).isAfter(saved.began());
  }

  boolean isCreatedSinceStart(Document document) {
    return Values.instant(document.getCreateTime()).isAfter(saved.began());
  }

  boolean keepsJournal() {
    return engine.keepsJournal();
  }

  RpcClient rpc() {
    return engine.rpc();
  }

  ProgressStore progressStore() {
    return engine.progressStore();
  }

  Step step() {
    return step;
  }

  DocumentFinder source() {
    return source;
  }

  /** Reads lookups and targets. Null if they are {@code bounded}, and too large to hold at once. */
  @Nullable Map<String, Document> fetch(Set<String> names, boolean bounded, ByteString within) {
    Page page = others.read(List.copyOf(names), within, bounded ? 2 * pageBytes() : Long.MAX_VALUE);
    return page.complete() ? Maps.uniqueIndex(page.documents(), Document::getName) : null;
  }

  /** See {@link Engine#unsampled}. */
  RpcClient unsampled() {
    return engine.unsampled();
  }

  List<Document> rows(int part) {
    return requireNonNull(rows).part(part);
  }

  EditResult withoutRepeatedRows(EditResult verdict) {
    return rowCheck == null ? verdict : rowCheck.applyTo(verdict);
  }

  void throwIfStopped() {
    engine.stop().throwIfRequested();
  }

  QueryLookups queries() {
    return queries.get();
  }

  /**
   * For reads that a worker waits for. Returns when all have ended, and throws what the first
   * threw.
   */
  <T> void inParallel(List<T> items, Consumer<T> read) {
    Threads.runAll(items.size() > 1 ? readers : MoreExecutors.directExecutor(), items, read);
  }

  SavedStep saved() {
    return saved;
  }

  BatchHooks hooks() {
    return hooks;
  }

  BatchTurns turns() {
    return turns;
  }

  StepTotals totals() {
    return tally;
  }
}
