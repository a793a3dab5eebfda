package io.github.emberway.internal.spec;

import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the parts of an expression that would be lost, or taken as plain text. */
final class ExpressionChecks {
  private static final Pattern CODE_IN_COMMENT =
      Pattern.compile(
          "^//\\s*+[(-]*+[0-9.]++(\\s*+[-+*/%)=<>!].*)?$|^//\\s*+\\(*+(doc|params)\\.\\S+$|&&|\\|\\|");

  private static final Pattern DATE_OR_CODE =
      Pattern.compile("[0-9]++(-[0-9]++)++|[0-9]++/[0-9]++/[0-9]++|0[0-9]++");

  /** Is matched against the tokens, one on each line. */
  private static final Pattern NEVER_A_NAME =
      Pattern.compile(
          "(?<!\\.\\n"
              + ")^(path\\n"
              + "(==|!=|in\\n"
              + "\\[|\\.\\n"
              + "startsWith\\n"
              + "\\()\\n"
              + "['\"]/|id\\n"
              + "(==|!=|in\\n"
              + "\\[)\\n"
              + "['\"].*/)|^['\"]/.*\\n"
              + "(==|!=)\\n"
              + "path$",
          Pattern.MULTILINE);

  private static final Pattern FIXED_SEED =
      Pattern.compile("^newId\\n\\(\\n\".*\\n\\)$", Pattern.MULTILINE);
  private static final Pattern OWN_VARIABLE = Pattern.compile("\\(\\n(id|path)\\n,");

  private ExpressionChecks() {}

  static void check(YamlNode.Scalar node, Expression expression, StepMistakes review) {
    for (String comment : node.folded().isEmpty() ? List.<String>of() : expression.comments()) {
      boolean swallows =
          node.folded().size() > 1
              && node.folded().stream().noneMatch(line -> line.contains(comment));
      if (swallows) {
        review.refuse(
            node.where(),
            "YAML joins the lines of this expression, so its `//` comment swallows those after it."
                + " Write the expression as a literal block (`|`), or remove the comment.");
      } else if (CODE_IN_COMMENT.matcher(comment).find()) {
        review.refuse(
            node.where(),
            "`//` starts a comment, so "
                + Text.quote(comment)
                + " is left out. Use div(a, b) to divide, or a literal block (`|`) for a comment.");
      }
    }
    if (DATE_OR_CODE.matcher(node.text().strip()).matches()) {
      review.refuse(
          node.where(),
          Text.quote(node.text().strip())
              + " is worked out as a number here. For the text, write \"'"
              + node.text().strip()
              + "'\", or use `update`. For arithmetic, put spaces around the signs.");
    } else if (!node.plain() && node.text().matches("[-+]?[0-9]++(\\.[0-9]++)?")) {
      review.warn(
          node.where(),
          "this is an expression, so "
              + Text.quote(node.text())
              + " is a number in spite of its quotes. For the text, write \"'"
              + node.text()
              + "'\". For the number, take the quotes away.");
    }
    if (node.tag() == null) {
      String tokens = String.join("\n", expression.tokens());
      RegexChecks.check(node, tokens, review);
      if (NEVER_A_NAME.matcher(tokens).find() && !OWN_VARIABLE.matcher(tokens).find()) {
        review.refuse(
            node.where(),
            "no document has such a name: `path` has no slash at its start, as in 'users/ann', and"
                + " `id` has none at all, as in 'ann'.");
      }
      if (FIXED_SEED.matcher(tokens).find()) {
        review.warn(
            node.where(),
            "newId() of a fixed text gives the same id every time. For one id for each document,"
                + " write newId(path).");
      }
      ValueChecks.placeholders(
          String.join("", expression.tokens()),
          node.where(),
          review,
          param -> "Write params." + param + ", joined to any text with `+`");
    }
  }
}
