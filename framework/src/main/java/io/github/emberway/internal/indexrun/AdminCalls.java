package io.github.emberway.internal.indexrun;

import com.google.common.collect.Comparators;
import io.github.emberway.EmberwayException;
import io.github.emberway.ErrorCode;
import io.github.emberway.internal.admin.AdminException;
import io.github.emberway.internal.admin.IndexAdmin;
import io.github.emberway.internal.index.BuildStatus;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexGoal;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.text.LoggerNames;
import io.github.emberway.internal.text.Text;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Calls the Admin API for one step, tries again where that may help, and puts failures into words.
 */
public final class AdminCalls {
  private static final Logger LOG = LoggerFactory.getLogger(LoggerNames.EMBERWAY);
  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(10);

  private final IndexAdmin admin;
  private final Target target;
  private final StopRequest stop;
  private final String label;

  private AdminCalls(IndexAdmin admin, Target target, StopRequest stop, String label) {
    this.admin = admin;
    this.target = target;
    this.stop = stop;
    this.label = Text.safe(label);
  }

  /** Empty for an emulator that has no Admin API. Messages start with {@code label}. */
  public static Optional<AdminCalls> of(
      RpcClient rpc, Target target, StopRequest stop, String label) {
    Optional<IndexAdmin> admin = rpc.admin().indexAdmin();
    if (admin.isEmpty() && target.isRealService()) {
      throw new EmberwayException(
          ErrorCode.INDEX_FAILED,
          Text.safe(
              label
                  + ": the Admin API of "
                  + target
                  + " cannot be found. Pass a client that names its endpoint, or set projectId in"
                  + " its place."));
    }
    return admin.map(found -> new AdminCalls(found, target, stop, label));
  }

  public IndexState list() {
    return retrying("list the indexes", "roles/datastore.viewer", admin::list);
  }

  /**
   * Throws if the account may not make the changes that these steps would, or if one cannot be
   * made.
   */
  public void checkBefore(List<IndexStep> steps) {
    IndexState state = list();
    Set<Boolean> checked = new HashSet<>();
    for (IndexStep step : steps) {
      IndexGoal goal = step.goalOn(state);
      for (IndexChange change : goal.missingFrom(state)) {
        if (checked.add(change instanceof IndexChange.Drop)) {
          changing(
              change,
              () -> {
                admin.checkRole(change);
                return "";
              });
        }
      }
      state = goal.reachedFrom(state, true);
    }
  }

  /**
   * Returns the id of its operation, or empty. A conflict or a lost reply may mean that the change
   * has been made, so a listing decides before each further try.
   *
   * @param fence throws if another runner has taken over
   */
  String start(IndexChange change, IndexState seen, Runnable fence) {
    AtomicBoolean first = new AtomicBoolean(true);
    return changing(
        change,
        () -> {
          IndexState state = first.getAndSet(false) ? seen : admin.list();
          if (state.statusOf(change).isUnderWayOrDone()) {
            return "";
          }
          fence.run();
          if (change instanceof IndexChange.Create create
              && state.statusOf(change) == BuildStatus.FAILED) {
            // A failed index serves no query, and can only be built anew.
            admin.start(new IndexChange.Drop(create.index()), state);
          }
          return admin.start(change, state);
        });
  }

  Optional<IndexAdmin.Operation> operation(String id) {
    return id.isEmpty() ? Optional.empty() : admin.operation(id);
  }

  /** Sleeps longer with each round. */
  void pause(int round) {
    stop.sleep(
        Comparators.min(Duration.ofMillis(100L << Math.min(round, 10)), LONGEST_PAUSE),
        () -> false);
    stop.throwIfRequested();
  }

  void log(String sentence) {
    LOG.info("{}: {}", label, sentence);
  }

  EmberwayException failure(String text) {
    return new EmberwayException(ErrorCode.INDEX_FAILED, label + ": " + text);
  }

  private String changing(IndexChange change, Supplier<String> call) {
    return retrying(change.describe(), "roles/datastore.indexAdmin", call);
  }

  private <T> T retrying(String what, String role, Supplier<T> call) {
    long start = System.nanoTime();
    for (int round = 0; ; round++) {
      stop.throwIfRequested();
      try {
        return call.get();
      } catch (AdminException e) {
        if (!e.isTransient() || System.nanoTime() - start > PATIENCE.toNanos()) {
          throw new EmberwayException(
              e.isDenied() ? ErrorCode.PERMISSION_DENIED : ErrorCode.INDEX_FAILED,
              label
                  + ": cannot "
                  + what
                  + ". The Admin API of "
                  + target
                  + " gave "
                  + e.getMessage()
                  + "\n"
                  + (e.isDenied()
                      ? "Give the account the role " + role + ", and run again."
                      : e.isTransient()
                          ? "Run the command again once the cause is gone."
                          : "Remove the cause and run again. If that takes an edit of the step, run"
                              + " repair first."),
              e);
        }
        if (round == 3) {
          log(
              "trying for up to "
                  + Text.duration(PATIENCE)
                  + " to "
                  + what
                  + ", after "
                  + e.getMessage());
        }
        pause(round);
      }
    }
  }
}
