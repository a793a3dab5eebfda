package io.github.emberway.internal.frontend;

import io.github.emberway.internal.text.Spelling;
import io.github.emberway.internal.text.Text;
import java.util.Collection;
import java.util.Optional;

/** Words a front end's own messages as the core words its. */
public final class Messages {
  private Messages() {}

  /** A user's text, with nothing in it that a terminal or a log would act on. */
  public static String safe(String text) {
    return Text.safe(text);
  }

  public static String quote(String text) {
    return Text.quote(text);
  }

  /** The known word that this one may be a slip for. */
  public static Optional<String> nearest(String word, Collection<String> known) {
    return Spelling.nearest(word, known);
  }

  /** A sentence that names that word, or else the known ones. */
  public static String advice(String word, Collection<String> known) {
    return Spelling.advice(word, known);
  }
}
