package io.github.emberway.internal.migration;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.earlier.CarriedWarnings;
import io.github.emberway.internal.earlier.MigrationWatch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.engine.StepSequence;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.indexrun.IndexRun;
import io.github.emberway.internal.loss.HeirCheck;
import io.github.emberway.internal.progress.GuardedWriter;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.scan.ScanCheck;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.warning.CopyThenDeleteWarning;
import io.github.emberway.internal.warning.EarlierSteps;
import io.github.emberway.internal.warning.SimilarNameWatch;
import io.github.emberway.internal.warning.StepWarnings;
import io.github.emberway.internal.warning.StepWatch;
import java.util.List;
import java.util.function.IntFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each step of one migration, YAML or Java, to the engine. */
final class MigrationSteps {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  private final Session session;
  private final StepSequence sequence;
  private final MigrationWarnings warnings;
  private final RunFindings findings;
  private final MigrationWatch migrationWatch;
  private final CarriedWarnings carried;
  private final IntFunction<BatchHooks> firstHooks;
  private final BatchHooks lastHooks;
  private final CopyThenDeleteWarning moves = new CopyThenDeleteWarning();

  /**
   * Starts at step 1.
   *
   * @param firstHooks by the step's number; they are called before the step's own
   * @param lastHooks are called after those
   */
  MigrationSteps(
      Session session,
      StepSequence sequence,
      MigrationWarnings warnings,
      RunFindings findings,
      MigrationWatch migrationWatch,
      IntFunction<BatchHooks> firstHooks,
      BatchHooks lastHooks) {
    this.session = session;
    this.sequence = sequence;
    this.warnings = warnings;
    this.findings = findings;
    this.migrationWatch = migrationWatch;
    this.carried = new CarriedWarnings(sequence.engine());
    this.firstHooks = firstHooks;
    this.lastHooks = lastHooks;
  }

  StepSequence sequence() {
    return sequence;
  }

  /** {@code label} is the migration's. */
  List<SavedStep> finish(String label) {
    return sequence.finish(label);
  }

  SavedStep run(Step step, BatchHooks hooks) {
    try {
      StepSequence.Place place = sequence.next(step);
      CarriedWarnings.OfAStep warn =
          carried.of(place.number(), place.earlier(), one -> warn(place.number(), step, one));
      SavedStep done;
      try {
        done =
            migrationWatch.around(
                step,
                place,
                sequence.engine(),
                warn,
                (advised, more) -> run(place, advised, hooks.and(more), warn));
      } catch (RuntimeException e) {
        keepIfPossible(warn);
        throw e;
      }
      warn.keep();
      warn.repeatTheEarlier();
      return sequence.finished(done);
    } catch (RuntimeException e) {
      throw sequence.fail(e);
    }
  }

  void warn(int number, Step step, String warning) {
    warnings.tell(number, step.label(), warning);
  }

  void run(IndexStep step) {
    try {
      StepSequence.Place place = sequence.next(step);
      SavedStep earlier = place.earlier();
      sequence.finished(earlier != null && earlier.done() ? earlier : run(place.number(), step));
      warnings.stepEnded(place.number(), step);
    } catch (RuntimeException e) {
      throw sequence.fail(e);
    }
  }

  /** The failure may be that the database is out of reach, or that the lease is lost. */
  private void keepIfPossible(CarriedWarnings.OfAStep warn) {
    session.rpc().hurry();
    try {
      warn.keep();
    } catch (RpcException | EmberwayException e) {
      LOG.debug("The step's warnings could not be stored.");
    }
  }

  private SavedStep run(int number, IndexStep step) {
    for (IndexChange change : step.changes()) {
      if (change instanceof IndexChange.SetField set
          && set.startsTtl()
          && List.of(Names.id(session.settings().history()), ProgressStore.COLLECTION)
              .contains(set.collectionId())) {
        throw new EmberwayException(
            ErrorCode.INDEX_FAILED,
            Text.safe(step.label())
                + ": a TTL policy on "
                + set.setting().label()
                + " would delete the history. Remove that entry, and run repair.");
      }
    }
    Engine engine = sequence.engine();
    ProgressStore store = engine.progressStore();
    GuardedWriter writer = engine.guardedWriter();
    writer.commit(
        List.of(
            store.save(SavedStep.ofIndexes(number, step.fingerprint(), false)),
            store.indexLog().declare(number, step.changes())));
    session
        .runner()
        .changeIndexes(
            new IndexRun(
                session.rpc(),
                session.target(),
                writer,
                engine.stop(),
                store.indexLog(),
                one -> warnings.tell(number, step.label(), one)),
            number,
            step);
    SavedStep done = SavedStep.ofIndexes(number, step.fingerprint(), true);
    writer.commit(List.of(store.save(done)));
    return done;
  }

  private SavedStep run(
      StepSequence.Place place, Step asWritten, BatchHooks hooks, CarriedWarnings.OfAStep warn) {
    int number = place.number();
    SavedStep earlier = place.earlier();
    Engine engine = sequence.engine();
    EarlierSteps earlierSteps = findings.earlierSteps();
    HeirCheck heirs = findings.lineage().next(asWritten);
    // A journal needs all of a document that is deleted, not only what the step mentions. A plan
    // always reads all of it.
    Step step =
        engine.keepsJournal() && !session.runner().isPlan()
            ? asWritten.inFull()
            : asWritten.alsoReading(heirs.reads()).alsoReading(StepWatch.reads(asWritten));
    boolean hasWork = earlier == null || !earlier.done();
    moves.warningFor(step).filter(one -> hasWork).ifPresent(warn);
    if (hasWork) {
      ScanCheck.before(step, session.runner().probe(session).stored(), session.rpc().admin(), warn);
    }
    StepWatch watch = new StepWatch(step, earlierSteps, session.runner().probe(session));
    if (hasWork) {
      watch.begin(step, earlier != null && earlier.counts().written() > 0 ? earlier.began() : null);
    }

    LossWatch losses = new LossWatch(step, heirs, session.runner().isPlan());
    SimilarNameWatch names = new SimilarNameWatch(step, session.runner().probe(session));
    SavedStep done;
    try {
      done =
          session
              .runner()
              .run(
                  engine,
                  number,
                  step,
                  earlier,
                  firstHooks
                      .apply(number)
                      .and(hooks)
                      .and(lastHooks)
                      .and(watch)
                      .and(losses)
                      .and(names)
                      .and(warn.whileItRuns(() -> StepWarnings.soFar(step, watch)))
                      .and(BatchHooks.onWarning(warn)));
    } catch (RuntimeException e) {
      // The failure may be that the database is out of reach.
      session.rpc().hurry();
      StepWarnings.atAStop(step, watch).forEach(warn);
      throw e;
    } finally {
      heirs.warnings().forEach(warn);
      names.warnings().forEach(warn);
      findings.drops().addAll(warn.withEarlierDrops(losses.drops()));
    }

    StepWarnings found = warnings.stepEnded(number, step, done, watch);
    if (hasWork) {
      found.atItsEnd(engine.stretches(step, null)).forEach(warn);
    }
    if (step.onError().skip()) {
      engine.progressStore().skips(List.of(done)).forEach(earlierSteps::skipped);
    }
    // A step of a sampled plan has not met the documents that the next one will.
    if (!(session.runner().isPlan() && session.settings().isSet(Setting.SAMPLE))) {
      earlierSteps.ended(step, watch, done.counts());
    }
    return done;
  }
}
