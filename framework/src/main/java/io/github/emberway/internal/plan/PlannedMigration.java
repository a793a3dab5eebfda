package io.github.emberway.internal.plan;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableListMultimap;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.admin.DatabaseAdmin;
import io.github.emberway.internal.engine.Batch;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.MigrationIdentity;
import io.github.emberway.internal.planreport.Bill;
import io.github.emberway.internal.planreport.MigrationEffect;
import io.github.emberway.internal.planreport.StepEffect;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rate.Ramps;
import io.github.emberway.internal.rate.Traffic;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.internal.session.MigrationCatalog;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.spec.StepTexts;
import io.github.emberway.internal.step.Change;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.step.Draft;
import io.github.emberway.internal.step.OnError;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.step.Tuning;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.value.Writes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs one migration's steps in a plan, and gathers their effects. */
final class PlannedMigration {
  private static final OnError NEVER_STOP = new OnError(true, Long.MAX_VALUE, "");

  /** A plan receives whole documents, and commits nothing that it would have to wait for. */
  private static final int MOST_RANGES =
      (int) Math.max(4, Runtime.getRuntime().maxMemory() / (40 << 20));

  private final Session real;
  private final Sandbox sandbox;
  private final BillCounter billCounter;
  private final HistoryRecord record;
  private final SampleMaker samples;
  private final Ramps ramps;
  private final StepRecorder plain;
  private final List<StepEffect> steps = new ArrayList<>();
  private final Map<Integer, List<String>> warnings = new HashMap<>();
  private final Map<Integer, String> finishedEarlier = new TreeMap<>();
  private boolean stoppedInStep;

  PlannedMigration(
      Session real,
      Sandbox sandbox,
      BillCounter billCounter,
      SampleMaker samples,
      Ramps ramps,
      HistoryRecord record) {
    this.ramps = ramps;
    this.real = real;
    this.sandbox = sandbox;
    this.billCounter = billCounter;
    this.record = record;
    this.samples = samples;
    this.plain =
        new StepRecorder(
            new StepRecorder.Heading(
                0, record.identity().label(), "its own code", "the plain client"),
            samples,
            Set.of(),
            (document, lookedUp) -> Draft.of(document));
  }

  SavedStep run(
      Engine engine, int number, Step step, @Nullable SavedStep earlier, BatchHooks hooks) {
    if (earlier != null && earlier.done()) {
      finishedEarlier.put(number, Text.safe(step.label()));
      return earlier;
    }
    StepRecorder recorder =
        new StepRecorder(
            new StepRecorder.Heading(
                number % SavedStep.MOST_STEPS,
                Text.safe(step.label()),
                step.summary(),
                Text.safe(step.selection().describe())),
            samples,
            Objects.requireNonNullElse(step.reads(), Set.of()),
            step.editor());
    OptionalDouble factor = sandbox.sample(engine.stretches(step, earlier));
    if (factor.isEmpty()) {
      recorder.warn(
          "Its documents could not be counted, so its figures and its cost are those of the sample"
              + " alone. The real ones are higher.");
    }
    LongUnaryOperator scale = count -> Math.round(count * factor.orElse(1));
    Tuning unpaced =
        new Tuning(
            step.tuning().batchSize(),
            Math.min(step.tuning().concurrency(), MOST_RANGES),
            false,
            0,
            0,
            Duration.ZERO,
            false,
            step.tuning().allowScans());
    // What the history and the lock cost between two steps belongs to neither.
    billCounter.settle(scale);
    AtomicReference<Traffic> traffic = new AtomicReference<>(Traffic.NONE);
    LongSupplier seconds = () -> timeOf(step, requireNonNull(traffic.get()).scaled(scale));
    try {
      SavedStep done =
          engine.run(
              number,
              (needsWholeDocuments(step) ? step.inFull() : step)
                  .withTuning(unpaced)
                  .withOnError(NEVER_STOP),
              earlier,
              recording(step, recorder, traffic, engine.rpc().admin()).and(hooks));
      Bill billed =
          billCounter
              .settle(scale)
              .plus(billCounter.scans(step, scale.applyAsLong(done.counts().read())));
      long skipped =
          scale.applyAsLong(recorder.failed()) + (earlier == null ? 0 : earlier.counts().skipped());
      steps.add(
          recorder.effect(scale, billed, seconds.getAsLong(), verdict(step, recorder, skipped)));
      return done;
    } catch (RpcException e) {
      stoppedInStep = true;
      steps.add(
          recorder.effect(
              scale,
              billCounter.settle(scale),
              seconds.getAsLong(),
              Text.safe(step.label())
                  + ": "
                  + e.explain(real.target().toString()).getMessage().replace('\n', ' ')));
      throw e;
    }
  }

  /** To show what is deleted, to know the values of masked fields, or to price a document. */
  private boolean needsWholeDocuments(Step step) {
    return step.editor().deletesDocuments()
        || step.editor().createsDocuments()
        || real.settings().isSet(Setting.MASK)
        || billCounter.needsWholeDocuments();
  }

  void add(StepEffect step) {
    steps.add(step);
  }

  void warn(int step, String warning) {
    warnings.computeIfAbsent(step, key -> new ArrayList<>()).add(warning);
  }

  /** Those steps have no effect in the report, beside which a warning could stand. */
  Stream<String> warningsOfFinishedSteps() {
    return finishedEarlier.entrySet().stream()
        .flatMap(
            step ->
                warnings.getOrDefault(step.getKey(), List.of()).stream()
                    .map(one -> step.getValue() + ": " + one));
  }

  /** Notes a write that a Java migration has made outside any step. */
  void wroteDirectly(Document before, Document after, Write write) {
    if (!before.equals(after) && !Names.isUnder(before.getName(), real.history().collection())) {
      plain.add(
          List.of(before),
          List.of(
              new Change(
                  before, before, Writes.exists(after) ? after.getFieldsMap() : null, write, null)),
          ImmutableListMultimap.of(),
          List.of(),
          Map.of(),
          new Counts(0, 1, 1, 0, Map.of()));
    }
  }

  /** {@code failure} is what ended the plan within this migration, if anything did. */
  MigrationEffect effect(BillCounter plainBill, @Nullable EmberwayException failure) {
    Bill billed = plainBill.settle(count -> count);
    plainBill
        .takeMissingIndexes()
        .forEach(detail -> plain.warn("Firestore lacks an index: " + detail));
    if (!plain.matchedNothing()) {
      plain.warn(
          "It writes through the plain client. Those writes have no guard, and are repeated if the"
              + " migration resumes.");
    }
    warnings.getOrDefault(0, List.of()).forEach(plain::warn);
    StepEffect direct = plain.effect(count -> count, billed, 0, null);
    boolean usesPlainClient = !billed.isNothing() || !direct.warnings().isEmpty();
    MigrationIdentity identity = record.identity();
    Map<Integer, String> texts =
        real.catalog()
            .find(record.id())
            .map(MigrationCatalog.Item::spec)
            .map(spec -> StepTexts.of(spec, real.settings().list(Setting.MASK)))
            .orElse(Map.of());
    return new MigrationEffect(
        record.id(),
        Objects.toString(identity.version(), null),
        identity.script(),
        identity.description(),
        ApprovedPlan.checksum(identity, real.catalog()),
        record.hasJournal(),
        Stream.concat(
                steps.stream()
                    .map(
                        step ->
                            step.with(
                                texts.get(step.number()),
                                warnings.getOrDefault(step.number(), List.of()))),
                Stream.of(direct).filter(step -> usesPlainClient))
            .toList(),
        failure == null || stoppedInStep ? null : withoutData(failure));
  }

  /** What users' code has thrown may quote a stored value, so a report names only its class. */
  private static String withoutData(EmberwayException failure) {
    Throwable cause = failure.getCause();
    String message =
        failure.code() == ErrorCode.CALLBACK_FAILED && cause != null
            ? failure.getMessage().replace(Text.safe(cause.toString()), cause.getClass().getName())
            : failure.getMessage();
    return Text.safe(message.lines().findFirst().orElse(""));
  }

  private static @Nullable String verdict(Step step, StepRecorder recorder, long skipped) {
    OnError onError = step.onError();
    if (recorder.failed() == 0) {
      return null;
    }
    String documents = Text.count(skipped, "document") + " cannot be migrated";
    if (onError.skip() && skipped <= onError.maxErrors()) {
      recorder.warn(documents + ", and would be skipped.");
      return null;
    }
    return Text.safe(step.label())
        + ": "
        + documents
        + (onError.skip()
            ? ", which is more than maxErrors."
            : ", and the first would stop the run.");
  }

  /**
   * As on the real service, even where this database is an emulator, unless the ramp is turned off.
   */
  private long timeOf(Step step, Traffic traffic) {
    boolean ramped =
        step.tuning().rampUp()
            || (!real.target().isRealService() && !real.settings().isSet(Setting.RAMP_UP));
    double capped = traffic.secondsUnder(step.tuning().maxWritesPerSecond());
    return (long) Math.ceil(ramps.simulate(ramped ? traffic : Traffic.NONE, capped) - 1e-6);
  }

  private static BatchHooks recording(
      Step step, StepRecorder recorder, AtomicReference<Traffic> traffic, DatabaseAdmin admin) {
    Set<List<String>> seen = ConcurrentHashMap.newKeySet();
    return new BatchHooks() {
      @Override
      public void counted(Batch batch) {
        traffic.accumulateAndGet(
            Traffic.of(step.selection(), batch.counts().read(), batch.documents(), batch.changes()),
            Traffic::plus);
        recorder.add(
            batch.documents(),
            batch.changes(),
            batch.arrived(),
            batch.skips(),
            batch.unmatched(),
            batch.counts());
        batch.answers().keySet().stream()
            .filter(query -> seen.add(List.of(query.shape().name(), Names.id(query.collection()))))
            .forEach(query -> PlannedIndexes.neededBy(query, admin).ifPresent(recorder::warn));
      }
    };
  }
}
