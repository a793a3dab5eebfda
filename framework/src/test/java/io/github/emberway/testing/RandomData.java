package io.github.emberway.testing;

import com.google.firestore.v1.StructuredQuery.FieldFilter;
import com.google.firestore.v1.StructuredQuery.Filter;
import com.google.firestore.v1.Value;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.Filters;
import io.github.emberway.internal.value.Values;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Seeded Firestore data, drawn from small pools so that values often meet their equals. */
public final class RandomData {
  public static final List<String> FIELDS = List.of("a", "b", "c", "a.a", "a.b", "`x.y`");

  private static final List<String> KEYS = List.of("a", "b", "c", "x.y", "é `");
  private static final List<String> TEXTS =
      List.of("", "a", "A", "ab", "a b", "é", "\uffee", "😀", "10", "<b>|\n");
  private static final List<Long> INTEGERS =
      List.of(0L, 1L, -1L, 2L, 9007199254740993L, Long.MAX_VALUE, Long.MIN_VALUE);
  private static final List<Double> DOUBLES =
      List.of(
          0.0,
          -0.0,
          1.0,
          1.5,
          -2.5,
          9007199254740992.0,
          Double.NaN,
          Double.POSITIVE_INFINITY,
          Double.NEGATIVE_INFINITY,
          Double.MIN_VALUE);
  private static final List<String> IDS =
      List.of("a", "a-b", "a0", "B", "é", "\uffee", "😀", "__id7__", "__id10__", "z z");
  private static final List<String> TIMES =
      List.of(
          "0001-01-01T00:00:00Z",
          "1969-12-31T23:59:59.999999Z",
          "2021-07-03T10:00:00.123456Z",
          "9999-12-31T23:59:59.999999Z");

  private final Random random;
  private final String root;

  public RandomData(long seed, String root) {
    this.random = new Random(seed * 0x9E3779B97F4A7C15L);
    this.root = root;
  }

  public int below(int bound) {
    return random.nextInt(bound);
  }

  public <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  public <T> List<T> some(int least, int most, Supplier<T> one) {
    return Stream.generate(one).limit(least + below(most - least + 1)).toList();
  }

  public String path() {
    return pick(
            List.of(
                "things/",
                "things/",
                "things/",
                "things/" + pick(IDS) + "/things/",
                "other/" + pick(IDS) + "/things/",
                "other/"))
        + pick(IDS);
  }

  public FieldName field() {
    return FieldName.parse(pick(FIELDS));
  }

  public Map<String, Value> fields() {
    return fields(2);
  }

  public Value value() {
    return value(2, true);
  }

  /** A value that may stand in an array. */
  public Value element() {
    return value(1, false);
  }

  public Value number() {
    return random.nextBoolean()
        ? Values.of((long) pick(INTEGERS))
        : Values.of((double) pick(DOUBLES));
  }

  /** A comparison that the SDK would send. */
  public Filter filter() {
    FieldFilter.Operator operator = FieldFilter.Operator.forNumber(1 + below(10));
    Value operand =
        switch (operator) {
          case IN, NOT_IN, ARRAY_CONTAINS_ANY -> Values.array(some(1, 4, this::element));
          case EQUAL, NOT_EQUAL -> value(1, true);
          default ->
              Stream.generate(() -> value(1, operator != FieldFilter.Operator.ARRAY_CONTAINS))
                  .filter(Filters::isOrdered)
                  .findFirst()
                  .orElseThrow();
        };
    return Filters.of(field(), operator, operand);
  }

  private Map<String, Value> fields(int depth) {
    Map<String, Value> fields = new HashMap<>();
    KEYS.stream()
        .filter(key -> below(depth + 2) > 0 && (depth > 0 || below(2) > 0))
        .forEach(key -> fields.put(key, value(depth, true)));
    return fields;
  }

  private Value value(int depth, boolean mayBeArray) {
    return switch (below(depth == 0 ? 12 : mayBeArray ? 17 : 14)) {
      case 0 -> Values.NULL;
      case 1 -> Values.of(random.nextBoolean());
      case 2, 3, 4, 5 -> number();
      case 6, 7 -> Values.of(pick(TEXTS));
      case 8 -> Values.of(Instant.parse(pick(TIMES)));
      case 9 -> Values.bytes(pick(List.of(new byte[0], new byte[] {1}, new byte[] {-1, 0})));
      case 10 -> Values.reference(root + "/" + path());
      case 11 ->
          !mayBeArray || random.nextBoolean()
              ? Values.geoPoint(below(3) - 1, below(2) * 179.5)
              : Values.vector(some(1, 2, () -> below(3) / 2.0));
      case 12, 13 -> Values.map(fields(depth - 1));
      default -> Values.array(some(0, 4, () -> value(depth - 1, false)));
    };
  }
}
