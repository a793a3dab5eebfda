package io.github.emberway.endtoend.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.firestore.FieldValue;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.rpc.Threads;
import io.github.emberway.internal.value.Values;
import io.github.emberway.testing.TestDatabase;
import java.util.Collections;
import java.util.HashMap;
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
  static final int SHELVES = 3;
  static final int BOOKS = 18;
  static final int CARTS = 8;
  static final int ROWS = 15;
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
                    path ->
                        Map.of(
                            "n",
                            Values.of(0),
                            "log",
                            Values.strings(List.of()),
                            "lines",
                            lines(0)))));
    clock.scheduleAtFixedRate(
        () ->
            write(
                random.nextBoolean()
                    ? book(random.nextInt(BOOKS))
                    : "carts/" + random.nextInt(CARTS)),
        0,
        20,
        TimeUnit.MILLISECONDS);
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
    Map<String, Map<String, Value>> made = new HashMap<>();
    for (int i = 0; i < CARTS; i++) {
      made.put("carts/c" + i + "-0", Map.of("qty", Values.of(1), "carts", Values.of(CARTS)));
      made.put("carts/c" + i + "-1", Map.of("qty", Values.of(1), "carts", Values.of(CARTS)));
      assertThat(contents.get("carts/" + i))
          .as("how often carts/%d was migrated", i)
          .containsEntry("lines", lines(1));
    }
    IntStream.range(0, ROWS).forEach(i -> made.put("towns/" + i, Map.of("at", Values.of(i))));
    assertThat(contents.keySet())
        .as("which documents exist")
        .hasSameElementsAs(
            Stream.concat(paths().map(Application::moved), made.keySet().stream()).toList());
    paths()
        .forEach(
            path ->
                check(
                    path, contents.get(moved(path)), List.of(path.startsWith("items/") ? 1L : 0L)));
    assertThat(contents).containsAllEntriesOf(made);
  }

  /** Undo leaves a field alone that the application wrote after the migration did. */
  void assertUndone() {
    Map<String, Map<String, Value>> contents = db.contents();
    assertThat(contents.keySet()).as("which documents exist").hasSameElementsAs(paths().toList());
    assertThat(contents.values()).allMatch(fields -> lines(0).equals(fields.get("lines")));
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

  private static String moved(String path) {
    return path.replace("orders/", "moved/").replace("shelves/", "racks/");
  }

  private static Value lines(int quantity) {
    return Values.array(Collections.nCopies(2, Values.map(Map.of("qty", Values.of(quantity)))));
  }

  /** The last shelf is missing. */
  private static String book(int number) {
    return "shelves/" + number % (SHELVES + 1) + "/books/" + number;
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
        Map.of("items/", ITEMS, "orders/", ORDERS, "shelves/", SHELVES, "carts/", CARTS)
            .entrySet()
            .stream()
            .flatMap(one -> IntStream.range(0, one.getValue()).mapToObj(i -> one.getKey() + i)),
        IntStream.range(0, BOOKS).mapToObj(Application::book));
  }
}
