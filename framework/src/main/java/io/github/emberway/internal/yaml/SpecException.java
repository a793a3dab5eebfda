package io.github.emberway.internal.yaml;

import io.github.emberway.internal.text.Position;
import io.github.emberway.internal.text.Problems;
import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.InvalidDataException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Something in a file is wrong, and the part that holds it cannot be read any further. */
public final class SpecException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public SpecException(Position where, String sentence) {
    super(where + ": " + Text.safe(sentence), null, false, false);
  }

  public SpecException(YamlNode where, String sentence) {
    this(where.where(), sentence);
  }

  /** Reads one part. If it is wrong, records that and returns null, so that reading can go on. */
  public static <T> @Nullable T attempt(Problems problems, Supplier<@Nullable T> part) {
    try {
      return part.get();
    } catch (SpecException e) {
      problems.add(String.valueOf(e.getMessage()));
      return null;
    }
  }

  /** Checks a value or a name, and blames a broken rule on this place in the file. */
  public static <T> T check(Position where, String subject, Supplier<T> rule) {
    try {
      return rule.get();
    } catch (InvalidDataException e) {
      throw new SpecException(where, subject + " is not valid: " + e.getMessage() + ".");
    }
  }
}
