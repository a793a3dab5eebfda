package io.github.emberway.internal.expression;

import com.google.common.collect.ImmutableListMultimap;
import io.github.emberway.internal.celruntime.CelValues;
import io.github.emberway.internal.value.ValueOrder;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/**
 * Values that a function takes in another way than its caller expects.
 *
 * @param clause follows the call in a warning
 */
record Misreading(Predicate<Object> of, String clause) {
  private static final Misreading SORTS_NUMBERS_AS_TEXT =
      new Misreading(
          value ->
              value instanceof List<?> list
                  && ValueOrder.differsAsNumbers(
                      list.stream()
                          .limit(ExpressionWatch.MOST_LOOKED_AT)
                          // sortBy is given each key together with its element.
                          .map(
                              one ->
                                  one instanceof List<?> pair && !pair.isEmpty()
                                      ? pair.get(0)
                                      : one)
                          .filter(String.class::isInstance)
                          .map(String.class::cast)),
          "orders texts that read as numbers, and as a text 9 comes after 10. Convert them with"
              + " int() or double().");

  /** By function. The seconds from 1973 to 2286 are milliseconds of early 1970. */
  static final ImmutableListMultimap<String, Misreading> OF_THE_FIRST_ARGUMENT =
      ImmutableListMultimap.<String, Misreading>builder()
          .put(
              "timestampFromMillis",
              new Misreading(
                  value ->
                      value instanceof Number n && n.doubleValue() >= 1e8 && n.doubleValue() < 1e10,
                  "gives a time in early 1970. If the number counts seconds, multiply it by 1000."))
          .put(
              "timestamp",
              new Misreading(
                  value -> value instanceof Long n && n > 0 && n < 100_000_000,
                  "takes an integer for seconds, and gives a time before 1974. For a date such as"
                      + " 20240105, use parseTime on its text."))
          .put(
              "getMilliseconds",
              new Misreading(
                  value -> value instanceof Duration time && time.abs().toSeconds() > 0,
                  "gives only the part below a second. For the total, add getSeconds() * 1000."))
          .put(
              "string",
              new Misreading(
                  value -> value instanceof CelValues.Reference to && !to.root().isEmpty(),
                  "meets a reference into another database, and gives only its path. ref() of that"
                      + " points into this one."))
          .put(
              "string",
              new Misreading(
                  value -> value instanceof Double n && n.toString().matches(".*(\\.0|E.*)"),
                  "meets a double, and gives a text such as 7.0 or 1.0E7. For plain digits, convert"
                      + " it with round() first."))
          .put(
              "int",
              new Misreading(
                  value -> value instanceof Double n && Math.abs(n % 1) > 1 - 1e-6,
                  "cuts off a number that falls just short of an integer, as 19.99 * 100 does of"
                      + " 1999. Use round()."))
          .put("sort", SORTS_NUMBERS_AS_TEXT)
          .put("lists.@sortByAssociatedKeys", SORTS_NUMBERS_AS_TEXT)
          .build();
}
