package io.github.emberway.internal.value;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kinds of text that a person puts in another order than that of their characters. */
public enum MisorderedTexts {
  NUMBERS("numbers", "9 comes after 10", "Convert them with int() or double()."),
  DATES("dates", "31.01.2023 comes after 01.01.2024", "Convert them with parseTime()."),
  VERSIONS("versions", "1.9.0 comes after 1.10.0", "Compare their parts as integers.");

  private static final Pattern YEAR_LAST =
      Pattern.compile("\\d\\d?[./-]\\d\\d?[./-](\\d{4})(\\D.{0,30})?");
  private static final Pattern VERSION =
      Pattern.compile("v\\d{1,9}(\\.\\d{1,9}){0,3}|\\d{1,9}(\\.\\d{1,9}){2,3}");

  private final String things;
  private final String example;
  private final String remedy;

  MisorderedTexts(String things, String example, String remedy) {
    this.things = things;
    this.example = example;
    this.remedy = remedy;
  }

  /** Whether the text reads as any of these. */
  public static boolean mayInclude(String text) {
    return Stream.of(values()).anyMatch(kind -> kind.reading(text) != null);
  }

  /** Empty unless both are of one kind, and are then in another order. */
  public static Optional<MisorderedTexts> of(String a, String b) {
    for (MisorderedTexts kind : values()) {
      List<Double> x = kind.reading(a);
      List<Double> y = x == null ? null : kind.reading(b);
      if (x != null && y != null) {
        int meant = Integer.signum(ValueOrder.compareLists(x, y, Double::compare));
        // Of a date, only the year is known for sure.
        boolean differs = meant != Integer.signum(a.compareTo(b)) && (kind != DATES || meant != 0);
        return differs ? Optional.of(kind) : Optional.empty();
      }
    }
    return Optional.empty();
  }

  /** The same for any two of these texts that are neighbours in their order. */
  public static Optional<MisorderedTexts> of(Stream<String> texts) {
    List<String> sorted = texts.sorted().toList();
    return IntStream.range(1, sorted.size())
        .boxed()
        .flatMap(i -> of(sorted.get(i - 1), sorted.get(i)).stream())
        .findFirst();
  }

  /** Such as "9 comes after 10". */
  public String example() {
    return example;
  }

  /** Follows an expression in a warning. */
  public String clause() {
    return "orders texts that read as " + things + ", and as a text " + example + ". " + remedy;
  }

  private @Nullable List<Double> reading(String text) {
    return switch (this) {
      case NUMBERS -> Optional.ofNullable(ValueOrder.number(text)).map(List::of).orElse(null);
      case DATES -> {
        Matcher date = YEAR_LAST.matcher(text);
        yield date.matches() ? List.of(Double.valueOf(date.group(1))) : null;
      }
      case VERSIONS ->
          VERSION.matcher(text).matches()
              ? Arrays.stream(text.replace("v", "").split("\\.", -1)).map(Double::valueOf).toList()
              : null;
    };
  }
}
