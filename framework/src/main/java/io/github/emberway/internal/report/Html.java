package io.github.emberway.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Maps;
import com.google.common.html.HtmlEscapers;
import io.github.emberway.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/** Builds a page with no script and no other file. All text goes through {@link #escape}. */
public final class Html {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      """;

  private Html() {}

  public static String page(String title, String html) {
    return HEAD + text("title", title) + tag("style", style()) + tag("main", html) + "</html>";
  }

  public static String escape(String text) {
    return HtmlEscapers.htmlEscaper().escape(Text.safe(text));
  }

  public static <T> String each(Collection<T> items, Function<T, String> html) {
    return items.stream().map(html).collect(joining());
  }

  public static String text(String opening, String text) {
    return tag(opening, escape(text));
  }

  /** {@code opening} is a tag's name with its attributes, and never holds users' text. */
  public static String tag(String opening, String html) {
    return "<" + opening + ">" + html + "</" + opening.replaceFirst(" .*", "") + ">";
  }

  /** Text of many lines, as it stands. */
  public static String lines(String text) {
    return tag("pre", text.lines().map(Html::escape).collect(joining("\n")));
  }

  /** Nothing if there are no items. */
  public static String notices(String kind, String title, List<String> items) {
    return items.isEmpty()
        ? ""
        : tag(
            "div class='notice " + kind + "'",
            text("b", title) + tag("ul", each(items, item -> text("li", item))));
  }

  /** {@code parts} are counts, by the class that gives each its colour. */
  public static String bar(Map<String, Long> parts, long whole) {
    return tag(
        "span class=bar aria-hidden=true",
        each(
            Maps.filterValues(parts, count -> count > 0).entrySet(),
            part ->
                tag(
                    String.format(
                        Locale.ROOT,
                        "i class=%s style='width:%.2f%%'",
                        part.getKey(),
                        100.0 * part.getValue() / whole),
                    "")));
  }

  private static String style() {
    try (InputStream in = requireNonNull(Html.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
