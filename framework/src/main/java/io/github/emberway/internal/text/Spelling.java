package io.github.emberway.internal.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the word that a typing mistake was meant to be. */
public final class Spelling {
  private Spelling() {}

  /** A sentence to append to "unknown ...": the near word, or else all of them. */
  public static String advice(String typed, Collection<String> known) {
    return nearest(typed, known)
        .map(word -> "Did you mean `" + word + "`?")
        .orElseGet(() -> "Use one of: " + String.join(", ", known) + ".");
  }

  public static Optional<String> nearest(String typed, Collection<String> known) {
    String plain = plain(Text.shorten(typed, 60));
    int allowed = plain.length() <= 3 ? 1 : 2;
    return known.stream()
        .filter(word -> distance(plain, plain(word)) <= allowed)
        .min(Comparator.comparingInt(word -> distance(plain, plain(word))));
  }

  private static String plain(String word) {
    return word.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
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
