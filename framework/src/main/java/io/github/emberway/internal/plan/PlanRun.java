package io.github.emberway.internal.plan;

import static java.util.Objects.requireNonNull;

import com.google.cloud.firestore.Firestore;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.MigrationState;
import io.github.emberway.PlanResult;
import io.github.emberway.internal.admin.PlannedAdmin;
import io.github.emberway.internal.engine.BatchHooks;
import io.github.emberway.internal.engine.Engine;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.MigrationIdentity;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.indexrun.IndexRun;
import io.github.emberway.internal.planreport.Bill;
import io.github.emberway.internal.planreport.MigrationEffect;
import io.github.emberway.internal.planreport.PlanFindings;
import io.github.emberway.internal.planreport.PlanReport;
import io.github.emberway.internal.progress.SavedStep;
import io.github.emberway.internal.rate.Ramps;
import io.github.emberway.internal.report.MaskedValues;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.ReadOnlyDatabase;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.internal.session.ExportDatabase;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.StepRunner;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.steering.Controls;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.step.Step;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.internal.version.Version;
import io.github.emberway.internal.warning.WarningReads;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A plan: the real command, with both of its clients leading to a sandbox over the database. */
public final class PlanRun implements StepRunner {
  private static final Set<ErrorCode> FINDINGS =
      EnumSet.of(
          ErrorCode.CALLBACK_FAILED,
          ErrorCode.DOCUMENT_FAILED,
          ErrorCode.MISSING_INDEX,
          ErrorCode.INDEX_FAILED,
          ErrorCode.PROGRESS_MISMATCH);

  private final Session real;
  private final Sandbox sandbox;
  private final SampleMaker samples;
  private final PlannedIndexes indexes;
  private final SharedWalks walks;
  private final Ramps ramps = new Ramps(() -> 0);
  private final BillCounter engineBill;
  private final Map<String, PlannedMigration> begun = new LinkedHashMap<>();
  private final Map<String, MigrationEffect> effects = new LinkedHashMap<>();
  private volatile @Nullable PlannedMigration current;
  private final BillCounter plainBill;
  private final Firestore unsampled;

  private PlanRun(
      Session real,
      Sandbox sandbox,
      PlannedAdmin admin,
      Controls controls,
      SharedWalks walks,
      String command) {
    this.walks = walks;
    ramps.restore(controls.ramps(), controls.rampsAge());
    this.indexes = new PlannedIndexes(real, sandbox, admin);
    this.real = real;
    this.sandbox = sandbox;
    this.engineBill = new BillCounter(real, admin);
    this.unsampled =
        sandbox.client(real.target().projectId(), real.target().databaseId(), engineBill, true);
    this.plainBill =
        new BillCounter(real, admin) {
          @Override
          public boolean needsWholeDocuments() {
            return true;
          }

          @Override
          public void wrote(Document before, Document after, Write write) {
            super.wrote(before, after, write);
            Optional.ofNullable(current)
                .ifPresent(migration -> migration.wroteDirectly(before, after, write));
          }
        };
    this.samples =
        new SampleMaker(
            new MaskedValues(real.settings().list(Setting.MASK)),
            command.equals("undo") && real.settings().isSet(Setting.MASK));
  }

  /** Plans {@code work} on the migrations that are due. */
  public static PlanResult run(
      Session real,
      String command,
      Resolution before,
      List<MigrationIdentity> due,
      Consumer<Session> work) {
    Settings settings = real.settings();
    Page lock = real.rpc().get(real.history().lockName());
    int sample = settings.find(Setting.SAMPLE, Integer.class).orElse(0);
    Controls controls = real.history().controls().read();
    List<MigrationEffect> effects;
    List<String> warnings = new ArrayList<>();
    PlannedAdmin admin = new PlannedAdmin(real.rpc().admin());
    try (Sandbox sandbox =
        Sandbox.over(
            new ReadOnlyDatabase(real.rpc()),
            admin,
            sample,
            real.history().collection(),
            Values.instant(lock.readTime()))) {
      effects =
          new PlanRun(
                  real,
                  sandbox,
                  admin,
                  controls,
                  new SharedWalks(real, sandbox, due, Values.instant(lock.readTime())),
                  command)
              .perform(work, warnings::add);
    }
    if (command.equals("migrate")) {
      warnings.addAll(before.warnings());
      warnings.addAll(real.doubts(before));
    }
    if (before.entries().stream().anyMatch(entry -> entry.state() == MigrationState.RUNNING)) {
      warnings.add(
          "Another runner is at work on this database, so this plan is already out of date.");
    }
    if (controls.pause() != null && !due.isEmpty()) {
      warnings.add(
          "Migrations were "
              + controls.pause().describe()
              + ", so the real run would wait for resume.");
    }
    PlanFindings plan =
        new PlanFindings(
            command,
            settings.history(),
            settings.params().keySet().stream().sorted().toList(),
            ApprovedPlan.digest(settings.params()),
            sample,
            effects,
            due.stream().skip(effects.size()).map(MigrationIdentity::script).toList(),
            warnings,
            Bill.Prices.of(settings, admin.isEnterprise())
                .of(
                    real.settings().isSet(Setting.FROM_EXPORT) ? 0 : real.rpc().billedReads(),
                    0,
                    0),
            ExportDatabase.notes(real));
    PlanReport report =
        new PlanReport(
            real.target(),
            plan,
            Optional.ofNullable(before.version()).map(Version::toString),
            settings.flag(Setting.SHOW_VALUES));
    settings.list(Setting.REPORTS).forEach(file -> report.writeTo(Path.of(file)));
    return report;
  }

  @Override
  public void begin(Session session, HistoryRecord record) {
    end(null);
    // An undo comes back to a migration whose writes lie around those of another.
    current =
        begun.computeIfAbsent(
            record.id(),
            id -> new PlannedMigration(real, sandbox, engineBill, samples, ramps, record));
  }

  @Override
  public SavedStep run(
      Engine engine, int number, Step step, @Nullable SavedStep earlier, BatchHooks hooks) {
    if (earlier == null || !earlier.done()) {
      indexes.before(step);
      walks.before(step);
    }
    return requireNonNull(current)
        .run(engine.withUnsampled(new RpcClient(unsampled)), number, step, earlier, hooks);
  }

  @Override
  public IndexState indexes(Session session, StopRequest stop, String label) {
    return indexes.state(stop, label);
  }

  @Override
  public void changeIndexes(IndexRun run, int number, IndexStep step) {
    requireNonNull(current).add(indexes.plan(run, number, step));
  }

  @Override
  public boolean isPlan() {
    return true;
  }

  @Override
  public WarningReads probe(Session session) {
    return new WarningReads(session.rpc(), real.rpc());
  }

  @Override
  public void warn(int step, String warning) {
    requireNonNull(current).warn(step, warning);
  }

  private List<MigrationEffect> perform(Consumer<Session> work, Consumer<String> warn) {
    Firestore engine =
        sandbox.client(real.target().projectId(), real.target().databaseId(), engineBill);
    Firestore plain =
        sandbox.client(real.target().projectId(), real.target().databaseId(), plainBill);
    try {
      History history = new History(new RpcClient(engine), real.history().collection());
      // Whoever holds the real lock, the one in the sandbox is free.
      history.rpc().commit(List.of(Writes.delete(history.lockName())), ByteString.EMPTY);
      work.accept(
          new Session(real.settings(), real.target(), real.catalog(), plain, history, this));
      end(null);
      indexes.atTheEnd(history.rpc()).forEach(warn);
    } catch (RpcException e) {
      endAt(e.explain(real.target().toString()));
    } catch (EmberwayException e) {
      endAt(e);
    } finally {
      engine.shutdownNow();
      plain.shutdownNow();
      unsampled.shutdownNow();
    }
    begun.values().stream().flatMap(PlannedMigration::warningsOfFinishedSteps).forEach(warn);
    return List.copyOf(effects.values());
  }

  /** A fault of the migration is a finding. Trouble with the plan itself is not. */
  private void endAt(EmberwayException failure) {
    if (current == null || !FINDINGS.contains(failure.code())) {
      throw failure;
    }
    end(failure);
  }

  private void end(@Nullable EmberwayException failure) {
    PlannedMigration migration = current;
    current = null;
    if (migration != null) {
      MigrationEffect effect = migration.effect(plainBill, failure);
      effects.put(effect.id(), effect);
    }
  }
}
