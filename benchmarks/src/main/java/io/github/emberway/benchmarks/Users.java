package io.github.emberway.benchmarks;

import com.google.common.collect.ImmutableList;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;

/** Makes the documents: 15 fields and about 1 KB each, with one of several kinds of id. */
enum Users {
  AUTO_IDS,
  COUNTERS,
  ADDRESSES,
  UUIDS,
  GROUP;

  static final String LETTERS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

  private static final ImmutableList<String> NAMES =
      ImmutableList.of(
          "ana", "anna", "bo", "chidi", "farah", "jose", "maria", "mario", "mei", "noor", "zoe");

  private static final ImmutableList<Value> NOTES =
      IntStream.range(0, 50_000)
          .mapToObj(i -> Values.of(text(new Random(i), 90)))
          .collect(ImmutableList.toImmutableList());

  String path(int number) {
    Random random = new Random(number * 0x9E3779B97F4A7C15L);
    return switch (this) {
      case AUTO_IDS -> "users/" + text(random, 20);
      case COUNTERS -> String.format(Locale.ROOT, "users/user_%07d", number);
      case ADDRESSES -> "users/" + name(random) + "." + name(random) + number + "@example.com";
      case UUIDS -> "users/" + new UUID(random.nextLong(), random.nextLong());
      case GROUP ->
          "teams/"
              + text(new Random(number % 1000 * 0x9E3779B97F4A7C15L), 20)
              + "/users/"
              + text(random, 20);
    };
  }

  static Map<String, Value> fields(int number) {
    Random random = new Random(number);
    Map<String, Value> fields =
        new HashMap<>(
            Map.of(
                "firstName",
                Values.of(name(random)),
                "lastName",
                Values.of(name(random) + number),
                "age",
                Values.of(18L + random.nextInt(60)),
                "score",
                Values.of(random.nextDouble()),
                "active",
                Values.of(random.nextBoolean()),
                "joined",
                Values.of(Instant.ofEpochSecond(1_600_000_000L + number)),
                "tags",
                Values.strings(List.of("new", "mobile", "trial")),
                "address",
                Values.map(Map.of("city", Values.of("Oslo"), "zip", Values.of("0150")))));
    IntStream.range(0, 7)
        .forEach(i -> fields.put("note" + i, NOTES.get(random.nextInt(NOTES.size()))));
    return fields;
  }

  private static String name(Random random) {
    return NAMES.get(random.nextInt(NAMES.size()));
  }

  private static String text(Random random, int length) {
    char[] text = new char[length];
    for (int i = 0; i < length; i++) {
      text[i] = LETTERS.charAt(random.nextInt(LETTERS.length()));
    }
    return new String(text);
  }
}
