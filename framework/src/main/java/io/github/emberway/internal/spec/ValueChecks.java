package io.github.emberway.internal.spec;

import io.github.emberway.internal.expression.Expression;
import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.yaml.CoreTags;
import io.github.emberway.internal.yaml.YamlNode;
import io.github.emberway.internal.yaml.YamlTypos;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds what would be stored or compared as text, where its author meant something computed. */
final class ValueChecks {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{\\s*+([^{}]*+)}");
  private static final Pattern SELECTS = Pattern.compile("(?<![\\w.])([A-Za-z_]\\w*+)(?=[.\\[])");
  private static final Pattern FILE_OR_HOST =
      Pattern.compile(
          "\\w++(\\.(pdf|docx?|txt|html?|json|xml|ya?ml|csv|md|png|jpe?g|zip)|(\\.\\w+){1,5}\\.(com|org|net|io|dev))");
  private static final Pattern FIELD_PATH = Pattern.compile("[A-Za-z_]\\w*+\\.[A-Za-z_][\\w.]*+");
  private static final Pattern FILE_OR_DOMAIN =
      Pattern.compile(".*\\.(com|org|net|dev|app|[a-z]{2})|" + FILE_OR_HOST.pattern());
  private static final Pattern CODE =
      Pattern.compile(
          "now(\\(\\))?( -"
              + " .*)?|undefined|None|[\\w.]*(FieldValue\\.\\w+|serverTimestamp)(\\(.*\\))?|[a-z][\\w.]*+"
              + " ([+*] |[-/] [0-9]).*");
  private static final Pattern TAG_NAME =
      Pattern.compile(
          "(increment|serverTimestamp|arrayUnion|arrayRemove|timestamp|ref|param|geopoint|bytes|vector)("
              + " .*)?");
  private static final Pattern TAG_WITH_NO_MARK =
      Pattern.compile("increment -?[0-9.]+|array(Union|Remove) ?\\[.*");
  private static final Pattern CALL = Pattern.compile("(new )?[A-Za-z_][\\w.]*+\\((?!s\\)).*\\)");
  private static final Pattern QUOTED_CODE =
      Pattern.compile(
          "([\\w.]*\\.)?(now|serverTimestamp|increment|arrayUnion|arrayRemove)\\(.*\\)|!"
              + TAG_NAME.pattern());
  private static final Pattern HEXADECIMAL = Pattern.compile("0x\\p{XDigit}++");
  private static final Pattern PHONE_NUMBER = Pattern.compile("\\+[0-9]{7,}");
  private static final Pattern OTHER_TOOLS_KEY =
      Pattern.compile(
          "\\$(set|unset|inc|push|pull|rename)|_seconds|(string|integer|boolean|timestamp|map|array)Value");
  private static final Pattern FALSE_COMMENT = Pattern.compile("[" + YamlTypos.INVISIBLE + "]#");

  private ValueChecks() {}

  static void value(YamlNode.Scalar value, StepMistakes review) {
    if (CoreTags.TEXT.equals(value.tag())) {
      return;
    }
    String text = value.text();
    placeholders(
        text,
        value.where(),
        review,
        param ->
            "Write `!param " + param + "` for its text, or derive the field from params." + param);
    if ("!".equals(value.tag()) && TAG_NAME.matcher(text).matches()) {
      review.refuse(
          value.where(),
          "a space follows the `!`, so this is text and not a tag. Take the space out, or write"
              + " !!str for the text.");
    } else if (isExpression(text, review)) {
      String sentence =
          Text.quote(text)
              + " is taken as text here, and is not evaluated. Use `derive` or `where` for an"
              + " expression, and `!param NAME` for a param. Put !!str before it if the text is"
              + " meant.";
      review.report(value.plain(), value.where(), sentence);
    } else if (value.plain() && looksLikeCode(text, review)) {
      review.warn(
          value.where(),
          Text.quote(text)
              + " is taken as text. Use `derive` or `where` for an expression, null for no value,"
              + " or a tag such as !serverTimestamp. Put it in quotes if the text is meant.");
    } else if (QUOTED_CODE.matcher(text).matches()) {
      review.warn(
          value.where(),
          Text.quote(text)
              + " is taken as text. Write a tag such as !serverTimestamp with no quotes, or put"
              + " !!str before it if the text is meant.");
    } else if (value.plain() && PHONE_NUMBER.matcher(text).matches()) {
      review.warn(
          value.where(),
          "this is an integer, and is stored without its plus. Put it in quotes for the text.");
    } else if (value.plain() && HEXADECIMAL.matcher(text).matches()) {
      review.warn(
          value.where(),
          "this is an integer, and is stored without its 0x and its letters. Put it in quotes for"
              + " the text, or write the number in decimal.");
    } else if (value.cutAtNumber()) {
      review.warn(
          value.where(),
          "the `#` starts a comment, so the value is only "
              + Text.quote(text)
              + ". Put it all in quotes, or a space after the `#` if a comment is meant.");
    } else if (value.plain() && FALSE_COMMENT.matcher(text).find()) {
      review.refuse(
          value.where(),
          "a no-break space stands before the `#`, so the comment is part of the value. Retype it,"
              + " or put the value in quotes.");
    }
  }

  /** The bound of a range in a query, where a text would choose other documents than a time. */
  static void bound(YamlNode node, StepMistakes review) {
    if (node instanceof YamlNode.Scalar value
        && value.isBare()
        && value.text().matches("now(\\W.*)?")) {
      review.refuse(
          value.where(),
          "a query takes no expression, so `now` is taken as text. Use `where`, or a !timestamp.");
    }
  }

  /** A field whose name says that its value is no quantity. */
  static void version(String field, YamlNode value, StepMistakes review) {
    if (value instanceof YamlNode.Scalar number
        && number.isBare()
        && number.text().matches("[0-9]+\\.[0-9]+0")
        && field.matches("(?is).*(version|release|code)")) {
      review.warn(
          value.where(),
          "this is a number, and is stored without its last zero. For the text, put it in quotes,"
              + " and in an expression write \"'"
              + number.text()
              + "'\".");
    }
  }

  static void otherToolsKey(YamlNode.Scalar key, StepMistakes review) {
    if (key.tag() == null && OTHER_TOOLS_KEY.matcher(key.text()).matches()) {
      review.warn(
          key.where(),
          key.text()
              + " belongs to another tool, and is stored as a field's name. Write plain values, or"
              + " a tag such as !timestamp or !increment.");
    }
  }

  /** The key of a map that is stored. */
  static void name(YamlNode.Scalar key, StepMistakes review) {
    otherToolsKey(key, review);
    if (key.tag() == null) {
      placeholders(
          key.text(),
          key.where(),
          review,
          param -> "Use `derive` with a map such as {params." + param + ": 1}");
    }
  }

  /** The keys of an operation that takes names, which people expect to be paths as elsewhere. */
  static void dottedNames(YamlNode.Mapping data, String operation, StepMistakes review) {
    for (YamlNode.Entry entry : data.entries().values()) {
      if (entry.key().text().contains(".")) {
        dottedName(entry.key(), operation, review);
      }
      dottedNamesWithin(entry.value(), operation, review);
    }
  }

  /** Within a value, many keys with a dot are data, such as hosts and versions. */
  static void dottedNamesWithin(YamlNode value, String operation, StepMistakes review) {
    if (value instanceof YamlNode.Mapping map) {
      for (YamlNode.Entry entry : map.entries().values()) {
        String key = entry.key().text();
        if (FIELD_PATH.matcher(key).matches() && !FILE_OR_DOMAIN.matcher(key).matches()) {
          dottedName(entry.key(), operation, review);
        }
        dottedNamesWithin(entry.value(), operation, review);
      }
    }
  }

  private static void dottedName(YamlNode.Scalar key, String operation, StepMistakes review) {
    if (key.isBare()) {
      review.warn(
          key.where(),
          "`"
              + operation
              + "` takes "
              + Text.quote(key.text())
              + " as one name, with its dots. Nest the maps, or put the key in quotes if it is"
              + " meant.");
    }
  }

  /** {@code remedy} takes the name of a param, and says how to get its value. */
  static void placeholders(
      String text, Position where, StepMistakes review, UnaryOperator<String> remedy) {
    for (Matcher found = PLACEHOLDER.matcher(text); found.find(); ) {
      String inside = found.group(1).strip();
      String param =
          review.params().contains(inside) ? inside : inside.replaceFirst("^params\\.", "");
      String opening = Text.shorten(found.group(), 60) + " is plain text here, and ";
      String escape = ". Put !!str before it if the text is meant.";
      if (review.params().contains(param)) {
        review.refuse(where, opening + "not the param. " + remedy.apply(param) + escape);
      } else if (isAVariable(inside, review)) {
        review.warn(
            where, opening + "is not filled in. Join texts with `+` in an expression" + escape);
      }
    }
  }

  private static boolean isAVariable(String name, StepMistakes review) {
    return name.matches("(?s)id|path|(doc|item|row)\\..*")
        || review.lookups().stream().anyMatch(lookup -> name.startsWith(lookup + "."));
  }

  private static boolean looksLikeCode(String text, StepMistakes review) {
    return review.variables().contains(text)
        || Stream.of(CODE, TAG_WITH_NO_MARK, CALL).anyMatch(code -> code.matcher(text).matches());
  }

  private static boolean isExpression(String text, StepMistakes review) {
    boolean selects =
        SELECTS
            .matcher(text)
            .results()
            .map(name -> name.group(1))
            .anyMatch(name -> name.matches("doc|params") || review.lookups().contains(name));
    if (!selects || text.length() > Expression.MAX_LENGTH || FILE_OR_HOST.matcher(text).matches()) {
      return false;
    }
    Expression expression = new Expression(text, new Position("", 0, 0), review.lookups(), false);
    return expression.check(new Problems()) && !expression.usage().variables().isEmpty();
  }
}
