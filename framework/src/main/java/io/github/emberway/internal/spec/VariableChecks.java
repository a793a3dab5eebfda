package io.github.emberway.internal.spec;

import io.github.emberway.internal.datafile.DataFile;
import io.github.emberway.internal.expression.Expression;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds a use of a row or a lookup that cannot fit what the variable always holds. */
final class VariableChecks {
  private static final String NOT_TEXT = "(true|false|-?\\n?[0-9.]+)";
  private static final String CELL = "row\\n(\\.\\n\\w+|\\[\\n\".*\\n])";
  private static final String EDGE = "(&&|\\|\\||[(),?:])";

  /** Is matched against the tokens, one on each line, within brackets. */
  private static final Pattern CELL_AGAINST_NO_TEXT =
      Pattern.compile(
          "^"
              + EDGE
              + "\\n("
              + CELL
              + "\\n(==|!=|in\\n\\[)\\n"
              + NOT_TEXT
              + "|"
              + NOT_TEXT
              + "\\n(==|!=)\\n"
              + CELL
              + ")\\n(]|"
              + EDGE
              + ")$",
          Pattern.MULTILINE);

  private static final Pattern NAMED_CELL = Pattern.compile("^" + CELL, Pattern.MULTILINE);

  private VariableChecks() {}

  /** For a step whose rows come from a CSV file. */
  static void cells(Expression expression, StepMistakes review) {
    String tokens = tokens(expression);
    if (CELL_AGAINST_NO_TEXT.matcher(tokens).find() && !isRedefined("row", tokens)) {
      review.refuse(
          expression.where(),
          "a cell is always text, so it never equals a number, true or false. Convert it, as in"
              + " bool(row.live) or int(row.qty) == 0.");
    }
  }

  /** A step that names a column notices by itself that there is no header. */
  static void header(DataFile data, List<Expression> expressions, StepMistakes review) {
    if (data.headerReadsAsARow()
        && !expressions.isEmpty()
        && expressions.stream().noneMatch(one -> NAMED_CELL.matcher(tokens(one)).find())) {
      review.warn(
          expressions.get(0).where(),
          "the first line of "
              + data.path()
              + " is taken for the names of the columns, and looks like a row. If it is one, add a"
              + " line of names above it.");
    }
  }

  /** For a lookup with {@code get: first}, whose value has three keys and no others. */
  static void firstDocument(String lookup, Expression expression, StepMistakes review) {
    String tokens = tokens(expression);
    Matcher field =
        Pattern.compile(
                "(?<!\\.\\n)(?<!\\.\\n\\?\\n)^"
                    + lookup
                    + "\\n\\.\\n(?:\\?\\n)?+(?!(?:id|path|doc)$)(\\w++)\\n(?!\\()",
                Pattern.MULTILINE)
            .matcher(tokens);
    if (expression.declares(lookup) && field.find() && !isRedefined(lookup, tokens)) {
      review.refuse(
          expression.where(),
          "the lookup `"
              + lookup
              + "` gives only `id`, `path` and `doc`. For a field of the document, write "
              + lookup
              + ".doc."
              + field.group(1)
              + ", or "
              + lookup
              + ".?doc.?"
              + field.group(1)
              + " if it may be absent.");
    }
  }

  private static String tokens(Expression expression) {
    return "(\n" + String.join("\n", expression.tokens()) + "\n)";
  }

  /** As the variable of a macro or of {@code cel.bind}. */
  private static boolean isRedefined(String name, String tokens) {
    return Pattern.compile("\\.\\n\\w+\\n\\(\\n(\\w+\\n,\\n)?" + name + "\\n,")
        .matcher(tokens)
        .find();
  }
}
