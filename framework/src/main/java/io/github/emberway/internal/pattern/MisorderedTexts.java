package io.github.emberway.internal.pattern;

import com.google.common.collect.Comparators;
import io.github.emberway.internal.value.ValueOrder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kinds of text that a person puts in another order than that of their characters. */
public enum MisorderedTexts {
  NUMBERS("numbers", "9 comes after 10", "Convert them with int() or double()."),
  DATES(
      "dates",
      "the order is wrong unless all start with the year, in one format and zone",
      "Convert them with parseTime()."),
  VERSIONS("versions", "1.9.0 comes after 1.10.0", "Compare their parts as integers.");

  private static final Pattern VERSION =
      Pattern.compile("v\\d{1,9}(\\.\\d{1,9}){0,3}|\\d{1,9}(\\.\\d{1,9}){2,3}");

  private static final Comparator<Iterable<Double>> BY_PARTS =
      Comparators.lexicographical(Comparator.<Double>naturalOrder());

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
        // Of some dates, only the year is known.
        int known = kind == DATES ? Math.min(x.size(), y.size()) : Integer.MAX_VALUE;
        int meant = Integer.signum(BY_PARTS.compare(first(known, x), first(known, y)));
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

  private static List<Double> first(int count, List<Double> all) {
    return all.subList(0, Math.min(count, all.size()));
  }

  private @Nullable List<Double> reading(String text) {
    return switch (this) {
      case NUMBERS -> Optional.ofNullable(ValueOrder.number(text)).map(List::of).orElse(null);
      case DATES -> DateTexts.read(text);
      case VERSIONS ->
          VERSION.matcher(text).matches()
              ? Arrays.stream(text.replace("v", "").split("\\.", -1)).map(Double::valueOf).toList()
              : null;
    };
  }
}
