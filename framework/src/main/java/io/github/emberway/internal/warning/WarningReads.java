package io.github.emberway.internal.warning;

import com.google.firestore.v1.Document;
import com.google.firestore.v1.RunQueryRequest;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The few reads behind a warning. A warning is no reason to fail, so a read that is refused finds
 * nothing out.
 *
 * @param rpc the database as the run has left it so far
 * @param stored the same, but in a plan the real database beneath. Asking the sandbox for what lies
 *     between deleted documents would read every one of them
 * @param until documents that were written later are taken not to be there
 */
public record WarningReads(RpcClient rpc, RpcClient stored, Instant until) {
  public WarningReads(RpcClient rpc, RpcClient stored) {
    this(rpc, stored, Instant.MAX);
  }

  WarningReads unchangedSince(Instant time) {
    return new WarningReads(rpc, stored, time);
  }

  static <T> Optional<T> tried(Supplier<T> read) {
    try {
      return Optional.of(read.get());
    } catch (RpcException e) {
      return Optional.empty();
    }
  }

  Optional<List<Document>> first(int count, RunQueryRequest query) {
    return tried(() -> rpc.all(Queries.limit(query, count)).documents())
        .map(found -> found.stream().filter(this::counts).toList());
  }

  List<String> storedNames(int count, RunQueryRequest query) {
    return tried(
            () -> stored.all(Queries.limit(Queries.select(query, Set.of()), count)).documents())
        .orElse(List.of())
        .stream()
        .map(Document::getName)
        .toList();
  }

  Optional<Document> get(String name) {
    return tried(() -> rpc.get(name).last()).filter(Writes::exists).filter(this::counts);
  }

  /** The documents with these full names, with all their fields. */
  List<Document> whole(Collection<String> names) {
    return tried(() -> rpc.get(names, null, ByteString.EMPTY, Long.MAX_VALUE).documents())
        .orElse(List.of());
  }

  /** Those of these full names that a document has. */
  Set<String> existing(List<String> names) {
    return tried(() -> rpc.get(names, Set.of(), ByteString.EMPTY, Long.MAX_VALUE).documents())
        .orElse(List.of())
        .stream()
        .filter(Writes::exists)
        .map(Document::getName)
        .collect(Collectors.toSet());
  }

  boolean exists(String name) {
    return get(name).isPresent();
  }

  private boolean counts(Document document) {
    return !Values.instant(document.getUpdateTime()).isAfter(until);
  }
}
