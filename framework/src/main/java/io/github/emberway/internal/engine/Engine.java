package io.github.emberway.internal.engine;

import com.google.firestore.v1.RunQueryRequest;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.progress.Checkpoint;
import io.github.emberway.internal.progress.GuardedWriter;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.steering.Steering;
import io.github.emberway.internal.steering.StepUnderWay;
import io.github.emberway.internal.step.Selection;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs steps so that each document is changed exactly once.
 *
 * @param history the full name of the collection that steps must neither see nor write
 * @param keepsJournal whether each commit also stores what it takes to undo it
 * @param unsampled the same database, but its queries see every document even in a plan of a sample
 */
public record Engine(
    RpcClient rpc,
    GuardedWriter guardedWriter,
    ProgressStore progressStore,
    String history,
    Steering steering,
    boolean keepsJournal,
    RpcClient unsampled) {
  public Engine(
      RpcClient rpc,
      GuardedWriter guardedWriter,
      ProgressStore progressStore,
      String history,
      Steering steering,
      boolean keepsJournal) {
    this(rpc, guardedWriter, progressStore, history, steering, keepsJournal, rpc);
  }

  public Engine withUnsampled(RpcClient client) {
    return new Engine(rpc, guardedWriter, progressStore, history, steering, keepsJournal, client);
  }

  public StopRequest stop() {
    return steering.stop();
  }

  public static EmberwayException leaseLost() {
    return new EmberwayException(
        ErrorCode.LEASE_LOST,
        "Another runner took over, because this one did not renew its lease in time. The other one"
            + " carries on, and nothing is applied twice. Run info to follow it.");
  }

  /**
   * Runs a step, or what is left of it.
   *
   * @param earlier what the progress store holds for this step, if it has begun
   */
  public SavedStep run(int number, Step step, @Nullable SavedStep earlier, BatchHooks hooks) {
    DocumentFinder source = new DocumentFinder(rpc, step, history, hooks::warned);
    return inRounds(
        number,
        source,
        earlier,
        (saved, ranges) -> {
          StepRun run =
              new StepRun(
                  this,
                  step,
                  source,
                  saved,
                  hooks,
                  steering.limiterFor(step.tuning()),
                  RangeLoop::run);
          StepUnderWay.Position start =
              StepUnderWay.Position.now(saved.withProgress(ranges, false).counts().read(), 0);
          return steering.during(
              new StepUnderWay.Here(step, start, run.totals()), () -> run.run(ranges));
        });
  }

  /** {@code round} works on the ranges, and says whether a hook has ended the step early. */
  public SavedStep inRounds(
      int number,
      DocumentFinder source,
      @Nullable SavedStep earlier,
      BiPredicate<SavedStep, List<Checkpoint>> round) {
    if (earlier != null && earlier.done()) {
      return earlier;
    }
    stop().throwIfRequested();
    Step step = source.step();
    RangeCreator creator = new RangeCreator(this, step, source);
    if (earlier != null) {
      creator.addLateMatches(earlier);
    }
    SavedStep saved = earlier != null ? earlier : creator.begin(number);
    List<Checkpoint> ranges = progressStore.claim(guardedWriter, saved);
    boolean exitedEarly = false;
    // The step is done when the stored ranges say so, whatever its workers believe.
    while (!exitedEarly && !ranges.stream().allMatch(Checkpoint::done)) {
      stop().throwIfRequested();
      try {
        exitedEarly = round.test(saved, ranges);
      } catch (BatchBuilder.Unmigratable failure) {
        throw failed(step, saved, failure);
      }
      ranges =
          exitedEarly
              ? progressStore.close(guardedWriter, saved)
              : progressStore.claim(guardedWriter, saved);
    }
    SavedStep finished = saved.withProgress(ranges, true);
    // Workers on other machines learn of each other's skips late, and can pass the limit together.
    if (step.onError().skip() && finished.counts().skipped() > step.onError().maxErrors()) {
      throw new EmberwayException(
          ErrorCode.DOCUMENT_FAILED,
          step.label()
              + ": "
              + Text.count(finished.counts().skipped(), "document")
              + " were skipped, which is more than maxErrors. They are not visited again; info"
              + " lists them. Raise maxErrors to go on.");
    }
    guardedWriter.commit(List.of(progressStore.save(finished)));
    return finished;
  }

  /** The stretches of names that a step has yet to walk, as queries with no filter. */
  public List<RunQueryRequest> stretches(Step step, @Nullable SavedStep earlier) {
    if (!(step.selection() instanceof Selection.Matching) || (earlier != null && earlier.done())) {
      return List.of();
    }
    DocumentFinder source = new DocumentFinder(rpc, step, history);
    Stream<RunQueryRequest> scans =
        earlier == null
            ? Stream.of(source.scanAll())
            : progressStore.ranges(earlier).stream()
                .filter(range -> !range.done() && !range.listed())
                .map(source::scan);
    return scans
        .map(scan -> Queries.edit(scan, query -> query.clearWhere().clearSelect()))
        .toList();
  }

  private EmberwayException failed(Step step, SavedStep saved, BatchBuilder.Unmigratable failure) {
    long done = saved.withProgress(progressStore.ranges(saved), false).counts().read();
    String progress =
        done == 1
            ? "1 document is done and stays done. "
            : Text.count(done, "document") + " are done and stay done. ";
    if (step.editor().onlyChecks()) {
      // By the next run, the documents that passed may no longer do so.
      guardedWriter.commit(List.of(progressStore.discard(saved)));
      progress = "";
    }
    String limit =
        step.onError().skip() && !failure.ofTheStep
            ? "That is one more than the "
                + Text.count(step.onError().maxErrors(), "document")
                + " that maxErrors lets it skip. "
            : "";
    return new EmberwayException(
        ErrorCode.DOCUMENT_FAILED,
        failure.getMessage()
            + "\n"
            + limit
            + (done == 0 ? "" : progress)
            + (failure.ofTheStep ? "Edit the step and run repair." : step.onError().remedy()),
        failure.getCause());
  }
}
