package io.github.emberway.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reduces an expression to its tokens, so that spacing, comments and the choice of quotes do not
 * reach a checksum. It does not use CEL's parser, which is slow to load and may change.
 */
public final class ExpressionTokens {
  private static final Pattern WORD =
      Pattern.compile("[0-9]*\\.?[0-9]+[eE][+-][0-9]+|[0-9]*\\.[0-9]\\w*|\\w+|&&|\\|\\||[=!<>]=");
  private static final Pattern OPENING = Pattern.compile("([bB]?[rR]?)('''|\"\"\"|'|\")");

  private final String text;
  private final List<String> tokens = new ArrayList<>();
  private final List<String> comments = new ArrayList<>();
  private int at;

  private ExpressionTokens(String text) {
    this.text = text;
  }

  public static List<String> of(String text) {
    ExpressionTokens reader = new ExpressionTokens(text);
    reader.read();
    return List.copyOf(reader.tokens);
  }

  /** Each from its slashes to the end of its line. */
  public static List<String> comments(String text) {
    ExpressionTokens reader = new ExpressionTokens(text);
    reader.read();
    return List.copyOf(reader.comments);
  }

  private void read() {
    Matcher word = WORD.matcher(text);
    Matcher opening = OPENING.matcher(text);
    while (at < text.length()) {
      if (" \t\r\n\f".indexOf(text.charAt(at)) >= 0) {
        at++;
      } else if (text.startsWith("//", at)) {
        int end = text.indexOf('\n', at) < 0 ? text.length() : text.indexOf('\n', at);
        comments.add(text.substring(at, end).strip());
        at = end;
      } else if (opening.region(at, text.length()).lookingAt()) {
        at = opening.end();
        readString(opening.group(1).toLowerCase(Locale.ROOT), opening.group(2));
      } else if (text.charAt(at) == '`') {
        at++;
        readString("`r", "`");
      } else {
        int end = word.region(at, text.length()).lookingAt() ? word.end() : at + 1;
        tokens.add(text.substring(at, end));
        at = end;
      }
    }
  }

  private void readString(String prefix, String quote) {
    StringBuilder token = new StringBuilder(prefix).append('"');
    while (at < text.length() && !text.startsWith(quote, at)) {
      char c = text.charAt(at++);
      if (c == '\\' && !prefix.contains("r") && at < text.length()) {
        char escaped = text.charAt(at++);
        token.append(escaped == '\'' || escaped == '"' ? "" : "\\").append(escaped);
      } else {
        token.append(c);
      }
    }
    at += quote.length();
    tokens.add(token.toString());
  }
}
