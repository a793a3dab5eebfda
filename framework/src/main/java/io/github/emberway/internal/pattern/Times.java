package io.github.emberway.internal.pattern;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ImmutableMap;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Values;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Reads and writes times by the patterns of {@code java.time}, strictly and in English. */
public final class Times {
  /** Patterns that are valid, and give another date than their author means. */
  private static final ImmutableMap<String, String> SLIPS =
      ImmutableMap.of(
          "[^w]*Y[^w]*",
          "Y is the year of the week. Write yyyy",
          "(?=.*M).*D.*",
          "D is the day of the year. Write dd",
          "[^HhKk]*m[^HhKks]*",
          "m is the minute. Write MM for the month",
          ".*[Hh]:M.*",
          "M is the month. Write mm for the minute",
          "[^aB]*[hK][^aB]*",
          "h is the hour of a 12-hour clock. Write HH, or add `a` for AM and PM",
          ".*A.*",
          "A is the millisecond of the day. Write `a` for AM and PM",
          "(?=.*y)[^Y]*w[^Y]*",
          "a week can begin in the year before. Write YYYY with it",
          ".*m:S.*",
          "S is a fraction of a second. Write ss",
          ".*s[.,]sss.*",
          "s is the second. Write SSS for milliseconds");

  /** Weeks start on Monday, and the first has four days of its year, as in Britain. */
  private static final Locale ENGLISH_WITH_ISO_WEEKS =
      Locale.forLanguageTag("en-u-fw-mon-rg-gbzzzz");

  private final Cache<String, DateTimeFormatter> formatters =
      CacheBuilder.newBuilder().maximumSize(200).build();

  /** By the first pattern that fits. An offset or a zone in the text wins over {@code zone}. */
  public Instant parse(String text, List<?> patterns, String zone) {
    ZoneId fallback = zone(zone);
    if (patterns.stream()
        .anyMatch(pattern -> pattern.toString().replaceAll("'[^']*'", "").matches(".*[zv].*"))) {
      throw new InvalidDataException(
          "parseTime reads no name of a zone, since one such as IST stands for several. Put it in"
              + " quotes in the pattern, and give the zone");
    }
    List<DateTimeFormatter> all = patterns.stream().map(this::formatter).toList();
    for (int i = 0; i < all.size(); i++) {
      TemporalAccessor parsed;
      try {
        parsed = all.get(i).parse(text);
      } catch (DateTimeParseException e) {
        continue;
      }
      refuseFalseUtc(patterns.get(i).toString(), fallback);
      if (parsed.isSupported(ChronoField.YEAR)
          && parsed.get(ChronoField.YEAR) < 100
          && !patterns.get(i).toString().contains("yyyy")) {
        throw new InvalidDataException(
            "parseTime would give a year below 100. Write yy for a year of two digits");
      }
      return Values.instant(Values.of(instant(parsed, fallback)).getTimestampValue());
    }
    throw new InvalidDataException(
        "parseTime was given a text that fits no pattern, or a date that does not exist");
  }

  public String format(Instant time, String pattern, String zone) {
    refuseFalseUtc(pattern, zone(zone));
    return formatter(pattern).format(time.atZone(zone(zone)));
  }

  private static void refuseFalseUtc(String pattern, ZoneId zone) {
    if (pattern.endsWith("'Z'") && !zone.normalized().equals(ZoneOffset.UTC)) {
      throw new InvalidDataException(
          "in a pattern for times, 'Z' says UTC, and the zone is another. Write XXX");
    }
  }

  private static Instant instant(TemporalAccessor parsed, ZoneId fallback) {
    LocalDate date = parsed.query(TemporalQueries.localDate());
    LocalTime time = parsed.query(TemporalQueries.localTime());
    if (date == null
        || (time == null
            && Stream.of(ChronoField.values())
                .anyMatch(field -> field.isTimeBased() && parsed.isSupported(field)))) {
      throw new InvalidDataException(
          "a pattern of parseTime needs a year, a month and a day, and for a time its hour");
    }
    ZoneId offset = parsed.query(TemporalQueries.offset());
    ZoneId zone =
        offset != null
            ? offset
            : Objects.requireNonNullElse(parsed.query(TemporalQueries.zone()), fallback);
    if (time == null) {
      return date.atStartOfDay(zone).toInstant();
    }
    LocalDateTime local = date.atTime(time);
    if (zone.getRules().getValidOffsets(local).isEmpty()) {
      throw new InvalidDataException(
          "parseTime was given a time that the clocks skipped in that zone");
    }
    return local.atZone(zone).toInstant();
  }

  private DateTimeFormatter formatter(Object pattern) {
    if (!(pattern instanceof String text)) {
      throw new InvalidDataException(
          "each pattern for times must be a string, as in ['yyyy-MM-dd', 'd MMM yyyy']");
    }
    return formatters.asMap().computeIfAbsent(text, Times::build);
  }

  private static DateTimeFormatter build(String pattern) {
    String letters = pattern.replaceAll("'[^']*'", "");
    SLIPS.forEach(
        (slip, advice) -> {
          if (letters.matches(slip)) {
            throw new InvalidDataException("in a pattern for times, " + advice);
          }
        });
    try {
      DateTimeFormatterBuilder builder =
          new DateTimeFormatterBuilder().parseCaseInsensitive().appendPattern(pattern);
      // Strictly, yyyy is the year of an era, and means nothing without one.
      return (letters.contains("y") ? builder.parseDefaulting(ChronoField.ERA, 1) : builder)
          .toFormatter(ENGLISH_WITH_ISO_WEEKS)
          .withResolverStyle(ResolverStyle.STRICT);
    } catch (IllegalArgumentException e) {
      throw new InvalidDataException(
          "a pattern for times is not valid. Put letters that stand for themselves in single"
              + " quotes, as in \"yyyy-MM-dd'T'HH:mm\"");
    }
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new InvalidDataException(
          "the time zone is not known. Write one such as 'UTC', 'Europe/Oslo' or '+02:00'");
    }
  }
}
