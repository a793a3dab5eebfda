package io.github.emberway.internal.javacheck;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells the time that a lenient parser makes of a date with too high a day or month. */
final class RolledOverDates {
  private static final Pattern DATE =
      Pattern.compile("(\\d{1,4})[./-](\\d\\d?)[./-](\\d{1,4})(?!\\d)");

  /** Any time of the day, in any zone, lies this near to its noon in UTC. */
  private static final Duration SAME_DAY = Duration.ofHours(26);

  private record Reading(int year, int month, int day) {
    LocalDate lenient() {
      return LocalDate.of(year, 1, 1).plusMonths(month - 1L).plusDays(day - 1L);
    }

    boolean exists() {
      return lenient().getMonthValue() == month && lenient().getDayOfMonth() == day;
    }

    boolean isOn(Instant time) {
      return Duration.between(lenient().atTime(12, 0).toInstant(ZoneOffset.UTC), time)
              .abs()
              .compareTo(SAME_DAY)
          <= 0;
    }
  }

  private RolledOverDates() {}

  /** Whether the text starts with such a date, and no proper reading of it gives this time. */
  static boolean gives(String text, Instant time) {
    if (text.isEmpty() || !Character.isDigit(text.charAt(0))) {
      return false;
    }
    Matcher date = DATE.matcher(text);
    if (!date.lookingAt()) {
      return false;
    }
    int first = Integer.parseInt(date.group(1));
    int second = Integer.parseInt(date.group(2));
    int third = Integer.parseInt(date.group(3));
    List<Reading> fitting =
        List.of(
                new Reading(first, second, third),
                new Reading(third, second, first),
                new Reading(third, first, second))
            .stream()
            .filter(one -> one.isOn(time))
            .toList();
    return !fitting.isEmpty() && fitting.stream().noneMatch(Reading::exists);
  }
}
