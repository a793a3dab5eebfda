package io.github.emberway.internal.text;

import com.google.common.base.CaseFormat;
import com.google.common.base.CharMatcher;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the word that a typing mistake was meant to be. */
public final class Spelling {
  private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');
  private static final CharMatcher SEPARATORS = CharMatcher.anyOf("-_ ");

  private Spelling() {}

  /** A sentence to append to "unknown ...": the near word, or else all of them. */
  public static String advice(String typed, Collection<String> known) {
    return nearest(typed, known)
        .map(word -> "Did you mean `" + word + "`?")
        .orElseGet(() -> "Use one of: " + String.join(", ", known) + ".");
  }

  public static Optional<String> nearest(String typed, Collection<String> known) {
    String plain = plain(Text.shorten(typed, 60));
    int allowed = plain.length() <= 1 ? 0 : plain.length() <= 3 ? 1 : 2;
    return known.stream()
        .filter(word -> distance(plain, plain(word)) <= allowed)
        .min(Comparator.comparingInt(word -> distance(plain, plain(word))));
  }

  /** Whether two names differ only in case, and in what stands between their words. */
  public static boolean isSameWord(String a, String b) {
    return Math.abs(a.length() - b.length()) <= 5 && plain(a).equals(plain(b));
  }

  /** For userId, that gives UserId, userID, user_id and userid. None for an unusual name. */
  public static Stream<String> inOtherStyles(String name) {
    if (!name.matches("[A-Za-z][A-Za-z0-9_]{1,60}")) {
      return Stream.empty();
    }
    String snake = name.replaceAll("(?<=[a-z0-9])(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
    String camel = CaseFormat.LOWER_UNDERSCORE.to(CaseFormat.LOWER_CAMEL, snake);
    return Stream.of(
            camel,
            CaseFormat.LOWER_UNDERSCORE.to(CaseFormat.UPPER_CAMEL, snake),
            camel.replaceFirst("Id$", "ID"),
            snake,
            plain(name))
        .distinct()
        .filter(other -> !other.equals(name));
  }

  /**
   * Whether one name is the other with a letter wrong or two swapped; or, if long, with two wrong.
   */
  public static boolean isSlip(String a, String b) {
    int shorter = Math.min(a.length(), b.length());
    if (shorter < 4
        || shorter > 60
        || Math.abs(a.length() - b.length()) > 3
        || DIGITS.removeFrom(a).equals(DIGITS.removeFrom(b))) {
      return false;
    }
    int distance = distance(plain(a), plain(b));
    return distance <= 1 || (distance == 2 && (shorter >= 9 || hasTheSameLetters(a, b)));
  }

  /** The same for the names of fields, which are often as short as "qty". */
  public static boolean isSlipInAName(String a, String b) {
    if (Math.min(a.length(), b.length()) != 3
        || DIGITS.removeFrom(a).equals(DIGITS.removeFrom(b))) {
      return isSlip(a, b);
    }
    return a.length() == b.length()
        ? hasTheSameLetters(a, b)
        : Math.abs(a.length() - b.length()) == 1 && distance(a, b) == 1;
  }

  private static boolean hasTheSameLetters(String a, String b) {
    return Arrays.equals(plain(a).chars().sorted().toArray(), plain(b).chars().sorted().toArray());
  }

  private static String plain(String word) {
    return SEPARATORS.removeFrom(word.toLowerCase(Locale.ROOT));
  }

  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= b.length(); j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
