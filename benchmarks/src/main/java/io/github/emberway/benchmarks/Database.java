package io.github.emberway.benchmarks;

import com.google.cloud.firestore.Firestore;
import com.google.common.collect.Lists;
import com.google.firestore.v1.Document;
import com.google.firestore.v1.Value;
import com.google.firestore.v1.Write;
import com.google.protobuf.ByteString;
import io.github.emberway.internal.rpc.Pager;
import io.github.emberway.internal.rpc.Queries;
import io.github.emberway.internal.rpc.RpcClient;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.internal.sandbox.TrafficListener;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sandbox full of users, on a loopback port, with 30 ms added to every call. */
final class Database implements TrafficListener, AutoCloseable {
  static final String PROJECT = "demo-benchmark";

  /** A server that speaks only gRPC logs a stack trace when it is asked for the Admin API. */
  private static final java.util.logging.Logger CONNECTIONS =
      java.util.logging.Logger.getLogger(
          "io.grpc.netty.shaded.io.grpc.netty.NettyServerTransport.connections");

  static {
    CONNECTIONS.setLevel(java.util.logging.Level.WARNING);
  }

  private final Sandbox sandbox = Sandbox.inMemory();
  private final Firestore client = sandbox.client(PROJECT, "(default)");
  private final RpcClient rpc = new RpcClient(client);
  private final ExecutorService handlers =
      Executors.newFixedThreadPool(
          Runtime.getRuntime().availableProcessors(), Threads.named("handler"));
  private final LongAdder calls = new LongAdder();
  private final LongAdder reads = new LongAdder();
  private final LongAdder writes = new LongAdder();
  private final IntFunction<String> paths;
  private final int size;
  private final String host;

  Database(Users users, int size) {
    this(users::path, size, size, Users::fields);
  }

  /** {@code size} is how many documents the run is to write. */
  Database(
      IntFunction<String> paths, int size, int loaded, IntFunction<Map<String, Value>> fields) {
    this.paths = paths;
    this.size = size;
    load(loaded, fields);
    this.host = sandbox.listen(this, List.of(new Latency(Duration.ofMillis(30), handlers, calls)));
    System.gc();
  }

  int size() {
    return size;
  }

  String host() {
    return host;
  }

  long calls() {
    return calls.sum();
  }

  long reads() {
    return reads.sum();
  }

  long writes() {
    return writes.sum();
  }

  @Override
  public void read(long billed) {
    reads.add(billed);
  }

  @Override
  public void wrote(Document before, Document after, Write write) {
    writes.increment();
  }

  /**
   * Rewrites this many random users, as an application would: not through the port, so not billed.
   */
  void rewrite(int count) {
    rpc.commit(
        ThreadLocalRandom.current()
            .ints(count, 0, size)
            .distinct()
            .mapToObj(
                number ->
                    Writes.patch(
                        rpc.name(paths.apply(number)), Map.of("score", Values.of(Math.random()))))
            .toList(),
        ByteString.EMPTY);
  }

  /** Throws unless every user has the right full name, and still has a field that was not read. */
  void check() {
    long right = 0;
    Pager pager =
        new Pager(
            rpc,
            Queries.select(
                Queries.group(rpc.root(), "users"),
                Stream.of("firstName", "lastName", "fullName", "age")
                    .map(FieldName::of)
                    .collect(Collectors.toSet())));
    while (!pager.isDone()) {
      right +=
          pager.next(5_000, Long.MAX_VALUE).documents().stream()
              .map(Document::getFieldsMap)
              .filter(Database::isRight)
              .count();
    }
    if (right != size) {
      throw new IllegalStateException("Only " + right + " of " + size + " documents are right.");
    }
  }

  /**
   * Throws unless there are as many documents as the run was to write, in or below this collection,
   * that have this field.
   */
  void check(String collection, String field) {
    long found =
        new Pager(rpc, Queries.group(rpc.root(), ""))
            .stream(Long.MAX_VALUE)
                .filter(
                    one ->
                        one.getName().contains("/" + collection + "/") && one.containsFields(field))
                .count();
    if (found != size) {
      throw new IllegalStateException(
          found + " documents are in " + collection + ", and not " + size + ".");
    }
  }

  @Override
  public void close() {
    client.shutdownNow();
    sandbox.close();
    handlers.shutdownNow();
  }

  /** In the order of their names, so that neighbours lie together in memory, as on a real disk. */
  private void load(int count, IntFunction<Map<String, Value>> fields) {
    List<Map.Entry<String, Integer>> byPath =
        IntStream.range(0, count)
            .mapToObj(number -> Map.entry(paths.apply(number), number))
            .sorted(Map.Entry.comparingByKey())
            .toList();
    Lists.partition(byPath, 500).parallelStream()
        .map(
            some ->
                Lists.transform(
                    some, one -> Writes.put(rpc.name(one.getKey()), fields.apply(one.getValue()))))
        .forEach(creations -> rpc.commit(creations, ByteString.EMPTY));
  }

  private static boolean isRight(Map<String, Value> user) {
    Function<String, String> text = field -> user.getOrDefault(field, Values.NULL).getStringValue();
    return user.size() == 4
        && text.apply("fullName").equals(text.apply("firstName") + " " + text.apply("lastName"));
  }
}
