package io.github.emberway.internal.version;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A version, compared part by part as numbers: 1.10 follows 1.2, and 1 equals 1.0 and 001. It does
 * without regular expressions and big numbers, since every start reads hundreds in a cold JVM.
 */
public final class Version implements Comparable<Version> {
  private static final int MAX_LENGTH = 200;
  private final String text;

  /** Without leading zeros, so that the longer of two is the greater. */
  private final List<String> parts = new ArrayList<>();

  private final String canonical;

  private Version(String text) {
    this.text = text;
    for (int start = 0, end; start < text.length(); start = end + 1) {
      int dot = text.indexOf('.', start);
      end = dot < 0 ? text.length() : dot;
      while (start < end - 1 && text.charAt(start) == '0') {
        start++;
      }
      parts.add(text.substring(start, end));
    }
    while (parts.size() > 1 && parts.get(parts.size() - 1).equals("0")) {
      parts.remove(parts.size() - 1);
    }
    this.canonical = parts.size() == 1 ? parts.get(0) : String.join(".", parts);
  }

  /**
   * Throws {@link IllegalArgumentException} unless the text is numbers joined by dots or
   * underscores.
   */
  public static Version parse(String text) {
    if (!isValid(text)) {
      throw new IllegalArgumentException("a version, such as 3 or 1.2");
    }
    return new Version(text.replace('_', '.'));
  }

  /** Null is below every version. Of two equal ones, it is the first. */
  public static @Nullable Version higher(@Nullable Version a, @Nullable Version b) {
    return a == null || (b != null && b.isAbove(a)) ? b : a;
  }

  static boolean isValid(String text) {
    boolean afterDigit = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean digit = c >= '0' && c <= '9';
      if (!digit && !(afterDigit && (c == '.' || c == '_'))) {
        return false;
      }
      afterDigit = digit;
    }
    return afterDigit && text.length() <= MAX_LENGTH;
  }

  /** The one spelling that equal versions share. */
  public String canonical() {
    return canonical;
  }

  /** The next whole version, padded with zeros as this one is. */
  public Version next() {
    int width = Splitter.on('.').splitToList(text).get(0).length();
    return new Version(
        Strings.padStart(new BigInteger(parts.get(0)).add(BigInteger.ONE).toString(), width, '0'));
  }

  /** As a target, 0 stands before every migration. */
  public boolean isZero() {
    return canonical().equals("0");
  }

  public boolean isAbove(Version other) {
    return compareTo(other) > 0;
  }

  @Override
  public int compareTo(Version other) {
    for (int i = 0; i < parts.size() && i < other.parts.size(); i++) {
      String mine = parts.get(i);
      String theirs = other.parts.get(i);
      int order =
          mine.length() == theirs.length()
              ? mine.compareTo(theirs)
              : mine.length() - theirs.length();
      if (order != 0) {
        return order;
      }
    }
    return parts.size() - other.parts.size();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Version version && canonical.equals(version.canonical);
  }

  @Override
  public int hashCode() {
    return canonical.hashCode();
  }

  /** As it was written, with dots. */
  @Override
  public String toString() {
    return text;
  }
}
