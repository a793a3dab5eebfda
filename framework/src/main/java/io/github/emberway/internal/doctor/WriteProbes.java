package io.github.emberway.internal.doctor;

import static io.github.emberway.internal.doctor.ProbeOutcome.require;
import static io.github.emberway.internal.doctor.ProbeOutcome.requireConflict;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import com.google.protobuf.Timestamp;
import io.github.emberway.internal.rpc.Page;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.value.Diff;
import io.github.emberway.internal.value.Transforms;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The probes of guards and commits. */
final class WriteProbes {
  private static final ByteString ALONE = ByteString.EMPTY;
  private static final Map<String, Value> NINE = Map.of("n", Values.of(9));

  private WriteProbes() {}

  static void staleGuard(Scratch scratch) {
    Document stale = scratch.create("writes/stale");
    Document current = scratch.put(stale.getName(), 1);
    requireConflict(scratch.refusal(ALONE, change(stale)), "an update of a changed document");
    requireConflict(
        scratch.refusal(ALONE, Writes.guarded(Writes.delete(stale.getName()), stale)),
        "a delete of a changed document");
    scratch.rpc().commitRepeatable(Writes.delete(stale.getName()));
    requireConflict(scratch.refusal(ALONE, change(current)), "an update of a deleted document");
    scratch.put(stale.getName(), 1);
    requireConflict(
        scratch.refusal(ALONE, change(current)),
        "an update of a document that was deleted and made anew");
  }

  static void createGuard(Scratch scratch) {
    String name = scratch.reserve(List.of("writes/created")).get(0);
    Write create = change(Writes.absent(name));
    scratch.rpc().commit(List.of(create), ALONE);
    requireConflict(scratch.refusal(ALONE, create), "a second create");
  }

  static void atomicCommit(Scratch scratch) {
    Document first = scratch.create("writes/first");
    Document last = scratch.create("writes/last");
    Document stale = scratch.create("writes/between");
    scratch.put(stale.getName(), 1);
    Optional<RpcException> refusal =
        scratch.refusal(ALONE, change(first), change(stale), change(last));
    require(
        Stream.of(first, last).allMatch(one -> scratch.get(one.getName()).equals(one)),
        "part of a commit with a stale guard has landed");
    requireConflict(refusal, "a commit with a stale guard");
    scratch.rpc().commit(List.of(change(first), change(last)), ALONE);
    require(
        Stream.of(first, last)
            .allMatch(one -> scratch.get(one.getName()).getFieldsMap().equals(NINE)),
        "part of an accepted commit has not landed");
  }

  static void newVersion(Scratch scratch) {
    Document before = scratch.create("versions/one");
    Timestamp version =
        scratch.rpc().commit(List.of(change(before)), ALONE).getWriteResults(0).getUpdateTime();
    require(
        Values.instant(version).isAfter(Values.instant(before.getUpdateTime())),
        "the version did not rise");
    require(
        scratch.get(before.getName()).getUpdateTime().equals(version),
        "a read showed another version");
    List<Document> found =
        scratch
            .rpc()
            .all(Queries.select(Queries.collection(scratch.name("versions")), Set.of()))
            .documents();
    require(
        Lists.transform(found, Document::getUpdateTime).equals(List.of(version)),
        "a query showed another version");
  }

  static void emptyWrite(Scratch scratch) {
    Document before = scratch.create("writes/empty");
    Write empty = Writes.guarded(Writes.patch(before.getName(), Map.of()), before);
    scratch.rpc().commit(List.of(empty), ALONE);
    require(scratch.get(before.getName()).equals(before), "it changed the document or its version");
    scratch.put(before.getName(), 1);
    requireConflict(scratch.refusal(ALONE, empty), "such a write to a changed document");
  }

  static void fieldMask(Scratch scratch) {
    String name = scratch.reserve(List.of("writes/mask")).get(0);
    Value one = Values.of(1);
    scratch
        .rpc()
        .commitRepeatable(
            Writes.put(
                name, Map.of("n", one, "m", Values.map(Map.of("a.b", one, "c", one, "d", one)))));
    Map<String, Value> wanted =
        Map.of("n", one, "m", Values.map(Map.of("a.b", Values.of(2), "d", one)));
    scratch.rpc().commit(List.of(requireNonNull(Diff.between(scratch.get(name), wanted))), ALONE);
    require(scratch.get(name).getFieldsMap().equals(wanted), "the document came out otherwise");
  }

  static void transactionGuard(Scratch scratch) {
    RpcClient rpc = scratch.rpc();
    Document stale = scratch.create("writes/locked");
    scratch.put(stale.getName(), 1);
    ByteString refused = rpc.begin(false);
    Optional<RpcException> refusal = scratch.refusal(refused, change(stale));
    rpc.rollback(refused);
    requireConflict(refusal, "an update of a changed document");
    ByteString transaction = rpc.begin(false);
    Document read = rpc.get(List.of(stale.getName()), null, transaction, Long.MAX_VALUE).last();
    rpc.commit(List.of(change(read)), transaction);
  }

  static void serverTime(Scratch scratch) {
    List<String> names = scratch.reserve(List.of("writes/time1", "writes/time2"));
    scratch
        .rpc()
        .commit(
            names.stream()
                .map(
                    name ->
                        requireNonNull(
                            Diff.between(
                                Writes.absent(name), Map.of("at", Transforms.SERVER_TIMESTAMP))))
                .toList(),
            ALONE);
    Page read = scratch.rpc().get(names, null, ALONE, Long.MAX_VALUE);
    require(
        read.documents().stream().map(Document::getFieldsMap).distinct().count() == 1,
        "two server timestamps of one commit differ");
    Instant written = Values.instant(read.last().getUpdateTime());
    Instant stamped =
        Values.instant(read.last().getFieldsOrDefault("at", Values.NULL).getTimestampValue());
    require(
        Duration.between(stamped, written).abs().toMinutes() == 0,
        "a server timestamp is far from its commit's time");
    Duration since = Duration.between(written, Values.instant(read.readTime()));
    require(
        !since.isNegative() && since.toMinutes() == 0,
        "the time of a read is far from that of the commit before it");
  }

  private static Write change(Document read) {
    return Writes.guarded(Writes.patch(read.getName(), NINE), read);
  }
}
