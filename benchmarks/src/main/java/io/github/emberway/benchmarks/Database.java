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
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sandbox full of users, on a loopback port, with 30 ms added to every call. */
final class Database implements TrafficListener, AutoCloseable {
  static final String PROJECT = "demo-benchmark";

  private final Sandbox sandbox = Sandbox.inMemory();
  private final Firestore client = sandbox.client(PROJECT, "(default)");
  private final RpcClient rpc = new RpcClient(client);
  private final ExecutorService handlers =
      Executors.newFixedThreadPool(
          Runtime.getRuntime().availableProcessors(), Threads.named("handler"));
  private final LongAdder calls = new LongAdder();
  private final LongAdder reads = new LongAdder();
  private final LongAdder writes = new LongAdder();
  private final Users users;
  private final int size;
  private final String host;

  Database(Users users, int size) {
    this.users = users;
    this.size = size;
    load();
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
                        rpc.name(users.path(number)), Map.of("score", Values.of(Math.random()))))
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

  @Override
  public void close() {
    client.shutdownNow();
    sandbox.close();
    handlers.shutdownNow();
  }

  /** In the order of their names, so that neighbours lie together in memory, as on a real disk. */
  private void load() {
    List<Map.Entry<String, Integer>> byPath =
        IntStream.range(0, size)
            .mapToObj(number -> Map.entry(users.path(number), number))
            .sorted(Map.Entry.comparingByKey())
            .toList();
    Lists.partition(byPath, 500).parallelStream()
        .map(some -> Lists.transform(some, this::creation))
        .forEach(creations -> rpc.commit(creations, ByteString.EMPTY));
  }

  private Write creation(Map.Entry<String, Integer> user) {
    return Writes.put(rpc.name(user.getKey()), Users.fields(user.getValue()));
  }

  private static boolean isRight(Map<String, Value> user) {
    Function<String, String> text = field -> user.getOrDefault(field, Values.NULL).getStringValue();
    return user.size() == 4
        && text.apply("fullName").equals(text.apply("firstName") + " " + text.apply("lastName"));
  }
}
