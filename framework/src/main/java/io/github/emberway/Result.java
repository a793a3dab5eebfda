package io.github.emberway;

import java.util.List;

/** What a command returns. Immutable. Not for you to implement. */
public interface Result {
  /**
   * Returns false for a dry run that found that the real run would fail, and for a failed check of
   * {@link Emberway#doctor()}.
   */
  default boolean isSuccess() {
    return true;
  }

  /** Returns what deserves a look, though it did not stop the command. */
  List<String> warnings();

  /** Returns the result for people, as the command line prints it. */
  String toText();

  /** Returns the result as one JSON object. Later versions may add keys. */
  String toJson();
}
