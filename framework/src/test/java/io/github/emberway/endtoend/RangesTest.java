package io.github.emberway.endtoend;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.firestore.v1.CommitRequest;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.sandbox.Sandbox;
import io.github.emberway.internal.value.Values;
import io.github.emberway.internal.value.Writes;
import io.github.emberway.testing.FaultProxy;
import io.github.emberway.testing.Project;
import io.github.emberway.testing.TestDatabase;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On the sandbox, because the emulator is slow with this many documents. */
@Tag("slow")
class RangesTest {
  private static final int COUNT = 8_000;
  private static final String LETTERS =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

  @ParameterizedTest
  @ValueSource(strings = {"auto", "counter", "uuid", "mail", "group", "unicode"})
  void anyKindOfIdIsSharedOutAndCovered(String kind) throws Exception {
    try (Sandbox sandbox = Sandbox.inMemory();
        Project project = new Project(new TestDatabase(sandbox.listen()))) {
      Random random = new Random(1);
      Map<String, Map<String, Value>> documents = new HashMap<>();
      IntStream.range(0, COUNT)
          .forEach(i -> documents.put(path(kind, i, random), Map.of("n", Values.of(0))));
      project.db().load(documents);
      FaultProxy proxy = project.db().proxy();
      project.write(
          "V1__add.yaml",
          "steps: [{%s: items, derive: {n: doc.n + 1}}]"
              .formatted(kind.equals("group") ? "collectionGroup" : "collection"));

      project.configure(proxy).batchSize(50).concurrency(8).load().migrate();

      assertThat(project.db().contents().values())
          .hasSize(COUNT)
          .containsOnly(Map.of("n", Values.of(1)));
      Map<String, Integer> byRange = new HashMap<>();
      proxy
          .requests(CommitRequest.class)
          .forEach(
              commit ->
                  byRange.merge(
                      Writes.name(commit.getWrites(0)),
                      FaultProxy.dataPaths(commit).size(),
                      Integer::sum));
      assertThat(Collections.max(byRange.values()))
          .as("the largest range of %s", byRange.values())
          .isLessThan(COUNT / 3);
    }
  }

  private static String path(String kind, int number, Random random) {
    String auto =
        random
            .ints(20, 0, LETTERS.length())
            .mapToObj(i -> LETTERS.substring(i, i + 1))
            .collect(joining());
    return switch (kind) {
      case "auto" -> "items/" + auto;
      case "counter" -> String.format("items/user_%07d", number);
      case "uuid" -> "items/" + new UUID(random.nextLong(), random.nextLong());
      case "mail" ->
          "items/"
              + List.of("ann", "anna", "bo", "maria", "mario", "zed").get(random.nextInt(6))
              + "."
              + number
              + "@example.com";
      case "group" -> "shops/shop" + number % 7 + "/items/" + auto;
      default ->
          "items/"
              + List.of("😀", "😁", "é", "中", "\uffee", "__id").get(number % 6)
              + number
              + (number % 6 == 5 ? "__" : "");
    };
  }
}
