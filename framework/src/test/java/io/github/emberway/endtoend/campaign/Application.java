package io.github.emberway.endtoend.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.FieldValue;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The live application, and the model: it remembers each of its writes that was accepted. */
final class Application implements AutoCloseable {
  static final int ITEMS = 70;
  static final int ORDERS = 25;
  private static final long STEP = 1_000;

  private final TestDatabase db;
  private final Random random;
  private final Map<String, Long> writes = new ConcurrentHashMap<>();
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();

  Application(TestDatabase db, long seed) {
    this.db = db;
    this.random = new Random(seed);
    db.load(
        paths()
            .collect(
                Collectors.toMap(
                    path -> path,
                    path -> Map.of("n", Values.of(0), "log", Values.strings(List.of())))));
    clock.scheduleAtFixedRate(() -> write("items/" + ITEMS / 2), 0, 50, TimeUnit.MILLISECONDS);
    clock.scheduleAtFixedRate(
        () ->
            write(
                random.nextInt(3) == 0
                    ? "orders/" + random.nextInt(ORDERS)
                    : "items/" + random.nextInt(ITEMS / 2)),
        0,
        15,
        TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    Threads.finish(clock);
  }

  void assertMigrated() {
    Map<String, Map<String, Value>> contents = db.contents();
    assertThat(contents.keySet())
        .as("which documents exist")
        .hasSameElementsAs(paths().map(path -> path.replace("orders/", "moved/")).toList());
    paths()
        .forEach(
            path ->
                check(
                    path,
                    contents.get(path.replace("orders/", "moved/")),
                    List.of(path.startsWith("items/") ? 1L : 0L)));
  }

  /** Undo leaves a field alone that the application wrote after the migration did. */
  void assertUndone() {
    Map<String, Map<String, Value>> contents = db.contents();
    assertThat(contents.keySet()).as("which documents exist").hasSameElementsAs(paths().toList());
    paths()
        .forEach(
            path ->
                check(
                    path,
                    contents.get(path),
                    path.startsWith("items/") && writes.containsKey(path)
                        ? List.of(0L, 1L)
                        : List.of(0L)));
  }

  private void check(String path, Map<String, Value> fields, List<Long> timesApplied) {
    long n = fields.get("n").getIntegerValue();
    long marks = Values.elements(fields.get("log")).stream().filter(Value::hasStringValue).count();
    long accepted = writes.getOrDefault(path, 0L);
    assertThat(List.of(n % STEP, marks))
        .as("how often %s was migrated", path)
        .isSubsetOf(timesApplied);
    assertThat(List.of(n / STEP, Values.elements(fields.get("log")).size() - marks))
        .as("the application's writes to %s", path)
        .containsOnly(accepted);
  }

  private void write(String path) {
    try {
      TestDatabase.get(
          db.client()
              .document(path)
              .update(
                  "n",
                  FieldValue.increment(STEP),
                  "log",
                  FieldValue.arrayUnion(writes.getOrDefault(path, 0L))));
      writes.merge(path, 1L, Long::sum);
    } catch (RuntimeException movedAway) {
      // It was refused, so it does not count.
    }
  }

  private static Stream<String> paths() {
    return Stream.concat(
        IntStream.range(0, ITEMS).mapToObj(i -> "items/" + i),
        IntStream.range(0, ORDERS).mapToObj(i -> "orders/" + i));
  }
}
