package io.github.emberway.internal.history;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.step.Counts;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.StoredFields;
import io.github.emberway.internal.value.Values;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One document of the history collection.
 *
 * @param run names the progress store that holds its steps
 * @param startedAt when it first started, which expressions see as {@code now}
 * @param params null if release 0.1.0 ran it last
 */
public record HistoryRecord(
    MigrationIdentity identity,
    String run,
    long rank,
    boolean outOfOrder,
    Instant startedAt,
    Journaling journal,
    @Nullable UsedParams params,
    Attempt last) {
  /** Decided before the first write, since a journal that began later would be incomplete. */
  public enum Journaling {
    NONE,
    KEPT,
    PRUNED
  }

  /** The stored states. {@link Resolution} derives those that users see. */
  public enum Status {
    RUNNING,
    INTERRUPTED,
    FAILED,
    APPLIED,
    UNDOING
  }

  /**
   * What the latest runner has to say.
   *
   * @param owner that of the lease under which it ran
   * @param duration the total over all runs that ended in an orderly way
   */
  public record Attempt(
      Status status,
      String owner,
      String installedBy,
      @Nullable Instant finishedAt,
      Duration duration,
      Counts counts,
      @Nullable String error) {}

  public static HistoryRecord start(
      MigrationIdentity identity, long rank, boolean outOfOrder, boolean reversible, Lease lease) {
    return new HistoryRecord(
        identity,
        ProgressStore.token(),
        rank,
        outOfOrder,
        lease.now(),
        reversible ? Journaling.KEPT : Journaling.NONE,
        UsedParams.NONE,
        new Attempt(
            Status.RUNNING,
            lease.owner(),
            RunnerName.name(),
            null,
            Duration.ZERO,
            Counts.NONE,
            null));
  }

  public static HistoryRecord from(Document document) {
    StoredFields stored = StoredFields.open(document);
    MigrationIdentity identity = MigrationIdentity.from(stored);
    Attempt last =
        new Attempt(
            stored.parsed("state", Status::valueOf),
            stored.text("owner"),
            stored.text("installedBy"),
            stored.isSet("finishedAt") ? stored.time("finishedAt") : null,
            Duration.ofMillis(stored.number("durationMillis")),
            Counts.from(stored),
            stored.optionalText("error"));
    return new HistoryRecord(
        identity,
        stored.text("run"),
        stored.number("rank"),
        stored.flag("outOfOrder"),
        stored.time("startedAt"),
        stored.parsed("journal", Journaling::valueOf),
        UsedParams.from(stored),
        last);
  }

  public String id() {
    return identity.name().id();
  }

  public boolean isApplied() {
    return last.status() == Status.APPLIED;
  }

  public HistoryRecord withIdentity(MigrationIdentity edited) {
    return new HistoryRecord(edited, run, rank, outOfOrder, startedAt, journal, params, last);
  }

  public HistoryRecord pruned() {
    return with(Journaling.PRUNED);
  }

  /** Only for a migration that has written nothing yet. */
  public HistoryRecord withJournal(boolean reversible) {
    return with(reversible ? Journaling.KEPT : Journaling.NONE);
  }

  public boolean hasJournal() {
    return journal == Journaling.KEPT;
  }

  public HistoryRecord withParams(UsedParams used) {
    return new HistoryRecord(identity, run, rank, outOfOrder, startedAt, journal, used, last);
  }

  public HistoryRecord undoing(Lease lease) {
    return takenUp(Status.UNDOING, lease);
  }

  public boolean isUndoing() {
    return last.status() == Status.UNDOING;
  }

  public HistoryRecord resumed(Lease lease) {
    return takenUp(Status.RUNNING, lease);
  }

  public HistoryRecord applied(Instant now, Duration spent, Counts counts) {
    return with(
        new Attempt(
            Status.APPLIED,
            last.owner(),
            last.installedBy(),
            now,
            last.duration().plus(spent),
            counts,
            null));
  }

  public HistoryRecord stopped(EmberwayException reason, Duration spent, Counts counts) {
    boolean asked = reason.code() == ErrorCode.INTERRUPTED;
    return with(
        new Attempt(
            asked ? Status.INTERRUPTED : Status.FAILED,
            last.owner(),
            last.installedBy(),
            null,
            last.duration().plus(spent),
            counts,
            asked ? null : Text.shorten(reason.getMessage(), 4000)));
  }

  Map<String, Value> fields() {
    Map<String, Value> fields = StoredFields.newFields();
    Instant finishedAt = last.finishedAt();
    fields.putAll(identity.fields());
    fields.put("journal", Values.of(journal.name()));
    fields.putAll(params == null ? Map.of() : params.fields());
    fields.putAll(last.counts().toFields());
    fields.putAll(
        Map.of(
            "run",
            Values.of(run),
            "rank",
            Values.of(rank),
            "outOfOrder",
            Values.of(outOfOrder),
            "startedAt",
            Values.of(startedAt),
            "state",
            Values.of(last.status().name()),
            "owner",
            Values.of(last.owner()),
            "installedBy",
            Values.of(last.installedBy()),
            "finishedAt",
            finishedAt == null ? Values.NULL : Values.of(finishedAt),
            "durationMillis",
            Values.of(last.duration().toMillis()),
            "error",
            Values.of(last.error())));
    return fields;
  }

  private HistoryRecord takenUp(Status status, Lease lease) {
    return with(
        new Attempt(
            status, lease.owner(), RunnerName.name(), null, last.duration(), last.counts(), null));
  }

  private HistoryRecord with(Journaling kept) {
    return new HistoryRecord(identity, run, rank, outOfOrder, startedAt, kept, params, last);
  }

  private HistoryRecord with(Attempt attempt) {
    return new HistoryRecord(identity, run, rank, outOfOrder, startedAt, journal, params, attempt);
  }
}
