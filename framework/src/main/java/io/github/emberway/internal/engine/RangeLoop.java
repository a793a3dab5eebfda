package io.github.emberway.internal.engine;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.rate.BatchSize;
import io.github.emberway.internal.rpc.Backoff;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.scan.RangeSplitter;
import io.github.emberway.internal.step.DocumentFailure;
import io.github.emberway.internal.step.Editor;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Works through one range, a batch at a time. It is safe to run twice, or to drop at any point. */
public final class RangeLoop {
  private final StepRun run;
  private final RpcClient rpc;
  private final Committer committer;
  private final BatchSize size;
  private final Backoff backoff;
  private final Map<String, DocumentFailure> rejected = new HashMap<>();
  private final boolean listed;
  private final RangeReader reader;
  private final @Nullable TreeReader trees;
  private List<Document> lastPage = List.of();
  private final RangeDivider divider;
  private boolean putOff;
  private boolean locking;
  private String locked = "";
  private long batchIndex = -1;
  private int documentsPerBatch;

  RangeLoop(StepRun run, Checkpoint start) {
    this.run = run;
    this.rpc = run.rpc();
    this.committer = new Committer(rpc, run.turns().steering(), start);
    this.size = new BatchSize(run.step().tuning().batchSize());
    this.backoff = rpc.backoff();
    this.divider = new RangeDivider(run, committer);
    this.listed = start.listed();
    this.reader = new RangeReader(run, start);
    this.trees =
        run.step().editor().trees() == Editor.Trees.NONE ? null : new TreeReader(run, rejected);
  }

  /**
   * Returns early where the range has to wait for others. The step's next round takes it up again.
   */
  public void run() {
    while (!committer.checkpoint().done() && !putOff && !run.isHalted()) {
      try {
        if (committer.checkpoint().isHeld()) {
          putOff = !run.turns().awaitRelease(committer::isStillHeld);
        } else if (!lastPage.isEmpty() && run.wantsAnotherRange(documentsPerBatch)) {
          split();
        } else {
          batch();
        }
      } catch (BatchBuilder.Outdated e) {
        if (locking) {
          raceAgain("its target keeps changing too");
        }
        locking = size.get() == 1;
        size.halve(size.get());
      } catch (BatchBuilder.Unmigratable failure) {
        // A late commit may have landed before the read, which then saw migrated documents.
        if (!committer.hasMoved()) {
          throw failure;
        }
      }
      run.report(committer.checkpoint());
    }
  }

  /**
   * Splits the range until what is left has at most this many documents, and returns about how
   * many.
   *
   * @param splitsBlind is asked whether to split a range that cannot be counted
   */
  public long divide(long most, BooleanSupplier splitsBlind) {
    while (!listed && run.turns().await(1) > 0) {
      Checkpoint at = committer.checkpoint();
      OptionalLong counted = rpc.estimate(run.source().scan(at), most + 1);
      long count = counted.orElse(0);
      // With one name to go by, the search assumes nothing about how the ids are spread.
      lastPage =
          (counted.isPresent() ? count > most : splitsBlind.getAsBoolean())
              ? run.source().read(at, 1, Long.MAX_VALUE).documents()
              : List.of();
      if (!lastPage.isEmpty()) {
        split();
      }
      if (committer.checkpoint().version().equals(at.version())) {
        return at.counts().read() + count;
      }
    }
    return committer.checkpoint().total();
  }

  private void split() {
    if (!divider.splitRange(lastPage) && trees != null && trees.isInLargeTree()) {
      divider.splitTree();
    }
    lastPage = List.of();
  }

  private void batch() {
    int booked = run.turns().await(size.get());
    if (booked == 0) {
      return;
    }
    Checkpoint at = committer.checkpoint();
    TreePage tree =
        trees == null ? TreePage.NONE : trees.read(at, booked, count -> reader.read(at, count));
    Page page = trees == null ? reader.read(at, booked) : tree.page();
    putOff = tree.isPutOff();
    if (putOff) {
      return;
    }
    if (locking && !page.documents().isEmpty()) {
      attemptLocked(page, tree, booked);
    } else {
      attempt(page, tree, booked, ByteString.EMPTY);
    }
  }

  /**
   * Locks one document, so that an application that keeps writing to it cannot starve the range. An
   * optimistic database locks nothing, so the writes keep their guards.
   */
  private void attemptLocked(Page page, TreePage tree, int booked) {
    locked = Names.relative(page.documents().get(0).getName());
    ByteString transaction = rpc.begin(false);
    try {
      Document one = reader.lock(page.documents().get(0), transaction);
      attempt(
          new Page(List.of(one), page.readTime(), page.complete() && page.documents().size() == 1),
          tree,
          booked,
          transaction);
    } catch (RuntimeException e) {
      rpc.rollback(transaction);
      if (!(e instanceof RpcException failure)) {
        throw e;
      }
      retryLater(failure);
    }
  }

  private void attempt(Page page, TreePage tree, int booked, ByteString transaction) {
    Checkpoint at = committer.checkpoint();
    Batch batch =
        run.build(
            new PageEditor(run, reader.editor(), tree, transaction),
            page.documents(),
            rejected,
            at);
    run.turns().settle(booked, page.documents(), batch.changes());
    List<Document> covered = page.documents().subList(0, batch.covered());
    boolean end = page.complete() && covered.size() == page.documents().size();
    String last =
        covered.isEmpty() ? at.after() : Names.relative(covered.get(covered.size() - 1).getName());
    Checkpoint next =
        tree.place(
            at.advanced(last, end, batch.counts(), at.listed() ? at.total() : run.total(end)),
            covered.size());
    // A page of trees is often short, and that says nothing of what fits a commit.
    int offered = trees == null ? booked : page.documents().size();
    List<Write> writes = new ArrayList<>(batch.writes());
    if (!batch.skips().isEmpty()) {
      writes.add(run.progressStore().skipList(run.saved(), batch.skips()));
    }
    if (run.keepsJournal() && !batch.changes().isEmpty()) {
      writes.addAll(
          run.progressStore()
              .journal(run.saved())
              .record(batch.changes(), reader.editor(), run.source()::reaches));
    }
    if (!batch.documents().isEmpty()) {
      batchIndex = batchIndex < 0 ? run.nextBatchIndex() : batchIndex;
      run.hooks().before(batch, batchIndex);
      writes.addAll(run.hooks().bookkeeping(batchIndex));
    }
    RpcException failure =
        committer.commit(next, writes, transaction, () -> landed(batch, covered, offered, end));
    if (failure != null) {
      recover(failure, batch);
    }
  }

  private void landed(Batch batch, List<Document> covered, int offered, boolean end) {
    size.succeeded();
    if (covered.size() < offered && !locking) {
      size.limit(covered.size());
    }
    // Few documents make a full batch where each of them writes many others.
    documentsPerBatch =
        Math.max(
            1,
            run.step().tuning().batchSize()
                / Math.max(1, batch.copies().size() / Math.max(1, covered.size())));
    backoff.reset();
    locking = false;
    locked = "";
    lastPage =
        trees == null || covered.isEmpty()
            ? RangeSplitter.ends(covered)
            : List.of(Writes.absent(rpc.name(committer.checkpoint().reached())));
    if (!rejected.isEmpty()) {
      covered.forEach(document -> rejected.remove(document.getName()));
    }
    run.report(committer.checkpoint());
    run.turns().steering().observer().counted(batch.counts());
    run.hooks().counted(batch);
    if (!batch.documents().isEmpty()) {
      long index = batchIndex;
      batchIndex = -1;
      run.landed(batch, index);
    }
    if (!end) {
      run.rest();
    }
  }

  private void recover(RpcException failure, Batch batch) {
    if (failure.code() == Status.Code.ABORTED) {
      run.aborted(batch);
    }
    if (failure.isConflict()) {
      run.turns().steering().observer().conflicted();
    }
    if (failure.isRejection() && batch.counts().written() == 1) {
      rejected.put(
          batch.changes().get(0).source(),
          new DocumentFailure(
              run.step().label(),
              "write",
              failure.limit().orElse("Firestore rejects it"),
              (failure.limit().isPresent() ? "" : " (" + failure.detail() + ")")
                  + (batch.copies().size() > 1
                      ? ". It and the "
                          + Text.count(batch.copies().size(), "document")
                          + " that it writes must land in one commit"
                      : ""),
              null));
    } else if (failure.isRejection() && batch.covered() > 1) {
      size.limit(batch.covered() / 2);
    } else if (failure.isConflict() && !locking && !batch.writes().isEmpty()) {
      locking = batch.covered() == 1;
      size.conflicted(batch.covered());
      if (failure.code() == Status.Code.ABORTED) {
        retryLater(failure);
      }
    } else {
      size.halve(batch.covered());
      retryLater(failure);
    }
  }

  private void retryLater(RpcException failure) {
    if (!failure.isTransient() && !failure.isConflict()) {
      throw failure;
    }
    if (failure.isOverload()) {
      run.turns().limiter().overloaded();
    }
    if (locking && failure.isConflict() && !locked.isEmpty()) {
      raceAgain(failure.code() + ": " + failure.detail());
    } else if (!run.isHalted()) {
      backoff.pause(failure);
    }
  }

  private void raceAgain(String why) {
    if (!run.isHalted() && !backoff.pauseBriefly()) {
      throw new EmberwayException(
          ErrorCode.DATABASE_ERROR,
          Text.safe(run.step().label() + ": cannot change " + locked)
              + ": for a minute, every attempt has lost to another writer ("
              + why
              + "). In a database whose concurrency mode is optimistic, a transaction cannot hold"
              + " the application off.\n"
              + "Nothing is lost, and what is done stays done. Run the command again when that"
              + " document, or the database, is less busy.");
    }
  }
}
