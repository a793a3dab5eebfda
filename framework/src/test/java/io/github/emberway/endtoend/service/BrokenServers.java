package io.github.emberway.endtoend.service;

import com.google.common.collect.Lists;
import com.google.firestore.v1.BatchGetDocumentsResponse;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.RunQueryResponse;
import com.google.firestore.v1.Write;
import io.github.emberway.internal.doctor.Probe;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.FaultProxy;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Comparator;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Supplier;

/** For each probe, a server that breaks just what it assumes. */
final class BrokenServers {
  private BrokenServers() {}

  static void breakAssumption(Probe probe, FaultProxy proxy) {
    Runnable breaking =
        switch (probe) {
          case STALE_GUARD -> () -> unguard(proxy, (commit, write) -> write.hasDelete());
          case CREATE_GUARD ->
              () -> unguard(proxy, (commit, write) -> write.getCurrentDocument().hasExists());
          case EMPTY_WRITE ->
              () ->
                  unguard(
                      proxy,
                      (commit, write) ->
                          write.hasUpdateMask() && write.getUpdateMask().getFieldPathsCount() == 0);
          case TRANSACTION_GUARD ->
              () -> unguard(proxy, (commit, write) -> !commit.getTransaction().isEmpty());
          case ATOMIC_COMMIT -> () -> proxy.onCommit((commit, forward) -> oneByOne(proxy, commit));
          case NEW_VERSION ->
              () ->
                  proxy.onQuery(
                      (request, forward) -> forward.get().map(BrokenServers::withOlderVersion));
          case FIELD_MASK ->
              () ->
                  editWrites(
                      proxy,
                      (commit, write) ->
                          write.getUpdateMask().getFieldPathsCount() > 1
                              ? write.toBuilder().clearUpdateMask().build()
                              : write);
          case SERVER_TIME ->
              () ->
                  proxy.onGet((request, forward) -> forward.get().map(BrokenServers::anHourLater));
          case NAME_ORDER ->
              () ->
                  proxy.onQuery(
                      (request, forward) ->
                          forward
                              .get()
                              .sorted(Comparator.comparing(one -> one.getDocument().getName())));
          case BOUNDS ->
              () ->
                  proxy.onQuery(
                      (request, forward) ->
                          forward
                              .get()
                              .filter(one -> !one.getDocument().getName().contains("/parents/0/")));
          case SUBTREE ->
              () ->
                  proxy.onQuery(
                      (request, forward) ->
                          forward
                              .get()
                              .filter(one -> !one.getDocument().getName().contains("/gone/")));
          case FIXED_TIME ->
              () ->
                  proxy.onQuery(
                      (request, forward) ->
                          proxy.send(request.toBuilder().clearReadTime().build()));
          case ENDED_TRANSACTION -> () -> reword(proxy, "transaction.", Status.INVALID_ARGUMENT);
          case LARGE_DOCUMENT -> () -> reword(proxy, "1 MiB", Status.INVALID_ARGUMENT);
          case LARGE_COMMIT ->
              () -> reword(proxy, "exceeds maximum size", Status.RESOURCE_EXHAUSTED);
          case MISSING_INDEX ->
              () ->
                  proxy.onQuery(
                      (request, forward) -> reworded(forward, "index", Status.FAILED_PRECONDITION));
        };
    breaking.run();
  }

  private static BatchGetDocumentsResponse anHourLater(BatchGetDocumentsResponse answer) {
    return answer.toBuilder()
        .setReadTime(Values.timestamp(Values.instant(answer.getReadTime()).plusSeconds(3_600)))
        .build();
  }

  private static void unguard(FaultProxy proxy, BiPredicate<CommitRequest, Write> chosen) {
    editWrites(
        proxy,
        (commit, write) ->
            chosen.test(commit, write) ? write.toBuilder().clearCurrentDocument().build() : write);
  }

  private static void editWrites(FaultProxy proxy, BiFunction<CommitRequest, Write, Write> edit) {
    proxy.onCommit(
        (commit, forward) ->
            proxy.send(
                commit.toBuilder()
                    .clearWrites()
                    .addAllWrites(
                        Lists.transform(commit.getWritesList(), write -> edit.apply(commit, write)))
                    .build()));
  }

  private static CommitResponse oneByOne(FaultProxy proxy, CommitRequest commit) {
    CommitResponse.Builder all = CommitResponse.newBuilder();
    commit
        .getWritesList()
        .forEach(
            write ->
                all.mergeFrom(
                    proxy.send(commit.toBuilder().clearWrites().addWrites(write).build())));
    return all.build();
  }

  private static RunQueryResponse withOlderVersion(RunQueryResponse response) {
    return response.hasDocument()
        ? response.toBuilder()
            .setDocument(
                response.getDocument().toBuilder()
                    .setUpdateTime(response.getDocument().getCreateTime()))
            .build()
        : response;
  }

  private static void reword(FaultProxy proxy, String words, Status status) {
    proxy.onCommit((commit, forward) -> reworded(forward, words, status));
  }

  private static <R> R reworded(Supplier<R> call, String words, Status status) {
    try {
      return call.get();
    } catch (StatusRuntimeException e) {
      throw e.getMessage().contains(words) ? FaultProxy.error(status, "Something else.") : e;
    }
  }
}
