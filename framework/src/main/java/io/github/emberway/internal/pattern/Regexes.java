package io.github.emberway.internal.pattern;

import com.google.common.base.Strings;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import io.github.emberway.internal.value.InvalidDataException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The functions of CEL's regex extension, within the limits of one evaluation. A single search is
 * linear in its text, but finding every match can read the text again for each, so reads are
 * counted.
 */
public final class Regexes {
  public static final int MOST_INSTRUCTIONS = 10_000;
  private static final long MOST_STEPS = 100_000_000;

  private final Cache<String, Pattern> compiled =
      CacheBuilder.newBuilder().maximumSize(200).build();
  private final int longestText;
  private final String tooCostly;

  /** {@code tooCostly} is the error for a result over {@code longestText}, or for too much work. */
  public Regexes(int longestText, String tooCostly) {
    this.longestText = longestText;
    this.tooCostly = tooCostly;
  }

  /**
   * Tells whether a text holds a match and is not one as a whole. Empty if the expression is not
   * valid, or shows that a part is meant: it has an anchor, and not one at each end.
   */
  public static Optional<Predicate<String>> fitsOnlyInPart(String regex) {
    String bare = regex.replaceFirst("^\\(\\?\\w+\\)", "");
    boolean anchored =
        bare.replaceAll("\\\\[^Azb]|\\[\\^?]?[^]]*]", "").matches("(?s).*([$^]|\\\\[Azb]).*");
    if (anchored && !(bare.startsWith("^") && bare.endsWith("$"))) {
      return Optional.empty();
    }
    try {
      Pattern pattern = Pattern.compile(regex);
      return Optional.of(text -> pattern.matcher(text).find() && !pattern.matches(text));
    } catch (PatternSyntaxException e) {
      return Optional.empty();
    }
  }

  /** A negative count is no limit. */
  public String replace(String text, String regex, String replacement, long count) {
    Matcher match = matcher(text, regex);
    StringBuilder out = new StringBuilder();
    int end = 0;
    for (long done = 0; done != count && find(match, text); done++) {
      out.append(text, end, match.start());
      expand(replacement, match, out);
      end = match.end();
    }
    return out.append(text, end, text.length()).toString();
  }

  public Optional<String> extract(String text, String regex) {
    return extract(text, regex, 1).stream().findFirst();
  }

  /** Each match, or its group if the expression has one. A group that took no part is left out. */
  public List<String> extract(String text, String regex, int most) {
    Matcher match = matcher(text, regex);
    if (match.groupCount() > 1) {
      throw new InvalidDataException(
          "the regular expression has several groups, and only one can be extracted. Write the"
              + " others as (?:...)");
    }
    List<String> found = new ArrayList<>();
    for (int done = 0; done < most && find(match, text); done++) {
      Optional.ofNullable(match.group(match.groupCount())).ifPresent(found::add);
    }
    return found;
  }

  /** After an empty match the search goes on by one char, which may be half a character. */
  private static boolean find(Matcher match, String text) {
    while (match.find()) {
      int at = match.start();
      if (at == 0
          || at == text.length()
          || !Character.isSurrogatePair(text.charAt(at - 1), text.charAt(at))) {
        return true;
      }
    }
    return false;
  }

  private void expand(String replacement, Matcher match, StringBuilder out) {
    int at = 0;
    while (at < replacement.length()) {
      char c = replacement.charAt(at++);
      char next = at < replacement.length() ? replacement.charAt(at) : ' ';
      boolean namesGroup = next >= '0' && next <= '9' && next - '0' <= match.groupCount();
      if (c == '$' && namesGroup && next != '0') {
        throw new InvalidDataException(
            "$"
                + next
                + " in a replacement would be written as it stands. For the group, write r'\\"
                + next
                + "'");
      } else if (c != '\\') {
        out.append(c);
      } else if (namesGroup || next == '\\') {
        out.append(namesGroup ? Strings.nullToEmpty(match.group(next - '0')) : "\\");
        at++;
      } else {
        throw new InvalidDataException(
            "a backslash in a replacement must stand before another, or before the number of a"
                + " group");
      }
      if (out.length() > longestText) {
        throw new InvalidDataException(tooCostly);
      }
    }
  }

  private Matcher matcher(String text, String regex) {
    Pattern pattern = compiled.asMap().computeIfAbsent(regex, this::compile);
    return pattern.matcher(new Counted(text, MOST_STEPS / pattern.programSize()));
  }

  private Pattern compile(String regex) {
    try {
      Pattern pattern = Pattern.compile(regex);
      if (pattern.programSize() > MOST_INSTRUCTIONS) {
        throw new InvalidDataException(tooCostly);
      }
      return pattern;
    } catch (PatternSyntaxException e) {
      throw new InvalidDataException(
          "the regular expression is not valid: "
              + e.getDescription()
              + ". The syntax is RE2's, which has no lookahead and no backreference");
    }
  }

  private final class Counted implements CharSequence {
    private final String text;
    private long readsLeft;

    Counted(String text, long reads) {
      this.text = text;
      this.readsLeft = reads;
    }

    @Override
    public char charAt(int index) {
      if (--readsLeft < 0) {
        throw new InvalidDataException(tooCostly);
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
