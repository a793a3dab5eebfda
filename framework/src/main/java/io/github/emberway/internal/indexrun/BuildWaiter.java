package io.github.emberway.internal.indexrun;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.github.emberway.internal.admin.IndexAdmin;
import io.github.emberway.internal.index.BuildStatus;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.progress.IndexLog;
import io.github.emberway.internal.text.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Waits until changes are ready, and shows their progress. The listing decides; an operation only
 * explains.
 */
final class BuildWaiter {
  private static final Duration BETWEEN_LINES = Duration.ofSeconds(30);

  /** A listing may lag behind a change. So many rounds take about six seconds. */
  private static final int ROUNDS_UNLISTED = 6;

  private final AdminCalls calls;
  private final List<IndexLog.Entry> started;

  /**
   * {@code started} has the changes that this migration has sent, in this run or an earlier one.
   */
  BuildWaiter(AdminCalls calls, List<IndexLog.Entry> started) {
    this.calls = calls;
    this.started = started;
  }

  void await(List<IndexChange> changes) {
    List<IndexChange> open = new ArrayList<>(changes);
    long start = System.nanoTime();
    long nextLine = start;
    int unlisted = 0;
    for (int round = 0; !open.isEmpty(); round++) {
      IndexState state = calls.list();
      open.removeIf(change -> state.statusOf(change) == BuildStatus.READY);
      Map<IndexChange, Optional<IndexAdmin.Operation>> operations =
          Maps.toMap(open, this::operationOf);
      operations.forEach(
          (change, operation) ->
              failIfFailed(
                  change,
                  state.statusOf(change),
                  operation.map(IndexAdmin.Operation::error).orElse("")));
      Optional<IndexChange> gone =
          open.stream()
              .filter(
                  change ->
                      state.statusOf(change) == BuildStatus.MISSING
                          && isOver(change, requireNonNull(operations.get(change))))
              .findFirst();
      unlisted = gone.isPresent() ? unlisted + 1 : 0;
      if (unlisted > ROUNDS_UNLISTED) {
        throw calls.failure(
            "it asked to "
                + gone.orElseThrow().describe()
                + ", and the database no longer shows that. Has someone taken it back?\n"
                + "Run again to ask anew.");
      }
      if (!open.isEmpty()) {
        if (System.nanoTime() - nextLine >= 0) {
          calls.log(
              progress(
                  open,
                  operations.values().stream().flatMap(Optional::stream).toList(),
                  Duration.ofNanos(System.nanoTime() - start)));
          nextLine =
              System.nanoTime() + (round < 6 ? Duration.ofSeconds(2) : BETWEEN_LINES).toNanos();
        }
        calls.pause(round);
      }
    }
  }

  /** A policy stays listed while it is being removed, so there only an operation can tell. */
  private static boolean isOver(IndexChange change, Optional<IndexAdmin.Operation> operation) {
    return operation
        .map(IndexAdmin.Operation::done)
        .orElse(!(change instanceof IndexChange.SetField set && set.endsTtl()));
  }

  private void failIfFailed(IndexChange change, BuildStatus status, String reason) {
    // A build that is under way may be someone else's, after ours has failed.
    if (status == BuildStatus.FAILED || (status == BuildStatus.MISSING && !reason.isEmpty())) {
      throw calls.failure(
          "Firestore failed to "
              + change.describe()
              + ": "
              + (reason.isEmpty()
                  ? "it needs repair; `gcloud firestore operations list` has the reason."
                  : reason)
              + "\nRemove the cause and run again, which starts a new build.");
    }
  }

  private Optional<IndexAdmin.Operation> operationOf(IndexChange change) {
    return Lists.reverse(started).stream()
        .filter(entry -> entry.change().subject().equals(change.subject()))
        .findFirst()
        .flatMap(entry -> calls.operation(entry.operation()));
  }

  private static String progress(
      List<IndexChange> open, List<IndexAdmin.Operation> operations, Duration waited) {
    long total = operations.stream().mapToLong(IndexAdmin.Operation::total).sum();
    return "waiting for Firestore to "
        + open.get(0).describe()
        + (open.size() == 1 ? "" : ", and for " + Text.number(open.size() - 1L) + " more")
        + (total == 0
            ? ""
            : "; "
                + Text.number(operations.stream().mapToLong(IndexAdmin.Operation::documents).sum())
                + " of about "
                + Text.count(total, "document"))
        + (waited.toSeconds() == 0
            ? ""
            : "; " + Text.duration(Duration.ofSeconds(waited.toSeconds())) + " so far")
        + ".";
  }
}
