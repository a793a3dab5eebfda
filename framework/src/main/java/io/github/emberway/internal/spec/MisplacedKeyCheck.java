package io.github.emberway.internal.spec;

import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.expression.ExpressionSyntax;
import io.github.emberway.internal.operation.Operations;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.yaml.YamlNode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Catches a step's key that has slipped under its operation. It would be taken for a field, and
 * without its {@code where} or {@code query} the step would run on every document.
 */
final class MisplacedKeyCheck {
  /** No release has let these pass, so no applied file has one, and they need no history. */
  private static final Pattern NEVER_ALLOWED =
      Pattern.compile("\\b(doc|id|path|createTime|updateTime|params|now)\\b|==|[<>(]");

  private static final Pattern BROKEN_TEST = Pattern.compile("[=!]=|&&|\\|\\|");
  private static final Map<String, Set<String>> CHOICES =
      Map.of("onError", Set.of("fail", "skip"), "onConflict", Set.of("fail", "overwrite", "keep"));

  private MisplacedKeyCheck() {}

  static void check(YamlNode.Mapping fields, String operation, StepPartsReader parts) {
    checkSettings(fields, operation, parts);
    for (YamlNode.Entry entry :
        fields.entries().size() > 1 ? fields.entries().values() : List.<YamlNode.Entry>of()) {
      if (entry.key().isBare() && isOperation(entry.key().text(), entry.value())) {
        // A flag may well be a field, and braces leave little doubt of what stands within them.
        boolean mayBeMeant =
            fields.flow()
                || (entry.value() instanceof YamlNode.Scalar flag
                    && flag.text().matches("true|false"));
        parts.review(
            review ->
                review.report(
                    !mayBeMeant, entry.key().where(), sentence(entry.key().text(), operation)));
      }
    }
  }

  private static boolean isOperation(String key, YamlNode value) {
    if (value instanceof YamlNode.Scalar scalar) {
      return scalar.text().matches("true|false")
          ? key.matches("delete|merge|reversible|recursive")
          : key.matches("assert|copyTo|moveTo");
    }
    if (value instanceof YamlNode.Mapping inner) {
      // A map of permissions may well have a field `write`.
      return key.matches("update|defaults|set|rename|derive|lookup")
          || (key.equals("each") && inner.get("field") != null)
          || (key.equals("write") && inner.get("path") != null && inner.get("data") != null);
    }
    return key.matches("remove|do");
  }

  private static String sentence(String key, String operation) {
    return "`"
        + key
        + "` stands inside `"
        + operation
        + "`, so it names a field and "
        + (key.matches("where|query|if") ? "filters nothing" : "does nothing else")
        + ". Move it out"
        + (Operations.ALL.stream().anyMatch(kind -> kind.name().equals(key))
            ? ", and list both under `do`"
            : key.equals("if") ? ", beside the operation" : " to the level of the step")
        + ", or put the key in quotes if it is a field.";
  }

  private static void checkSettings(
      YamlNode.Mapping fields, String operation, StepPartsReader parts) {
    for (YamlNode.Entry entry : fields.entries().values()) {
      String key = entry.key().isBare() ? entry.key().text() : "";
      Position where = entry.key().where();
      String sentence = sentence(key, operation);
      String text = entry.value() instanceof YamlNode.Scalar scalar ? scalar.text() : "";
      if (key.equals("query") && isQuery(entry.value())) {
        parts.problems().add(where, sentence);
      } else if (key.equals("where")
          && NEVER_ALLOWED.matcher(text).find()
          && isPredicate(text, Expression.VARIABLES)) {
        parts.problems().add(where, sentence);
      } else if (key.matches("where|if")
          || StepSettings.KEYS.contains(key)
          || CHOICES.containsKey(key)
          || key.equals("query")) {
        parts.review(
            review -> {
              if (isSlipped(key, entry.value(), review)) {
                review.refuse(where, sentence);
              } else if (StepSettings.KEYS.contains(key)
                  && fields.entries().size() > 1
                  && text.matches("[0-9]+")) {
                review.warn(where, sentence);
              }
            });
      }
      if (entry.value() instanceof YamlNode.Mapping inner) {
        checkSettings(inner, operation, parts);
      }
    }
  }

  private static boolean isSlipped(String key, YamlNode value, StepMistakes review) {
    if (!(value instanceof YamlNode.Scalar scalar)) {
      return key.matches("where|query")
          && (isQuery(value)
              || isQuery(new YamlNode.Sequence(value.where(), null, List.of(value))));
    }
    return key.matches("where|if")
        ? !(key.equals("if") && scalar.text().matches("true|false"))
            && isPredicate(scalar.text(), review.variables())
        : CHOICES.getOrDefault(key, Set.of()).contains(scalar.text());
  }

  /** A predicate with a typing mistake is still one. */
  private static boolean isPredicate(String text, Set<String> variables) {
    String start = Text.shorten(text, Expression.MAX_LENGTH);
    return ExpressionSyntax.of(start)
        .map(
            syntax ->
                syntax.tests()
                    || !Collections.disjoint(syntax.names(), variables)
                    || start.matches("true|false"))
        .orElseGet(
            () ->
                BROKEN_TEST.matcher(start).find()
                    || Pattern.compile(
                            "(?<![\\w./])("
                                + String.join("|", variables)
                                + ")(\\.[\\w?]|\\[| *[=<>])")
                        .matcher(start)
                        .find());
  }

  private static boolean isQuery(YamlNode value) {
    return value instanceof YamlNode.Sequence list
        && list.items().stream()
            .anyMatch(
                item -> item instanceof YamlNode.Mapping filter && filter.get("field") != null);
  }
}
