package io.github.emberway.internal.doctor;

import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.progress.ProgressStore;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.RpcException;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The documents of one run of the probes. They lie below a marker, which lists each of them before
 * it is written, so that a later run can clear up after one that was killed.
 */
final class Scratch {
  private static final String PATHS = "paths";

  /** Absent from a marker that was deleted, and has come back with a patch. */
  private static final String WHOLE = "whole";

  private final RpcClient rpc;
  private final String markers;
  private final String marker;
  private final List<String> paths = new ArrayList<>();

  Scratch(RpcClient rpc, String history) {
    this.rpc = rpc;
    this.markers = history + "/_doctor/" + ProgressStore.COLLECTION;
    this.marker = markers + "/" + ProgressStore.token();
  }

  RpcClient rpc() {
    return rpc;
  }

  /** The full name of a path below the marker. */
  String name(String path) {
    return marker + "/" + path;
  }

  /** Deletes what earlier runs have left, and shows that this one may write. */
  void open() {
    for (Document left : rpc.all(Queries.collection(markers)).documents()) {
      delete(
          left.getName(),
          Lists.transform(
              Values.elements(left.getFieldsOrDefault(PATHS, Values.NULL)), Value::getStringValue));
    }
    rpc.commitRepeatable(Writes.put(marker, Map.of(WHOLE, Values.of(true))));
  }

  /** False if a run that began later has cleared this one's documents away. */
  boolean isUndisturbed() {
    return get(marker).containsFields(WHOLE);
  }

  /** The full names of documents that may now be written. */
  List<String> reserve(List<String> more) {
    paths.addAll(more);
    rpc.commitRepeatable(Writes.patch(marker, Map.of(PATHS, Values.strings(paths))));
    return more.stream().map(this::name).toList();
  }

  /** A new document with the field `n` at 0, as it was read back. */
  Document create(String path) {
    return put(reserve(List.of(path)).get(0), 0);
  }

  Document put(String name, long n) {
    rpc.commitRepeatable(Writes.put(name, Map.of("n", Values.of(n))));
    return get(name);
  }

  Document get(String name) {
    return rpc.get(name).last();
  }

  /** Sends a commit once, and returns the server's refusal, if it was one. */
  Optional<RpcException> refusal(ByteString transaction, Write... writes) {
    try {
      rpc.commit(List.of(writes), transaction);
      return Optional.empty();
    } catch (RpcException e) {
      return Optional.of(e);
    }
  }

  void clear() {
    delete(marker, paths);
  }

  private void delete(String owner, List<String> below) {
    below.forEach(path -> rpc.commitRepeatable(Writes.delete(owner + "/" + path)));
    rpc.commitRepeatable(Writes.delete(owner));
  }
}
