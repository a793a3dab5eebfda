package io.github.emberway.internal.yaml;

import com.google.common.base.Splitter;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.SourceText;
import io.github.emberway.internal.text.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.scanner.Scanner;
import org.yaml.snakeyaml.tokens.TagToken;
import org.yaml.snakeyaml.tokens.Token;

/** The slips of typing and pasting that YAML either misreads or reports obscurely. */
public final class YamlTypos {
  public static final String CURLY = "\u2018\u2019\u201a\u201c\u201d\u201e";
  public static final String USE_STRAIGHT =
      "curly quotes do not quote anything. Retype them as straight ones (' or \").";
  public static final String USE_SPACE =
      "a no-break space or an invisible one stands where a plain space belongs. Retype it.";
  public static final String QUOTE_NEGATION =
      "YAML reads a leading `!` as a tag. Put the whole expression in quotes.";

  public static final String INVISIBLE = "\u00a0\u200b\u2007\u202f\u2060\u3000\ufeff";
  private static final Pattern NUMBER_SIGN = Pattern.compile(" #[0-9]");
  private static final Pattern BARE_TAG =
      Pattern.compile("(!serverTimestamp|!!str|!!null)(?=[,}\\]])");
  private static final Pattern LINE_BREAK = Pattern.compile("[\n\\x85\\u2028\\u2029]");
  private static final Pattern FENCE = Pattern.compile(" {0,3}(```|~~~)[\\w ]*");
  private static final Pattern FALSE_SPACE =
      Pattern.compile("(?:^[ -]*+|[:,{\\[])([" + INVISIBLE + "])");
  private static final Pattern TAB_INDENT = Pattern.compile("^[ ?:-]*\t\\s*[^\\s#]");

  private YamlTypos() {}

  /** SnakeYAML needs a space after a tag, which nobody types in {@code {at: !serverTimestamp}}. */
  static String spaceBareTags(String text, Function<String, Scanner> tokens) {
    if (!BARE_TAG.matcher(text).find()) {
      return text;
    }
    // A first scan tells the real tags from the same letters inside a text.
    String spaced = BARE_TAG.matcher(text).replaceAll("$0 ");
    Set<Integer> tagEnds = new HashSet<>();
    Scanner scanner = tokens.apply(spaced);
    int index = 0;
    int codePoints = 0;
    while (!scanner.checkToken(Token.ID.StreamEnd)) {
      if (scanner.getToken() instanceof TagToken tag) {
        index = spaced.offsetByCodePoints(index, tag.getEndMark().getIndex() - codePoints);
        codePoints = tag.getEndMark().getIndex();
        tagEnds.add(index);
      }
    }
    AtomicInteger spacesBefore = new AtomicInteger();
    return BARE_TAG
        .matcher(text)
        .replaceAll(
            match -> tagEnds.contains(match.end() + spacesBefore.getAndIncrement()) ? "$0 " : "$0");
  }

  /** The lines as the parser counts them. */
  static List<String> lines(String text) {
    return Splitter.on(LINE_BREAK).splitToList(text);
  }

  /** The places of the spaces that come before the likes of {@code #12}. */
  static Set<Position> numberSigns(String file, List<String> lines) {
    Set<Position> places = new HashSet<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      int column = 1;
      int counted = 0;
      for (Matcher sign = NUMBER_SIGN.matcher(line); sign.find(); counted = sign.start()) {
        column += line.codePointCount(counted, sign.start());
        places.add(new Position(file, i + 1, column));
      }
    }
    return places;
  }

  /** Names what pasting has left in a file that is wrong, since the parser trips somewhere else. */
  public static void namePastedCauses(String file, String text, Problems problems) {
    List<String> lines = lines(text);
    for (int i = 0; i < lines.size(); i++) {
      Matcher space = FALSE_SPACE.matcher(lines.get(i));
      if (FENCE.matcher(lines.get(i)).matches()) {
        problems.add(
            new Position(file, i + 1, 1),
            "this line is a Markdown fence, and no part of the YAML. Remove it.");
      } else if (space.find()) {
        problems.add(new Position(file, i + 1, space.start(1) + 1), USE_SPACE);
      }
    }
  }

  static void checkPasted(YamlNode.Scalar scalar, Problems problems) {
    String text = scalar.text();
    if (!scalar.plain() || text.isEmpty()) {
      return;
    }
    if (CURLY.indexOf(text.charAt(0)) >= 0) {
      problems.add(scalar.where(), USE_STRAIGHT);
    } else if (INVISIBLE.indexOf(text.charAt(0)) >= 0
        || INVISIBLE.indexOf(text.charAt(text.length() - 1)) >= 0) {
      problems.add(
          scalar.where(),
          Text.quote(text)
              + " starts or ends with a no-break or invisible space. Retype it, or put it in quotes"
              + " if it is meant.");
    }
  }

  static SpecException explain(String file, String text, YAMLException failure, Problems problems) {
    if (failure instanceof ReaderException unreadable) {
      Position where =
          SourceText.position(file, text, Math.max(0, text.indexOf(unreadable.getCodePoint())));
      return new SpecException(
          where,
          String.format(
              Locale.ROOT,
              "the character U+%04X cannot stand in YAML. Remove it, or write it as an escape in"
                  + " double quotes.",
              unreadable.getCodePoint()));
    }
    if (!(failure instanceof MarkedYAMLException marked) || marked.getProblemMark() == null) {
      return new SpecException(
          new Position(file, 1, 1), "this is not valid YAML: " + failure.getMessage());
    }
    Mark mark = marked.getProblemMark();
    Position where = new Position(file, mark.getLine() + 1, mark.getColumn() + 1);
    List<String> lines = lines(text);
    String line = mark.getLine() < lines.size() ? lines.get(mark.getLine()) : "";
    if (TAB_INDENT.matcher(line).find()) {
      String tabs = "a tab indents this line, and YAML allows only spaces. Replace the tabs.";
      IntStream.range(mark.getLine() + 1, lines.size())
          .filter(i -> TAB_INDENT.matcher(lines.get(i)).find())
          .limit(20)
          .forEach(
              i -> problems.add(new Position(file, i + 1, lines.get(i).indexOf('\t') + 1), tabs));
      return new SpecException(where, tabs);
    }
    String context =
        marked.getContext() == null || marked.getContextMark() == null
            ? ""
            : " ("
                + marked.getContext()
                + " on line "
                + (marked.getContextMark().getLine() + 1)
                + ")";
    return new SpecException(
        where,
        "this is not valid YAML: "
            + marked.getProblem()
            + context
            + ". "
            + (String.valueOf(marked.getProblem()).contains("escape")
                ? "Within double quotes, YAML reads a backslash itself. Double it, or use a literal"
                    + " block (`|`)."
                : advice(line)));
  }

  private static String advice(String line) {
    if (line.chars().anyMatch(c -> CURLY.indexOf(c) >= 0)) {
      return "The line has curly quotes; retype them as straight ones.";
    }
    if (line.contains(": !")) {
      return QUOTE_NEGATION;
    }
    if (line.chars().anyMatch(c -> INVISIBLE.indexOf(c) >= 0)) {
      return "The line has a no-break space; use plain spaces.";
    }
    return "Check the indentation. Put a value in quotes if it starts with a quote or holds `: `,"
        + " or if it holds `,`, `[` or `{` inside braces.";
  }
}
