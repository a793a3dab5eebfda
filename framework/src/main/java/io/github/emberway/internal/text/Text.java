package io.github.emberway.internal.text;

import java.time.Duration;
import java.util.Locale;

/** Formats values for people. Nothing here depends on the default locale. */
public final class Text {
  private Text() {}

  /** Escapes whatever could end a line, steer a terminal or reorder the text around it. */
  public static String safe(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0, c; i < text.length(); i += Character.charCount(c)) {
      c = text.codePointAt(i);
      int type = Character.getType(c);
      boolean invisible =
          type == Character.CONTROL
              || type == Character.FORMAT
              || type == Character.LINE_SEPARATOR
              || type == Character.PARAGRAPH_SEPARATOR;
      if (c == '\n') {
        out.append("\\n");
      } else if (invisible) {
        out.append(String.format(Locale.ROOT, "\\u%04x", c));
      } else {
        out.appendCodePoint(c);
      }
    }
    return out.toString();
  }

  /** A user's text in quotes, escaped, and cut short if it is long. */
  public static String quote(String text) {
    return '"' + safe(shorten(text, 120)) + '"';
  }

  public static String shorten(String text, int codePoints) {
    return text.codePointCount(0, text.length()) <= codePoints
        ? text
        : text.substring(0, text.offsetByCodePoints(0, codePoints)) + "...";
  }

  public static String number(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  /** "1 document" or "1,200 documents". */
  public static String count(long number, String noun) {
    return number(number) + " " + noun + (number == 1 ? "" : "s");
  }

  public static String duration(Duration duration) {
    long seconds = duration.toSeconds();
    if (seconds >= 3600) {
      return duration.toHours() + "h " + duration.toMinutesPart() + "m";
    }
    if (seconds >= 60) {
      return duration.toMinutes() + "m " + duration.toSecondsPart() + "s";
    }
    long millis = duration.toMillis();
    if (seconds == 0) {
      return millis + "ms";
    }
    long tenths = millis % 1000 / 100;
    return seconds >= 10 || tenths == 0 ? seconds + "s" : seconds + "." + tenths + "s";
  }
}
