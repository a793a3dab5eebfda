package io.github.emberway.internal.doctor;

import static io.github.emberway.internal.doctor.ProbeOutcome.requireKind;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.Precondition;
import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.grpc.Status;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** The probes of the errors that the engine tells apart by their words. */
final class ErrorProbes {
  private ErrorProbes() {}

  static void endedTransaction(Scratch scratch) {
    Document document = scratch.create("errors/ended");
    ByteString transaction = scratch.rpc().begin(false);
    scratch.rpc().rollback(transaction);
    RpcException refusal =
        scratch
            .refusal(transaction, Writes.patch(document.getName(), Map.of()))
            .orElseThrow(() -> ProbeOutcome.unknown("this database accepts it"));
    requireKind(refusal, refusal.isConflict());
  }

  static void largeDocument(Scratch scratch) {
    String name = scratch.reserve(List.of("errors/large")).get(0);
    Value half = Values.bytes(new byte[530_000]);
    RpcException refusal =
        scratch
            .refusal(ByteString.EMPTY, Writes.put(name, Map.of("a", half, "b", half)))
            .orElseThrow(() -> ProbeOutcome.unknown("this database accepts it"));
    requireKind(
        refusal, refusal.isRejection() && refusal.limit().equals(Optional.of(Limits.TOO_LARGE)));
  }

  /**
   * Each write has a guard that fails, so that the commit costs nothing where it is not too big.
   */
  static void largeCommit(Scratch scratch) {
    Map<String, Value> fields = Map.of("a", Values.bytes(new byte[1_000_000]));
    Write[] writes =
        scratch.reserve(IntStream.range(0, 12).mapToObj(i -> "errors/many" + i).toList()).stream()
            .map(
                name ->
                    Writes.put(name, fields).toBuilder()
                        .setCurrentDocument(Precondition.newBuilder().setExists(true))
                        .build())
            .toArray(Write[]::new);
    RpcException refusal =
        scratch
            .refusal(ByteString.EMPTY, writes)
            .filter(e -> e.code() != Status.Code.NOT_FOUND)
            .orElseThrow(() -> ProbeOutcome.unknown("this database took 12 MB"));
    if (refusal.code() == Status.Code.DEADLINE_EXCEEDED) {
      throw ProbeOutcome.unknown("sending 12 MB took too long");
    }
    requireKind(refusal, refusal.isRejection());
  }

  static void missingIndex(Scratch scratch) {
    Filter filter = Filters.of(FieldName.of("n"), FieldFilter.Operator.EQUAL, Values.of(0));
    try {
      scratch
          .rpc()
          .all(
              Queries.edit(
                  Queries.group(scratch.rpc().root(), ReadProbes.GROUP),
                  query -> query.setWhere(filter)));
    } catch (RpcException refusal) {
      requireKind(refusal, refusal.isMissingIndex());
      return;
    }
    throw ProbeOutcome.unknown(
        "this database answers without one, as emulators and the Enterprise edition do");
  }
}
