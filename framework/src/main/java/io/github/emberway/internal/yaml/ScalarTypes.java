package io.github.emberway.internal.yaml;

import com.google.firestore.v1.Value;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.Values;
import java.math.BigInteger;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives unquoted scalars their type, and refuses those on which YAML 1.1 and 1.2 disagree. */
public final class ScalarTypes {
  private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");
  private static final Set<String> TRUTHS =
      Set.of("true", "True", "TRUE", "false", "False", "FALSE");
  private static final Pattern YES_NO = Pattern.compile("yes|no|on|off", Pattern.CASE_INSENSITIVE);
  private static final Pattern INTEGER = Pattern.compile("[-+]?(0|[1-9][0-9]*+)|0x[0-9a-fA-F]++");
  private static final Pattern DOUBLE =
      Pattern.compile("[-+]?((0|[1-9][0-9]*+)\\.[0-9]*+|\\.[0-9]++)([eE][-+]?[0-9]++)?");
  private static final Pattern SPECIAL = Pattern.compile("[-+]?\\.(inf|Inf|INF)|\\.(nan|NaN|NAN)");
  private static final Pattern ODD_NUMBER =
      Pattern.compile(
          "[-+]?(([0-9][0-9_]*+(\\.[0-9_]*+)?|\\.[0-9][0-9_]*+)([eE][-+]?[0-9]++)?|0b[01_]++|0o[0-7_]++|0x[0-9a-fA-F_]++)");
  private static final Pattern DATE =
      Pattern.compile(
          "[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}([Tt ] *+[0-9]{1,2}:[0-9]{2}:[0-9]{2}[-+0-9:.Zz ]*+)?");
  private static final int LONGEST_NUMBER = 400;

  private ScalarTypes() {}

  public static boolean isNull(YamlNode.Scalar scalar) {
    return scalar.plain() && (scalar.text().isEmpty() || NULLS.contains(scalar.text()));
  }

  static boolean isInfiniteOrNaN(String text) {
    return SPECIAL.matcher(text).matches();
  }

  public static Value read(YamlNode.Scalar scalar) {
    String text = scalar.text();
    if (!scalar.plain()) {
      return Values.of(text);
    }
    if (text.isEmpty()) {
      throw new SpecException(
          scalar,
          "a value is missing here. Write null, or \"\" for an empty text; a colon needs a space"
              + " after it.");
    }
    refuseAmbiguous(scalar, "\"%s\"");
    if (NULLS.contains(text)) {
      return Values.NULL;
    }
    if (TRUTHS.contains(text)) {
      return Values.of(Boolean.parseBoolean(text));
    }
    if (isInfiniteOrNaN(text)) {
      return Values.of(
          text.equalsIgnoreCase(".nan")
              ? Double.NaN
              : text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    }
    return isPlainNumber(text) ? number(scalar) : Values.of(text);
  }

  /** {@code quotes} are what a text needs where the scalar stands, around a %s. */
  public static void refuseAmbiguous(YamlNode.Scalar scalar, String quotes) {
    String text = scalar.text();
    String meaning = null;
    if (!scalar.plain() || isPlainNumber(text)) {
      return;
    } else if (YES_NO.matcher(text).matches()) {
      meaning = (text.equalsIgnoreCase("yes") || text.equalsIgnoreCase("on")) + " for the boolean";
    } else if (DATE.matcher(text).matches()) {
      meaning = "!timestamp " + text + " for the time";
    } else if (ODD_NUMBER.matcher(text).matches()) {
      meaning = inDecimal(text) + " for the number";
    }
    if (meaning != null) {
      String shown = Text.shorten(text, 60);
      throw new SpecException(
          scalar,
          "YAML versions disagree on what "
              + shown
              + " means. Write "
              + quotes.replace("%s", shown)
              + " for the text, or "
              + meaning
              + ".");
    }
  }

  private static boolean isPlainNumber(String text) {
    return INTEGER.matcher(text).matches() || DOUBLE.matcher(text).matches();
  }

  private static Value number(YamlNode.Scalar scalar) {
    String text = scalar.text();
    try {
      if (INTEGER.matcher(text).matches()) {
        return Values.of((long) Long.decode(text));
      }
      if (Double.isFinite(Double.parseDouble(text))) {
        return Values.of(Double.parseDouble(text));
      }
      throw new SpecException(
          scalar,
          Text.shorten(text, 60) + " does not fit a double. Put it in quotes for the text.");
    } catch (NumberFormatException e) {
      throw new SpecException(
          scalar,
          Text.shorten(text, 60)
              + " does not fit a 64-bit integer. Put it in quotes for the text, or add .0 for a"
              + " double.");
    }
  }

  private static String inDecimal(String text) {
    String digits = Text.shorten(text, LONGEST_NUMBER).replace("_", "");
    Matcher based = Pattern.compile("([-+]?)0([box])(.+)").matcher(digits);
    try {
      if (based.matches()) {
        return based.group(1)
            + new BigInteger(
                based.group(3), Map.of("b", 2, "o", 8).getOrDefault(based.group(2), 16));
      }
      return digits.matches("[-+]?[0-9]+")
          ? new BigInteger(digits).toString()
          : Double.valueOf(digits).toString();
    } catch (NumberFormatException e) {
      return "plain digits";
    }
  }
}
