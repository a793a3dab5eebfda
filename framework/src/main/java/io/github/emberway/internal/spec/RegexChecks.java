package io.github.emberway.internal.spec;

import com.google.common.collect.ImmutableMap;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.regex.Pattern;

/** Finds a regular expression that is written as in another language, and so matches nothing. */
final class RegexChecks {
  /** Each is matched from the start of a text, and would hardly stand in a plain one. */
  private static final String SIGNS_OF_A_REGEX =
      String.join(
          "|",
          ".*\\\\[sdwSDW.]",
          ".*\\[(\\^.+|\\w-\\w.*|[^\\w\\n]{2,})]",
          ".*][+*]",
          ".*\\.[*+]",
          "\\^.",
          ".*[^A-Z\\s$]\\$$",
          "[^|\\s]++\\|[^|\\n].*",
          "[ ,_-][+*]$");

  /** Each is matched against an expression's tokens, one on each line. */
  private static final ImmutableMap<Pattern, String> SLIPS =
      ImmutableMap.of(
          slip(
              "(?<!regex\\n"
                  + ")\\.\\n"
                  + "(replace|split)\\n"
                  + "\\(\\n"
                  + "r?\"("
                  + SIGNS_OF_A_REGEX
                  + ")"),
          "replace() and split() take plain text, and this looks like a regular expression. Use"
              + " regex.replace() or regex.extractAll().",
          slip("^(regex|matches)$(?s:.*)^r?\"/(.+/[gimsu]{1,3}|[\\^\\[\\\\].*/)$"),
          "a regular expression is written without slashes or flags after it. For `i`, start it"
              + " with (?i).",
          slip("^(regex|matches)$(?s:.*)^\"(.*[^\\\\])?\\\\b"),
          "in plain quotes, \\b is a backspace. For the edge of a word, put `r` before the"
              + " quotes.");

  private RegexChecks() {}

  static void check(YamlNode.Scalar node, String tokens, StepMistakes review) {
    SLIPS.forEach(
        (slip, advice) -> {
          if (slip.matcher(tokens).find()) {
            review.warn(node.where(), advice);
          }
        });
  }

  private static Pattern slip(String regex) {
    return Pattern.compile(regex, Pattern.MULTILINE);
  }
}
