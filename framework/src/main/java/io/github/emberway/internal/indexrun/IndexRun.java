package io.github.emberway.internal.indexrun;

import io.github.emberway.EmberwayException;
import io.github.emberway.internal.admin.AdminException;
import io.github.emberway.internal.index.IndexChange;
import io.github.emberway.internal.index.IndexGoal;
import io.github.emberway.internal.index.IndexState;
import io.github.emberway.internal.progress.GuardedWriter;
import io.github.emberway.internal.progress.IndexLog;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.StopRequest;
import io.github.emberway.internal.rpc.Target;
import io.github.emberway.internal.step.IndexStep;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Brings a database's indexes to what a step asks for. It compares first and does only what is
 * missing, so a step that was stopped anywhere can simply run again.
 *
 * @param log where the run keeps its changes
 * @param warn is told of the step, without its label
 */
public record IndexRun(
    RpcClient rpc,
    Target target,
    GuardedWriter writer,
    StopRequest stop,
    IndexLog log,
    Consumer<String> warn) {
  public void apply(int number, IndexStep step) {
    AdminCalls calls = AdminCalls.of(rpc, target, stop, step.label()).orElse(null);
    if (calls == null) {
      warn.accept("This emulator has no Admin API, so the step is recorded and did nothing.");
      return;
    }
    IndexState state = calls.list();
    IndexGoal goal = step.goalOn(state);
    goal.notes().forEach(warn);
    List<IndexChange> missing = goal.missingFrom(state);
    List<IndexLog.Entry> started = new ArrayList<>(log.entries());
    if (!step.summary().equals(IndexStep.UNDO)) {
      IndexLog.leftBehind(
              started.stream().filter(entry -> entry.step() == number).toList(),
              Stream.concat(goal.changes().stream(), step.changes().stream()).toList())
          .ifPresent(warn);
    }
    BuildWaiter waiter = new BuildWaiter(calls, started);
    if (missing.isEmpty()) {
      calls.log("the database has all that it asks for.");
    }
    for (IndexChange change : missing) {
      if (!(change instanceof IndexChange.Drop)) {
        if (change instanceof IndexChange.SetField set && set.startsTtl()) {
          // A group has one policy at a time.
          waiter.await(
              missing.stream()
                  .filter(
                      other ->
                          other instanceof IndexChange.SetField one
                              && one.endsTtl()
                              && one.collectionId().equals(set.collectionId()))
                  .toList());
        }
        started.add(send(calls, number, change, state));
      }
    }
    if (step.waits()) {
      waiter.await(
          goal.changes().stream().filter(change -> !(change instanceof IndexChange.Drop)).toList());
    }
    // An index goes only once those that take its place are ready.
    missing.stream()
        .filter(IndexChange.Drop.class::isInstance)
        .forEach(drop -> send(calls, number, drop, calls.list()));
  }

  private IndexLog.Entry send(AdminCalls calls, int number, IndexChange change, IndexState state) {
    IndexLog.Entry entry = log.newEntry(number, change, state);
    String operation;
    try {
      operation = calls.start(change, state, () -> writer.commit(List.of(entry.save())));
    } catch (EmberwayException e) {
      if (e.getCause() instanceof AdminException refusal
          && !refusal.isTransient()
          && !calls.list().statusOf(change).isUnderWayOrDone()) {
        // If someone now makes it by hand, it is theirs, and undo must leave it.
        writer.commit(List.of(Writes.delete(entry.name())));
      }
      throw e;
    }
    calls.log("asked Firestore to " + change.describe() + ".");
    if (!operation.isEmpty()) {
      writer.commit(List.of(entry.withOperation(operation).save()));
    }
    return entry.withOperation(operation);
  }
}
