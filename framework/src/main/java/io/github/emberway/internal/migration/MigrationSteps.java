package io.github.emberway.internal.migration;

import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.earlier.Backups;
import io.github.emberway.internal.earlier.ChainedSteps;
import io.github.emberway.internal.earlier.FinishedSteps;
import io.github.emberway.internal.earlier.PassedOver;
import io.github.emberway.internal.earlier.RepeatWatch;
import io.github.emberway.internal.earlier.RerunWatch;
import io.github.emberway.internal.earlier.ResumeWarnings;
import io.github.emberway.internal.earlier.UndoneDocuments;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.engine.StepSequence;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.indexrun.IndexRun;
import io.github.emberway.internal.loss.HeirCheck;
import io.github.emberway.internal.progress.GuardedWriter;
import io.github.emberway.internal.progress.KeptPaths;
import io.github.emberway.internal.progress.PathHashes;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.scan.ScanCheck;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.step.Fingerprint;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.warning.CopyThenDeleteWarning;
import io.github.emberway.internal.warning.EarlierSteps;
import io.github.emberway.internal.warning.SimilarNameWatch;
import io.github.emberway.internal.warning.StepWarnings;
import io.github.emberway.internal.warning.StepWatch;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Takes each step of one migration, YAML or Java, to the engine. */
final class MigrationSteps {
  private static final String STARTS_AGAIN =
      "After a repair, a repeatable migration goes over the documents that are done again.";

  private final Session session;
  private final StepSequence sequence;
  private final MigrationWarnings warnings;
  private final RunFindings findings;
  private final UndoneDocuments undone;
  private final boolean isRepeatable;
  private final @Nullable String whyItRepeats;
  private final IntFunction<BatchHooks> firstHooks;
  private final BatchHooks lastHooks;
  private final Map<Fingerprint, Integer> begunEarlier = new HashMap<>();
  private final Set<Integer> toldOfLookalikes = new HashSet<>();
  private final CopyThenDeleteWarning moves = new CopyThenDeleteWarning();
  private final ChainedSteps chained = new ChainedSteps();
  private final PassedOver passedOver = new PassedOver();
  private boolean toldOfAnEdit;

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
      HistoryRecord record,
      IntFunction<BatchHooks> firstHooks,
      BatchHooks lastHooks) {
    this.session = session;
    this.sequence = sequence;
    this.warnings = warnings;
    this.findings = findings;
    this.undone = findings.undoneDocumentsOf(record);
    this.isRepeatable = record.identity().version() == null;
    this.whyItRepeats = findings.repeated().why(record).orElse(null);
    this.firstHooks = firstHooks;
    this.lastHooks = lastHooks;
  }

  StepSequence sequence() {
    return sequence;
  }

  /** {@code label} is the migration's. */
  List<SavedStep> finish(String label) {
    List<SavedStep> done = sequence.finish(label);
    passedOver.afterTheLastStep();
    return done;
  }

  SavedStep run(Step step, BatchHooks hooks) {
    try {
      StepSequence.Place place = sequence.next(step);
      warnOfALookalike(step, place);
      FinishedSteps finished = findings.finished();
      Consumer<String> warn = one -> warnings.tell(place.number(), step.label(), one);
      ResumeWarnings.of(step, place.earlier()).ifPresent(warn);
      if (sequence.engine().keepsJournal()) {
        findings.splitMarkers().warningFor(step).ifPresent(warn);
      }
      BatchHooks all =
          hooks
              .and(finished.watchingForAFix(place.earlier(), warn))
              .and(findings.edited().watching(step, warn))
              .and(passedOver.watching(step.fingerprint(), place.earlier(), warn))
              .and(
                  whyItRepeats == null
                      ? BatchHooks.NONE
                      : new RepeatWatch(step, whyItRepeats, warn));
      Step advised = finished.withAdvice(isRepeatable ? step.withAdvice(STARTS_AGAIN) : step);
      Backups.Watch backups = findings.backups().watching(step);
      SavedStep done = runNotingWrites(place, advised, all.and(backups));
      backups.warning().ifPresent(warn);
      finished.add(step, done);
      findings.edited().add(step, done);
      return sequence.finished(done);
    } catch (RuntimeException e) {
      throw sequence.fail(e);
    }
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

  private SavedStep runNotingWrites(StepSequence.Place place, Step step, BatchHooks hooks) {
    boolean hasJournal = sequence.engine().keepsJournal();
    PathHashes hidden = new PathHashes();
    BatchHooks all = hasJournal ? hooks.and(findings.inBetween().watching(hidden)) : hooks;
    SavedStep done = run(place.number(), step, place.earlier(), all);
    keep(KeptPaths.HIDDEN, hidden);
    SavedStep earlier = place.earlier();
    if (earlier != null && earlier.done()) {
      findings.inBetween().wrote(earlier.began(), earlier.lastStored(), hasJournal);
    }
    return done;
  }

  private void keep(KeptPaths kind, PathHashes paths) {
    Engine engine = sequence.engine();
    if (paths.size() > 0 && engine.keepsJournal()) {
      engine.guardedWriter().commit(List.of(engine.progressStore().keep(kind, paths)));
    }
  }

  /** Only of Java code's steps is the meaning not known, so that one could pass for another. */
  private void warnOfALookalike(Step step, StepSequence.Place place) {
    Fingerprint fingerprint = step.fingerprint();
    Integer other = begunEarlier.get(fingerprint);
    if (other != null && !fingerprint.hasAKnownMeaning() && toldOfLookalikes.add(other)) {
      warnings.tell(
          place.number(),
          step.label(),
          "It looks the same as step "
              + other
              + ", which began in an earlier run. If you have added or moved a step since, or your"
              + " code loops over a list that has changed or in an order that varies, as that of"
              + " Set.of does, each may have been taken for the other. Give each a name with"
              + " withName before its first run.");
    }
    SavedStep earlier = place.earlier();
    if (earlier != null && earlier.counts().read() > 0) {
      if (!toldOfAnEdit && fingerprint.caller().isEditedSince(earlier.fingerprint().caller())) {
        toldOfAnEdit = true;
        warnings.tell(
            place.number(),
            step.label(),
            "Its class has changed since step "
                + place.number()
                + " began, or a value, a class or a resource that it uses has. This is taken for"
                + " that step. It does not run on the "
                + Text.count(earlier.counts().read(), "document")
                + " that the earlier code has done. If the step is now to do something else,"
                + " those documents still need that. If its work has moved to a later step, that"
                + " does it to them a second time.");
      }
      begunEarlier.putIfAbsent(fingerprint, place.number());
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

  private SavedStep run(int number, Step asWritten, @Nullable SavedStep earlier, BatchHooks hooks) {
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
    Consumer<String> warn = one -> warnings.tell(number, step.label(), one);
    moves.warningFor(step).filter(one -> hasWork).ifPresent(warn);
    if (hasWork) {
      ScanCheck.before(step, session.runner().probe(session).stored(), session.rpc().admin(), warn);
    }
    StepWatch watch = new StepWatch(step, earlierSteps, session.runner().probe(session));
    if (hasWork) {
      watch.begin(step, earlier != null && earlier.counts().written() > 0 ? earlier.began() : null);
    }

    LossWatch losses = new LossWatch(step, heirs, session.runner().isPlan());
    RerunWatch rerun = new RerunWatch(undone, step);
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
                      .and(rerun)
                      .and(names)
                      .and(chained.watching(step, warn))
                      .and(BatchHooks.onWarning(warn)));
    } catch (RuntimeException e) {
      StepWarnings.soFar(step, watch).forEach(warn);
      throw e;
    } finally {
      heirs.warnings().forEach(warn);
      rerun.warning().ifPresent(warn);
      names.warning().ifPresent(warn);
      findings.drops().addAll(losses.drops());
    }

    keep(KeptPaths.DOUBTED, rerun.doubted());
    StepWarnings found = warnings.stepEnded(number, step, done.counts(), watch);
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
