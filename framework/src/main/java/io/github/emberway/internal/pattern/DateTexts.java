package io.github.emberway.internal.pattern;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Guesses at the time that a text of an unknown format stands for. It serves only warnings. */
final class DateTexts {
  private static final int LONGEST = 80;
  private static final String TIME =
      "(?:[T ,]++(?<h>\\d\\d?):(?<min>\\d\\d)(?::(?<s>\\d\\d)[.\\d]*+)?"
          + " ?(?<zone>Z|[+-]\\d\\d:?\\d\\d)?)?";
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(?<y>\\d{4})[./-](?<m>\\d\\d?)[./-](?<d>\\d\\d?)" + TIME);
  private static final Pattern DAY_FIRST =
      Pattern.compile("(?<d>\\d\\d?)\\.(?<m>\\d\\d?)\\.(?<y>\\d{4})" + TIME);

  /** With the month's name, or with day and month in either order. */
  private static final Pattern YEAR_LAST =
      Pattern.compile(
          "(?:\\d\\d?[./-]\\d\\d?[./-]|(?:\\w{3,9},? )?(?:\\d\\d? MONTH|MONTH \\d\\d?,?) )(?<y>\\d{4})(?:\\D.*)?"
              .replace("MONTH", "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*+"));

  private DateTexts() {}

  /** Its year, and if that much is known its second since 1970. Null if it is no date. */
  static @Nullable List<Double> read(String text) {
    if (text.length() > LONGEST) {
      return null;
    }
    for (Pattern format : List.of(YEAR_FIRST, DAY_FIRST)) {
      Matcher date = format.matcher(text);
      if (date.matches()) {
        return inFull(date);
      }
    }
    Matcher date = YEAR_LAST.matcher(text);
    return date.matches() ? List.of((double) part(date, "y")) : null;
  }

  private static @Nullable List<Double> inFull(Matcher date) {
    try {
      long second =
          LocalDateTime.of(
                  part(date, "y"),
                  part(date, "m"),
                  part(date, "d"),
                  part(date, "h"),
                  part(date, "min"),
                  part(date, "s"))
              .toEpochSecond(ZoneOffset.of(Objects.requireNonNullElse(date.group("zone"), "Z")));
      int year = LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC).getYear();
      return List.of((double) year, (double) second);
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static int part(Matcher date, String group) {
    return Integer.parseInt(Objects.requireNonNullElse(date.group(group), "0"));
  }
}
