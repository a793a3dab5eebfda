package io.github.emberway.internal.syntax;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableMap;
import java.util.Map;
import java.util.Optional;

/** Says which CEL to write for the JavaScript in an expression that does not compile. */
public final class JavaScriptHints {
  public static final String LENGTH = "write size(x) for x.length";

  /** By what the tokens hold, when they are joined with spaces and their texts are blanked. */
  private static final ImmutableMap<String, String> HINTS =
      ImmutableMap.<String, String>builder()
          .put(" == = ", "write == for ===")
          .put(" != = ", "write != for !==")
          .put(" ? ? ", "write coalesce(doc.?a, b) for doc.a ?? b")
          .put(" ? . ", "write doc.a.?b for doc.a?.b")
          .put(" = > ", "write list.map(x, x.n) for list.map(x => x.n), and the same for filter")
          .put(" undefined ", "write !has(doc.a) for doc.a === undefined")
          .put(" typeof ", "write type(x) == string for typeof x === 'string'")
          .put(" . length ", LENGTH)
          .put(" . toLowerCase ( ", "write x.lower() for x.toLowerCase()")
          .put(" . toUpperCase ( ", "write x.upper() for x.toUpperCase()")
          .put(" . includes ( ", "write text.contains(x), or x in list, for includes")
          .put(" . some ( ", "write list.exists(x, ...) for some")
          .put(" . every ( ", "write list.all(x, ...) for every")
          .put(" . toString ( ", "write string(x) for x.toString()")
          .put(" String ( ", "write string(x) for String(x)")
          .put(" parseInt ( ", "write int(x) for parseInt(x)")
          .put(" parseFloat ( ", "write double(x) for parseFloat(x)")
          .put(" Number ( ", "write double(x) or int(x) for Number(x)")
          .put(" Math . ", "write round(x), math.floor(x) or math.greatest(a, b) for those of Math")
          .put(" Date . now ", "write now for Date.now()")
          .put(
              " new Date ",
              "write now, timestamp(text) or parseTime(text, pattern, zone) for new Date")
          .put(" . data ( ", "write doc.a for doc.data().a")
          .put(" ^data . ", "write doc.a for data.a")
          .buildOrThrow();

  private JavaScriptHints() {}

  /** One sentence, or nothing if it shows no JavaScript. */
  public static Optional<String> in(String expression) {
    String tokens =
        ExpressionTokens.of(expression).stream()
            .map(token -> token.contains("\"") ? "\"" : token)
            .collect(joining(" ", " ", " "));
    // Only a name that follows no dot is a variable.
    String marked = tokens + tokens.replaceAll("(?<![.?]) data ", " ^data ");
    String hints =
        HINTS.entrySet().stream()
            .filter(hint -> marked.contains(hint.getKey()))
            .map(Map.Entry::getValue)
            .collect(joining("; "));
    return hints.isEmpty()
        ? Optional.empty()
        : Optional.of("This is CEL, and not JavaScript: " + hints + ".");
  }
}
