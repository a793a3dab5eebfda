package io.github.emberway.internal.expression;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import dev.cel.common.ast.CelConstant;
import io.github.emberway.internal.celruntime.CelValues;
import io.github.emberway.internal.pattern.EpochNumbers;
import io.github.emberway.internal.pattern.MisorderedTexts;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Values that a function takes in another way than its caller expects.
 *
 * @param clause follows the call in a warning
 */
record Misreading(Predicate<Object> of, String clause) {
  private static final ImmutableList<Misreading> SORTS_AS_TEXT =
      Stream.of(MisorderedTexts.values())
          .map(
              kind ->
                  new Misreading(
                      value ->
                          MisorderedTexts.of(sortKeys(value, String.class))
                              .equals(Optional.of(kind)),
                      kind.clause()))
          .collect(ImmutableList.toImmutableList());

  private static final Misreading MIXES_UNITS =
      new Misreading(
          value ->
              EpochNumbers.mixUnits(sortKeys(value, Number.class).mapToDouble(Number::doubleValue)),
          EpochNumbers.MIXED);

  private static final Misreading CUTS_OFF =
      new Misreading(
          value -> value instanceof Double n && isWithinAHair(1 - Math.abs(n % 1)),
          "cuts off a number that falls just short of an integer, as 19.99 * 100 does of 1999. Use"
              + " round().");

  static final Misreading KEEPS_NULL =
      new Misreading(
          value ->
              value instanceof Optional<?> optional
                  && optional.filter(CelValues::isNull).isPresent(),
          "meets null, which counts as a value and so is not replaced. To fall back from null too,"
              + " use coalesce().");

  static final Misreading CUTS_BEFORE_SCALING =
      new Misreading(
          Misreading::hasAFraction,
          "cuts off a fraction before the multiplication, so 19.99 counts as 19 or 20. Multiply"
              + " double() of it, and round the result.");

  static final Misreading LEAVES_OUT_INTEGERS =
      new Misreading(
          value -> value instanceof Long,
          "is compared with double, and meets an integer. JavaScript stores 20.0 as one. For all"
              + " numbers, write type(x) in [int, double].");

  static final Misreading NOT_FINITE =
      new Misreading(
          value -> value instanceof Double number && !Double.isFinite(number),
          "gives NaN or an infinity. Does it divide a double by zero?");

  static final Misreading FAR_AHEAD =
      new Misreading(
          value -> value instanceof Instant time && time.atZone(ZoneOffset.UTC).getYear() >= 2060,
          "reads a year of two digits as one from 2060 to 2099. For the last century, put 19 before"
              + " it and use yyyy.");

  static final Misreading EITHER_WAY_ROUND =
      new Misreading(
          value -> true,
          "has patterns that differ only in the order of day and month, so a text such as 03/04"
              + " fits both, and the first decides. Choose the pattern by another field.");

  static final Misreading KEEPS_SPACES =
      new Misreading(
          value ->
              value instanceof List<?> parts
                  && parts.stream()
                      .skip(1)
                      .limit(ExpressionWatch.MOST_LOOKED_AT)
                      .anyMatch(part -> part instanceof String text && text.startsWith(" ")),
          "meets a space after its separator, and leaves that in the next part. Add"
              + " .map(part, part.trim()).");

  static final Misreading LEAVES_OUT_FRACTIONS =
      new Misreading(
          Misreading::hasAFraction,
          "is compared with int, and meets a number with a fraction. For all numbers, write type(x)"
              + " in [int, double].");

  static final Misreading NO_EPOCH_TIME =
      new Misreading(
          value -> value instanceof Instant,
          "gives only the part below a second. For the milliseconds since 1970, add int(t) *"
              + " 1000.");

  static final Misreading SECOND_OF_THE_MINUTE =
      new Misreading(
          value -> value instanceof Instant,
          "gives only the second of the minute, from 0 to 59. For the seconds since 1970, use"
              + " int().");

  /** Of what `split` gives. */
  static final Misreading ANY_EMPTY_PART =
      new Misreading(
          value -> value instanceof List<?> parts && parts.contains(""),
          "gives an empty part, as it does of an empty text or of two separators in a row. Add"
              + " .filter(part, part != '').");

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
              "double",
              new Misreading(
                  Misreading::isTooLongForADouble,
                  "changes the last digits of a whole number that has more than 15. Use int() for"
                      + " such a number, or keep it a text."))
          .put("int", CUTS_OFF)
          .put(
              "math.floor",
              new Misreading(
                  value -> value instanceof Double n && isWithinAHair(Math.ceil(n) - n),
                  "meets a number that falls just short of an integer, as 19.99 * 100 does of"
                      + " 1999. Use round()."))
          .put(
              "math.ceil",
              new Misreading(
                  value -> value instanceof Double n && isWithinAHair(n - Math.floor(n)),
                  "meets a number that is just past an integer, as 1.1 * 100 is past 110. Use"
                      + " round()."))
          .put("math.trunc", CUTS_OFF)
          .putAll("sort", SORTS_AS_TEXT)
          .putAll("lists.@sortByAssociatedKeys", SORTS_AS_TEXT)
          .put("sort", MIXES_UNITS)
          .put("lists.@sortByAssociatedKeys", MIXES_UNITS)
          .put("math.@max", MIXES_UNITS)
          .put("math.@min", MIXES_UNITS)
          .build();

  static Misreading ofARepeatedPart(String part) {
    return new Misreading(
        value -> value instanceof String path && path.indexOf(part) != path.lastIndexOf(part),
        "replaces more than one part of a path, perhaps within an id. To replace only the first,"
            + " give it 1 as a third argument.");
  }

  /**
   * For a `split` of which one part is taken. That of an empty text is as empty as it should be.
   */
  static Misreading ofAnEmptyPart(CelConstant index) {
    long place = index.getKind() == CelConstant.Kind.INT64_VALUE ? index.int64Value() : -1;
    return new Misreading(
        value ->
            value instanceof List<?> parts
                && place >= 0
                && parts.size() > Math.max(1, place)
                && "".equals(parts.get((int) place)),
        "gives an empty part where one is taken, as it does of a separator at an end or of two in a"
            + " row. Put .filter(part, part != '') after it.");
  }

  private static boolean isTooLongForADouble(Object value) {
    String digits = value instanceof Long || value instanceof String ? value.toString() : "";
    return digits.length() > 15
        && digits.matches("-?\\d{16,100}")
        && new BigDecimal(digits).compareTo(new BigDecimal(Double.parseDouble(digits))) != 0;
  }

  private static boolean isWithinAHair(double gap) {
    return gap > 0 && gap < 1e-6;
  }

  private static <T> Stream<T> sortKeys(Object value, Class<T> type) {
    return value instanceof List<?> list
        ? list.stream()
            .limit(ExpressionWatch.MOST_LOOKED_AT)
            // sortBy is given each key together with its element.
            .map(one -> one instanceof List<?> pair && !pair.isEmpty() ? pair.get(0) : one)
            .filter(type::isInstance)
            .map(type::cast)
        : Stream.empty();
  }

  static boolean hasAFraction(Object value) {
    return value instanceof Double number && number % 1 != 0;
  }
}
