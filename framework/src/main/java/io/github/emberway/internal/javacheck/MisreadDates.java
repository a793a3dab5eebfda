package io.github.emberway.internal.javacheck;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Holds a time against the text from which it was probably parsed. */
final class MisreadDates {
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

  private MisreadDates() {}

  /** Whether the text starts with too high a day or month, and a lenient parser gives this time. */
  static boolean isRolledOver(String text, Instant time) {
    List<Reading> fitting = readings(text).stream().filter(one -> one.isOn(time)).toList();
    return !fitting.isEmpty() && fitting.stream().noneMatch(Reading::exists);
  }

  /** Whether the text starts with a date with a full year, and the time is on no such day. */
  static boolean isAnotherDay(String text, Instant time) {
    List<Reading> all = readings(text);
    return all.stream().anyMatch(one -> one.year() >= 1_000 && one.exists())
        && all.stream().noneMatch(one -> one.isOn(time));
  }

  private static List<Reading> readings(String text) {
    if (text.isEmpty() || !Character.isDigit(text.charAt(0))) {
      return List.of();
    }
    Matcher date = DATE.matcher(text);
    if (!date.lookingAt()) {
      return List.of();
    }
    int first = Integer.parseInt(date.group(1));
    int second = Integer.parseInt(date.group(2));
    int third = Integer.parseInt(date.group(3));
    return List.of(
        new Reading(first, second, third),
        new Reading(third, second, first),
        new Reading(third, first, second));
  }
}
