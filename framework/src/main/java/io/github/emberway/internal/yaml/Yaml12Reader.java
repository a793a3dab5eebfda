package io.github.emberway.internal.yaml;

import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * Gets SnakeYAML's scanner past what YAML 1.2 allows and it refuses.
 *
 * <p>The scanner decides by peeking, and then takes a scalar's text from the stream. So it is shown
 * a harmless character in place of each that it would trip over, and the text stays as it is.
 */
final class Yaml12Reader extends StreamReader {
  /** Stands for the backslash of {@code \/}, which is an escape only in double quotes. */
  private static final String BACKSLASH = "\ufdd0";

  private static final String EVEN_BACKSLASHES = "(?<!\\\\)(?:\\\\\\\\)*+";
  private static final Pattern ESCAPED_SLASH = Pattern.compile("(" + EVEN_BACKSLASHES + ")\\\\/");
  private static final Pattern ESCAPED_TAB = Pattern.compile(EVEN_BACKSLASHES + "\\\\(\t)");
  private static final Pattern START_OF_BLOCK =
      Pattern.compile("(?m)(?<!\\S)[|>][-+0-9]{0,2}[ \t]*+(?:#.*+)?\n[ \n]*+(\t)");
  private static final Pattern EXPLICIT_KEY =
      Pattern.compile("(?m)(?:^|\\G|[\\[{,])(?:[ \t]|[-:][ \t])*+(\\?)(?!\\S)");
  private static final Pattern COLON_THAT_STARTS_TEXT =
      Pattern.compile("(?<=[\\[{,:])\\s*+(:)(?=[^\\s,\\[\\]{}])");
  private static final Pattern ANCHOR =
      Pattern.compile("(?<![^\\s\\[{,])[&*]([^\\s,\\[\\]{}\"'\\\\]*[^\\s,\\[\\]{}\"'\\\\:])");

  private final int[] shown;

  /** Takes text that {@link #hideSlashEscapes} has returned. */
  Yaml12Reader(String text) {
    super(text);
    char[] chars = text.replace('\t', ' ').replace('?', 'x').toCharArray();
    show(START_OF_BLOCK, text, chars, c -> '\t');
    show(ESCAPED_TAB, text, chars, c -> 't');
    show(EXPLICIT_KEY, text, chars, c -> '?');
    show(COLON_THAT_STARTS_TEXT, text, chars, c -> 'x');
    show(ANCHOR, text, chars, c -> ":/.*&".indexOf(c) >= 0 ? 'x' : c);
    this.shown = new String(chars).codePoints().toArray();
  }

  static boolean canRead(String text) {
    return !text.contains(BACKSLASH) && !text.toLowerCase(Locale.ROOT).contains("\\ufdd0");
  }

  static String hideSlashEscapes(String text) {
    return ESCAPED_SLASH.matcher(text).replaceAll("$1" + BACKSLASH + "/");
  }

  static String restore(String scalar, boolean doubleQuoted) {
    return scalar.replace(BACKSLASH, doubleQuoted ? "" : "\\");
  }

  @Override
  public int peek() {
    return peek(0);
  }

  @Override
  public int peek(int ahead) {
    int actual = super.peek(ahead);
    return actual == 0 ? 0 : shown[getIndex() + ahead];
  }

  private static void show(Pattern pattern, String text, char[] chars, IntUnaryOperator change) {
    for (Matcher match = pattern.matcher(text); match.find(); ) {
      for (int i = match.start(1); i < match.end(1); i++) {
        chars[i] = (char) change.applyAsInt(chars[i]);
      }
    }
  }
}
