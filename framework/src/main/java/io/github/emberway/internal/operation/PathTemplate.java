package io.github.emberway.internal.operation;

import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.value.InvalidDataException;
import io.github.emberway.internal.value.Limits;
import io.github.emberway.internal.value.Names;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The path of a document or a collection, in which "${name}" takes a value from the params. */
public record PathTemplate(String text, boolean ofDocument, Position where) {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^{}]*)}");

  public List<String> params() {
    return PLACEHOLDER.matcher(text).results().map(match -> match.group(1)).toList();
  }

  /** Throws {@link InvalidDataException} if the result is no valid path. */
  public String resolve(Function<String, @Nullable String> params) {
    if (PLACEHOLDER.matcher(text).replaceAll("").contains("${")) {
      throw new InvalidDataException("a `${` is not closed");
    }
    String path =
        PLACEHOLDER
            .matcher(text)
            .replaceAll(
                match ->
                    Matcher.quoteReplacement(id(match.group(1), params.apply(match.group(1)))));
    return ofDocument ? Limits.checkPath(Names.document(path)) : Names.collection(path);
  }

  /** The value of a param that must have one. */
  public static String given(String param, @Nullable String value) {
    if (value == null) {
      throw new InvalidDataException(
          "params has no value for `" + param + "`; pass one, as in " + param + "=VALUE");
    }
    return value;
  }

  /** A value stays one id: it can neither add parts to the path nor become a wildcard. */
  private static String id(String param, @Nullable String passed) {
    String value = given(param, passed);
    if (value.isEmpty() || value.contains("/") || value.contains("*")) {
      throw new InvalidDataException(
          "the param `" + param + "` is empty or holds `/` or `*`, and it must be a plain id");
    }
    return value;
  }
}
