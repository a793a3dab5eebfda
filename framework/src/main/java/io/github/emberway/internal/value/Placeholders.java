package io.github.emberway.internal.value;

import io.github.emberway.internal.text.Text;
import java.util.Optional;
import java.util.regex.Pattern;

/** Recognises the wildcards and placeholders of other tools, which Firestore takes as names. */
public final class Placeholders {
  private static final Pattern IN_ID =
      Pattern.compile("(?<!\\$)\\{+\\s*+([A-Za-z_][\\w.]{0,30}+)(=\\*\\*)?\\s*+}");
  private static final Pattern QUOTED = Pattern.compile("`(?:[^`\\\\]|\\\\.)*+`", Pattern.DOTALL);
  private static final Pattern IN_FIELD = Pattern.compile("\\*|\\$\\{|\\{\\w++}|\\[[0-9]*+]");

  private Placeholders() {}

  /** The name in an id such as {@code {uid}}, as security rules and triggers write it. */
  public static Optional<String> inId(String id) {
    return IN_ID.matcher(id).results().map(found -> found.group(1)).findFirst();
  }

  /** What to tell the author of a field path that has one outside backticks. */
  public static Optional<String> inField(String path) {
    return IN_FIELD
        .matcher(QUOTED.matcher(path).replaceAll(""))
        .results()
        .findFirst()
        .map(
            found ->
                "the field path "
                    + Text.quote(path)
                    + " holds `"
                    + found.group()
                    + "`, which would be taken as part of a name. A field path has no wildcards,"
                    + " params or list indexes: name each field, or derive the whole map or list."
                    + " If the name is meant, write "
                    + FieldName.parse(path)
                    + ".");
  }
}
