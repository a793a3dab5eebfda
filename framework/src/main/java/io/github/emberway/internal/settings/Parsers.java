package io.github.emberway.internal.settings;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.FieldName;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Names;
import io.github.emberway.internal.version.Version;
import java.nio.file.Path;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the text of settings. A parser's exception completes the sentence "It must be ...". */
final class Parsers {
  private static final Pattern DURATION = Pattern.compile("([0-9]{1,9}) ?(ms|s|m|h)");
  private static final Pattern NEXT_PARAM = Pattern.compile(",\\s*(?=[\\w.-]+=)");
  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "ms",
          ChronoUnit.MILLIS,
          "s",
          ChronoUnit.SECONDS,
          "m",
          ChronoUnit.MINUTES,
          "h",
          ChronoUnit.HOURS);

  // Shared, because a cold JVM makes a class for each method reference.
  static final Function<String, Object> FLAG = Parsers::flag;
  static final Function<String, Object> FILE = Parsers::file;
  static final Function<String, Object> PRICE = Parsers::price;

  private Parsers() {}

  static Object id(String text) {
    require(text.matches("[\\w().:-]{1,200}"), "an id made of letters, digits and hyphens");
    return text;
  }

  private static Object file(String text) {
    require(
        !text.isEmpty()
            && !text.startsWith("{")
            && text.length() < 1000
            && text.chars().noneMatch(Character::isISOControl),
        "the path of a file");
    return Path.of(text);
  }

  static Object hostAndPort(String text) {
    Matcher parts = Pattern.compile("(?:[\\w.-]+|\\[[0-9a-fA-F:]+]):([0-9]{1,5})").matcher(text);
    require(
        parts.matches() && Integer.parseInt(parts.group(1)) <= 65_535,
        "a host and a port, such as 127.0.0.1:8080");
    return text;
  }

  static Object reports(String text) {
    list(text)
        .forEach(
            file ->
                require(
                    file(file).toString().matches("(?i).+\\.(json|md|html|txt)"),
                    "a list of files that end in .json, .md, .html or .txt"));
    return list(text);
  }

  static Object fields(String text) {
    try {
      list(text).forEach(FieldName::parse);
    } catch (InvalidDataException e) {
      throw new IllegalArgumentException("a list of field paths, but in one " + e.getMessage(), e);
    }
    return list(text);
  }

  private static Object price(String text) {
    require(
        text.matches("[0-9]{1,6}(\\.[0-9]{1,20})?(E-[0-9])?"), "a number of dollars, such as 0.09");
    return Double.valueOf(text);
  }

  static List<String> list(String text) {
    List<String> items = Splitter.on(',').trimResults().omitEmptyStrings().splitToList(text);
    require(!items.isEmpty(), "a list with at least one entry");
    return items;
  }

  static Object collection(String text) {
    try {
      return Names.collection(text);
    } catch (InvalidDataException e) {
      throw new IllegalArgumentException("a collection's path, but " + e.getMessage(), e);
    }
  }

  static Object target(String text) {
    return text.equalsIgnoreCase("latest") ? "latest" : Version.parse(text);
  }

  private static Object flag(String text) {
    require(text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"), "true or false");
    return Boolean.valueOf(text);
  }

  /** A comma starts the next pair only if a name and "=" follow it, so values can hold commas. */
  static Object params(String text) {
    Map<String, String> params = new TreeMap<>();
    for (String pair : Splitter.on(NEXT_PARAM).split(text)) {
      int equals = pair.indexOf('=');
      require(equals > 0, "pairs such as tenant=acme, separated by commas");
      params.put(pair.substring(0, equals).strip(), pair.substring(equals + 1));
    }
    return params;
  }

  static Function<String, Object> number(int least, int most) {
    return text -> {
      require(
          text.matches("[0-9]{1,18}")
              && Long.parseLong(text) >= least
              && Long.parseLong(text) <= most,
          "a whole number from " + Text.number(least) + " to " + Text.number(most));
      return Integer.valueOf(text);
    };
  }

  static Function<String, Object> duration(Duration least, Duration most, String range) {
    String rule = "a time with its unit, such as 30s or 10m, from " + range;
    return text -> {
      Matcher parts = DURATION.matcher(text.equals("0") ? "0s" : text);
      Duration duration;
      try {
        duration =
            parts.matches()
                ? Duration.of(
                    Long.parseLong(parts.group(1)), requireNonNull(UNITS.get(parts.group(2))))
                : Duration.parse(text);
      } catch (DateTimeParseException e) {
        throw new IllegalArgumentException(rule, e);
      }
      require(duration.compareTo(least) >= 0 && duration.compareTo(most) <= 0, rule);
      return duration;
    };
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw new IllegalArgumentException(rule);
    }
  }
}
