package io.github.emberway.internal.step;

import io.github.emberway.internal.text.Text;
import io.github.emberway.internal.value.InvalidDataException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One document cannot be migrated. The text never quotes what the document holds. */
public final class DocumentFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String where;
  private final String action;

  /**
   * Reads as "WHERE: cannot ACTION PATH: CLAUSE."
   *
   * @param action such as "derive priceCents for"
   */
  public DocumentFailure(Object where, String action, String clause, @Nullable Throwable cause) {
    super(clause, cause, false, false);
    this.where = where.toString();
    this.action = action;
  }

  /** Runs part of an edit, and blames any invalid data on this place in the migration. */
  public static <T> T blame(Object where, Supplier<String> action, Supplier<T> edit) {
    try {
      return edit.get();
    } catch (InvalidDataException e) {
      throw new DocumentFailure(where, action.get(), String.valueOf(e.getMessage()), null);
    }
  }

  public String describe(String path) {
    return Text.safe(
            where
                + ": cannot "
                + action
                + " "
                + path
                + ": "
                + Text.shorten(String.valueOf(getMessage()), 600))
        + ".";
  }

  /** The same for every document that fails in the same way. */
  public String reason() {
    return describe("it");
  }
}
