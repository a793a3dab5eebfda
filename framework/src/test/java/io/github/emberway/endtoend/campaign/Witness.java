package io.github.emberway.endtoend.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.firestore.v1.BatchGetDocumentsResponse;
import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.CommitResponse;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Write;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.testing.FaultProxy;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Sees every commit of every runner land, and is where a safeguard is taken out. Thread-safe. */
final class Witness {
  private record Landed(Instant time, String owner, boolean claim) {}

  private final Faults.Sabotage sabotage;
  private final Set<String> faults;
  private final Map<String, Queue<Landed>> byRange = new ConcurrentHashMap<>();
  private final Map<String, Timestamp> versions = new ConcurrentHashMap<>();
  private final Map<List<Object>, Timestamp> movedOnlyByClaim = new ConcurrentHashMap<>();
  private final Map<String, Document> lastHeard = new ConcurrentHashMap<>();

  Witness(Faults.Sabotage sabotage, Set<String> faults) {
    this.sabotage = sabotage;
    this.faults = faults;
  }

  void saw(String fault) {
    faults.add(fault);
  }

  CommitResponse send(FaultProxy proxy, CommitRequest request) {
    CommitResponse response =
        proxy.send(
            request.toBuilder()
                .clearWrites()
                .addAllWrites(Lists.transform(request.getWritesList(), this::weaken))
                .build());
    for (Write write : request.getWritesList()) {
      if (isCheckpoint(write)) {
        String range = Writes.name(write);
        boolean claim = write.getUpdate().getFieldsCount() == 1;
        byRange
            .computeIfAbsent(range, key -> new ConcurrentLinkedQueue<>())
            .add(
                new Landed(
                    Values.instant(response.getCommitTime()),
                    write.getUpdate().getFieldsOrThrow("owner").getStringValue(),
                    claim));
        Timestamp before = versions.put(range, response.getCommitTime());
        if (claim && before != null) {
          movedOnlyByClaim.put(List.of(range, before), response.getCommitTime());
        }
      }
    }
    return response;
  }

  /** The runner has been told that this commit landed. */
  void heard(CommitRequest request) {
    Write first = request.getWrites(0);
    if (isCheckpoint(first)) {
      lastHeard.put(
          Writes.name(first),
          first.getUpdate().toBuilder().setUpdateTime(versions.get(Writes.name(first))).build());
    }
  }

  /** Without the check, a runner believes that its checkpoint is where it last heard it was. */
  BatchGetDocumentsResponse read(BatchGetDocumentsResponse response) {
    Document stale =
        sabotage == Faults.Sabotage.CHECKPOINT_CHECK
            ? lastHeard.get(response.getFound().getName())
            : null;
    return stale == null ? response : response.toBuilder().setFound(stale).build();
  }

  void assertNoFormerOwnerCommitted() {
    byRange.forEach(
        (range, commits) -> {
          String owner = null;
          for (Landed commit :
              commits.stream().sorted(Comparator.comparing(Landed::time)).toList()) {
            owner = owner == null || commit.claim() ? commit.owner() : owner;
            assertThat(commit.owner()).as("a former owner committed").isEqualTo(owner);
          }
        });
  }

  private Write weaken(Write write) {
    boolean data = !Writes.name(write).contains("/_migrations/");
    if ((sabotage == Faults.Sabotage.DOCUMENT_GUARD && data)
        || (sabotage == Faults.Sabotage.CHECKPOINT_CHECK && isCheckpoint(write))) {
      return write.toBuilder().clearCurrentDocument().build();
    }
    Timestamp claimed =
        sabotage == Faults.Sabotage.FENCE
            ? movedOnlyByClaim.get(
                List.of(Writes.name(write), write.getCurrentDocument().getUpdateTime()))
            : null;
    return claimed == null
        ? write
        : Writes.guarded(write, Document.newBuilder().setUpdateTime(claimed).build());
  }

  private static boolean isCheckpoint(Write write) {
    return write.hasUpdate() && Writes.name(write).contains(".range.");
  }
}
