package io.github.emberway.internal.migration;

import static java.util.Objects.requireNonNull;

import io.github.emberway.MigrateResult;
import io.github.emberway.MigrationInfo;
import io.github.emberway.internal.history.History;
import io.github.emberway.internal.history.HistoryRecord;
import io.github.emberway.internal.history.Lease;
import io.github.emberway.internal.history.MigrationEntry;
import io.github.emberway.internal.history.Resolution;
import io.github.emberway.internal.plan.ApprovedPlan;
import io.github.emberway.internal.plan.PlanSettings;
import io.github.emberway.internal.report.MigrateReport;
import io.github.emberway.internal.report.MigrationListText;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.session.Session;
import io.github.emberway.internal.session.StoredMigrationInfo;
import io.github.emberway.internal.session.UnrecordedParams;
import io.github.emberway.internal.settings.Setting;
import io.github.emberway.internal.settings.Settings;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.version.Version;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes the lock, and applies what is pending in order. One instance, one run. */
public final class PendingMigrations {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);

  private final Settings settings;
  private final ListenerCalls listeners;
  private final boolean inBackground;
  private final List<MigrationInfo> applied = new ArrayList<>();
  private final RunFindings findings = new RunFindings();
  private boolean hasLogged;

  /** Nobody waits for a run {@code inBackground}, so it sits out a pause of any length. */
  public PendingMigrations(Settings settings, ListenerCalls listeners, boolean inBackground) {
    this.inBackground = inBackground;
    this.settings = settings;
    this.listeners = listeners;
    findings.warnings().addAll(PlanSettings.unusedReports(settings));
  }

  /** So far, for a run that has failed. */
  public List<MigrationInfo> applied() {
    return List.copyOf(applied);
  }

  /** So far, for a run that has failed. */
  public List<String> warnings() {
    return List.copyOf(findings.warnings());
  }

  /** For a run that has failed. It logs nothing twice. */
  public void logWhatItHasFound() {
    if (!hasLogged) {
      hasLogged = true;
      for (MigrationInfo one : applied) {
        MigrationListText.details(one)
            .forEach(line -> LOG.warn("{}: {}", Text.safe(one.script()), line.strip()));
      }
      findings.drops().forEach(LOG::info);
      warnings().forEach(LOG::warn);
    }
  }

  public Resolution validate(Session session, History.Contents contents) {
    Resolution resolution = session.validate(contents);
    settings
        .find(Setting.APPROVED_PLAN, Path.class)
        .ifPresent(file -> ApprovedPlan.check(file, session, resolution));
    return resolution;
  }

  public MigrateResult apply(Session session, History.Contents contents) {
    Resolution first = validate(session, contents);
    listeners.tell(
        listener ->
            listener.beforeRun(
                first.due().stream().<MigrationInfo>map(StoredMigrationInfo::new).toList()));
    if (first.due().isEmpty()) {
      return report(session, first);
    }

    AtomicReference<Resolution> latest = new AtomicReference<>(first);
    BooleanSupplier needed =
        () -> {
          latest.set(session.validate(session.history().read()));
          return !requireNonNull(latest.get()).due().isEmpty();
        };
    return session
        .holdSteered(inBackground, needed, (lease, stop) -> applyOrLog(session, lease, stop))
        .orElseGet(() -> report(session, requireNonNull(latest.get())));
  }

  /** A JVM that is shutting down waits only as long as the lease is held. */
  private MigrateResult applyOrLog(Session session, Lease lease, StopRequest stop) {
    try {
      return applyAll(session, lease, stop);
    } catch (RuntimeException e) {
      if (!session.runner().isPlan()) {
        logWhatItHasFound();
      }
      throw e;
    }
  }

  private MigrateResult applyAll(Session session, Lease lease, StopRequest stop) {
    History.Contents contents = session.history().takeOver(lease);
    Resolution resolution = validate(session, contents);
    UnrecordedParams.store(session, contents, resolution, lease);
    findings.recall(session, contents, lease.now());
    long rank = resolution.nextRank();
    for (MigrationEntry entry : resolution.due()) {
      stop.throwIfRequested();
      HistoryRecord earlier = entry.unfinished();
      HistoryRecord record =
          earlier != null
              ? earlier.withIdentity(entry.identity()).resumed(lease)
              : HistoryRecord.start(
                  entry.identity(),
                  rank++,
                  resolution.isLate(entry.identity()),
                  session.catalog().item(entry.id()).reversible(),
                  lease);
      findings.warnings().addAll(session.doubts(entry, resolution));
      MigrationInfo done =
          new MigrationRun(session, lease, stop, listeners, entry, record).run(findings);
      applied.add(done);
      listeners.tell(listener -> listener.afterMigration(done));
    }
    return report(session, resolution);
  }

  private MigrateResult report(Session session, Resolution before) {
    List<String> all = new ArrayList<>(before.warnings());
    all.addAll(findings.warnings());
    Version highest = before.version();
    for (MigrationInfo one : applied) {
      if (one.documentsSkipped() > 0) {
        all.add(
            Text.safe(one.script())
                + " skipped "
                + Text.count(one.documentsSkipped(), "document")
                + " that it could not migrate.");
      }
      highest = Version.higher(highest, one.version().map(Version::parse).orElse(null));
    }
    return new MigrateReport(
        session.target(),
        List.copyOf(applied),
        Optional.ofNullable(highest).map(Version::toString),
        List.copyOf(all),
        List.copyOf(findings.drops()));
  }
}
