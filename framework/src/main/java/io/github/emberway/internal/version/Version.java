package io.github.emberway.internal.version;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A version, compared part by part as numbers: 1.10 follows 1.2, and 1 equals 1.0 and 001. */
public final class Version implements Comparable<Version> {
  private static final int MAX_LENGTH = 200;
  private static final Pattern FORM = Pattern.compile("[0-9]+([._][0-9]+)*");

  private final String text;
  private final List<BigInteger> parts;

  private Version(String text) {
    this.text = text;
    List<BigInteger> numbers =
        new ArrayList<>(Splitter.on('.').splitToStream(text).map(BigInteger::new).toList());
    while (numbers.size() > 1 && numbers.get(numbers.size() - 1).signum() == 0) {
      numbers.remove(numbers.size() - 1);
    }
    this.parts = List.copyOf(numbers);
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

  static boolean isValid(String text) {
    return text.length() <= MAX_LENGTH && FORM.matcher(text).matches();
  }

  /** The one spelling that equal versions share. */
  public String canonical() {
    return parts.stream().map(BigInteger::toString).collect(joining("."));
  }

  /** The next whole version, padded with zeros as this one is. */
  public Version next() {
    int width = Splitter.on('.').splitToList(text).get(0).length();
    return new Version(Strings.padStart(parts.get(0).add(BigInteger.ONE).toString(), width, '0'));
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
    return Arrays.compare(parts.toArray(BigInteger[]::new), other.parts.toArray(BigInteger[]::new));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Version version && parts.equals(version.parts);
  }

  @Override
  public int hashCode() {
    return parts.hashCode();
  }

  /** As it was written, with dots. */
  @Override
  public String toString() {
    return text;
  }
}
